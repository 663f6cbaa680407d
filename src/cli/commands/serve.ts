import { PassThrough } from 'node:stream';
import { StdioServerTransport, serveStdio } from '@modelcontextprotocol/server/stdio';
import { findRoot } from '../../config/root.ts';
import { createServer } from '../../mcp/server.ts';
import { inert } from '../../report/inert.ts';
import { oneLine } from '../../support/text.ts';
import { log } from '../terminal.ts';

export function serveCommand(folder: string | undefined): void {
  const root = findRoot(process.cwd(), folder);
  // The SDK drops the calls under way when its input ends. This way they are answered, and then the process ends.
  const input = process.stdin.pipe(new PassThrough(), { end: false });
  serveStdio(() => createServer(root), {
    transport: new StdioServerTransport(input, process.stdout),
    onerror: ({ message }) => log(`forge: ${inert(oneLine(message))}\n`),
  });
}
