import { pathToFileURL } from 'node:url';
import {
  type ClientCapabilities,
  type Connection,
  DidChangeWatchedFilesNotification,
  type InitializeParams,
  type InitializeResult,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { messageOf } from '../model/errors.ts';
import { VERSION } from '../support/package.ts';
import { ACTION_KINDS, codeActions } from './actions.ts';
import { serveCallHierarchy } from './hierarchy.ts';
import { Session } from './session.ts';

const SERVER: InitializeResult = {
  serverInfo: { name: 'forge', version: VERSION },
  capabilities: {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    codeActionProvider: { codeActionKinds: [...ACTION_KINDS] },
    callHierarchyProvider: true,
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  },
};

export function serveEditor(connection: Connection): void {
  const documents = new TextDocuments(TextDocument);
  const session = new Session(connection, documents);
  let client: ClientCapabilities = {};

  connection.onInitialize((params) => {
    client = params.capabilities;
    for (const uri of foldersOf(params)) session.folders.add(uri);
    return SERVER;
  });
  connection.onInitialized(() => {
    if (client.workspace?.workspaceFolders) followFolders(connection, session);
    if (client.workspace?.didChangeWatchedFiles?.dynamicRegistration) askForFileEvents(connection);
  });

  // Typing waits for a pause; a file that was just opened does not.
  const opened = new Set<string>();
  documents.onDidOpen(({ document }) => opened.add(document.uri));
  documents.onDidChangeContent(({ document }) => session.refresh(opened.delete(document.uri) ? 0 : undefined));
  documents.onDidSave(() => session.refresh(0));
  documents.onDidClose(() => session.refresh(0));
  connection.onDidChangeWatchedFiles(({ changes }) => {
    // A check writes to its cache, which must not cause the next check.
    if (changes.some(({ uri }) => !/\/\.git\/|\/project-[0-9a-f]{16}\b/.test(uri))) session.refresh();
  });
  connection.onCodeAction(async (params) => {
    const document = await session.current(params.textDocument.uri);
    return document ? codeActions(document, params) : [];
  });

  serveCallHierarchy(connection, documents, session.folders);
  documents.listen(connection);
  connection.listen();
}

function foldersOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  if (workspaceFolders?.length) return workspaceFolders.map(({ uri }) => uri);
  return rootUri ? [rootUri] : rootPath ? [pathToFileURL(rootPath).href] : [];
}

function followFolders(connection: Connection, session: Session): void {
  connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
    for (const { uri } of removed) session.folders.delete(uri);
    for (const { uri } of added) session.folders.add(uri);
    session.refresh();
  });
}

/** A file that comes or goes can mend or break an import in an open one. */
function askForFileEvents(connection: Connection): void {
  connection.client
    .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] })
    .catch((error: unknown) =>
      connection.console.warn(`The editor will not report changed files: ${messageOf(error)}`),
    );
}
