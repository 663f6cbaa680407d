import { commands, type ExtensionContext, type WorkspaceFolder, window, workspace } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { locateForge } from './locate.ts';

let clients: LanguageClient[] = [];
let latest: Promise<void> = Promise.resolve();

export function activate({ subscriptions }: ExtensionContext): Promise<void> {
  const installs = workspace.createFileSystemWatcher('**/{package-lock.json,pnpm-lock.yaml,yarn.lock,bun.lock}');
  subscriptions.push(
    installs,
    installs.onDidChange(restart),
    installs.onDidCreate(restart),
    commands.registerCommand('forge.restart', restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeWorkspaceFolders(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('forge') && restart()),
  );
  return restart();
}

export async function deactivate(): Promise<void> {
  const stopping = clients;
  clients = [];
  await Promise.allSettled(stopping.map((client) => client.dispose()));
}

/** Each folder gets a server of its own, as each may have another version of Forge. */
function restart(): Promise<void> {
  latest = latest.then(async () => {
    await deactivate();
    const folders = (workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === 'file');
    const outermost = folders.filter(({ uri }) => !folders.some((other) => uri.path.startsWith(`${other.uri.path}/`)));
    clients = outermost.flatMap((folder) => clientFor(folder) ?? []);
    // A client shows its own failure to start.
    await Promise.allSettled(clients.map((client) => client.start()));
  });
  return latest;
}

function clientFor(folder: WorkspaceFolder): LanguageClient | undefined {
  const cwd = folder.uri.fsPath;
  const setting = workspace.getConfiguration('forge', folder).get('path', '');
  const launch = locateForge(cwd, setting, workspace.isTrusted);
  if (!launch) {
    const remedy = workspace.isTrusted
      ? setting
        ? 'Correct the setting forge.path.'
        : 'Install the package forge-health, or set forge.path.'
      : 'Trust this workspace, or install forge-health globally.';
    window.showWarningMessage(`Forge was not started, so this folder is not checked. ${remedy}`);
    return undefined;
  }
  // The editor's own program stands in where there is no Node. Windows starts a .cmd only through a shell.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const shell = launch.command.endsWith('.cmd');
  return new LanguageClient(
    'forge',
    'Forge',
    {
      command: shell ? `"${launch.command}"` : launch.command,
      args: [...launch.args, 'lsp'],
      options: { cwd, env, shell },
    },
    {
      workspaceFolder: folder,
      documentSelector: [{ scheme: 'file', pattern: { baseUri: folder.uri.toString(), pattern: '**/*' } }],
    },
  );
}
