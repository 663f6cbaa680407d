import { connectEditor } from '../../lsp/connection.ts';
import { serveEditor } from '../../lsp/server.ts';

export function lspCommand(): void {
  serveEditor(connectEditor());
}
