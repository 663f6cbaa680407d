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

  documents.onDidChangeContent(() => session.refresh());
  documents.onDidSave(({ document }) => session.changedOnDisk(document.uri));
  documents.onDidClose(() => session.refresh());
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri } of changes) session.changedOnDisk(uri);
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
