import { type CallToolResult, McpServer } from '@modelcontextprotocol/server';
import { z } from 'zod';
import { withProject } from '../pipeline/project.ts';
import { VERSION } from '../support/package.ts';
import { unknownArguments, withProperNames } from './arguments.ts';
import { bounded, CUT, PAGE } from './bounds.ts';
import { NOTICES } from './shapes.ts';
import type { Tool } from './tool.ts';
import { calls, impact, raises } from './tools/functions.ts';
import { healthCheck } from './tools/health-check.ts';
import { map } from './tools/map.ts';
import { parseFile } from './tools/parse-file.ts';
import { prepare } from './tools/prepare.ts';
import { rules } from './tools/rules.ts';
import { search } from './tools/search.ts';

const TOOLS: readonly Tool[] = [healthCheck, prepare, rules, search, parseFile, calls, impact, raises, map];

const INSTRUCTIONS =
  "Forge checks this project against its team's own rules, and for broken imports, cycles and dead code. " +
  'Call forge_prepare before you edit a file, and forge_health_check afterwards. Severities run from P0 (critical) ' +
  'to P3 (info). Lines and columns start at 1.';

const READ_ONLY = { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false };

export function createServer(root: string): McpServer {
  const server = new McpServer({ name: 'forge', version: VERSION }, { instructions: INSTRUCTIONS });
  // Calls take turns: each may use every core, and the next one profits from the cache that it leaves.
  let turn: Promise<unknown> = Promise.resolve();
  for (const tool of TOOLS) {
    const input = tool.input.extend(PAGE.shape).loose();
    const names = Object.keys(input.shape);
    const config = {
      title: tool.title,
      description: tool.description,
      inputSchema: z.preprocess((given) => withProperNames(given, names), input),
      outputSchema: tool.output.extend({ notices: NOTICES, ...CUT.shape }).loose(),
      annotations: READ_ONLY,
    };
    server.registerTool(tool.name, config, (given, { mcpReq: { signal } }) => {
      const result = turn.then(() => call(tool, given, names, root, signal));
      // The SDK turns a rejection into a result with `isError` and the error's message.
      turn = result.catch(() => {});
      return result;
    });
  }
  return server;
}

/** Opens the project afresh, so that an answer reflects the plugins and files as they are now. */
async function call(
  tool: Tool,
  given: Record<string, unknown>,
  names: readonly string[],
  root: string,
  signal: AbortSignal,
): Promise<CallToolResult> {
  signal.throwIfAborted();
  const options = { ...tool.options?.(given, root), cwd: root, repo: root, signal };
  const whole = await withProject(options, (project) => tool.answer(project, given));
  const notices = [...unknownArguments(given, names), ...whole.notices];
  const answer = bounded({ ...whole, notices }, tool.paged(whole), PAGE.parse(given), tool.uncut);
  return { structuredContent: answer, content: [{ type: 'text', text: JSON.stringify(answer) }] };
}
