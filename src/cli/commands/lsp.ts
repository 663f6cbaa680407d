import { createConnection } from 'vscode-languageserver/node';
import { serveEditor } from '../../lsp/server.ts';

export function lspCommand(): void {
  serveEditor(createConnection(process.stdin, process.stdout));
}
