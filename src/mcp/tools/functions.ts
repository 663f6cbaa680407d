import { z } from 'zod';
import { ForgeError } from '../../model/errors.ts';
import { impactOfSymbols, listCalls } from '../../operations/calls.ts';
import { listRaises } from '../../operations/raises.ts';
import type { Tool } from '../tool.ts';

const SYMBOL = z.string().min(1);
const NAMING = 'A function, as path#name or by a name that only one has, such as Cart.total.';
const FUNCTION = z.looseObject({
  id: z.string(),
  file: z.string(),
  name: z.string(),
  line: z.number(),
  endLine: z.number(),
});

const callsInput = z.object({
  symbol: SYMBOL.optional().describe(`${NAMING} Without it, the whole project.`),
  direction: z.enum(['up', 'down']).optional().describe('down, the default: what it calls. up: what calls it.'),
  depth: z.int().min(0).optional().describe('Follow at most this many calls.'),
  to: SYMBOL.optional().describe('Give the shortest chains of calls from the symbol to this function.'),
  entries: z.boolean().optional().describe('List the routes, commands, tasks, tests and mains.'),
});

export const calls: Tool<typeof callsInput> = {
  name: 'forge_calls',
  title: 'Follow calls',
  description:
    'Tells which functions a function calls or is called by, how one reaches another, or what the entry points are. A call is linked through imports and types, never by its name alone.',
  input: callsInput,
  output: z.object({
    functions: z.array(FUNCTION),
    calls: z.array(
      z.looseObject({
        from: z.string(),
        to: z.string(),
        file: z.string(),
        line: z.number(),
        possible: z.boolean().optional(),
      }),
    ),
    unresolved: z.number().describe('The number of calls in the project that could not be linked.'),
    paths: z.array(z.array(z.string())).optional(),
  }),
  paged: ({ calls: listed }) => (Array.isArray(listed) && listed.length > 0 ? 'calls' : 'functions'),
  async answer(project, question) {
    if (question.to && !question.symbol) throw new ForgeError('`to` needs a function to start from.', 'Add `symbol`.');
    return { ...(await listCalls(project, question)) };
  },
};

const impactInput = z.object({ symbol: SYMBOL.describe(NAMING) });

export const impact: Tool<typeof impactInput> = {
  name: 'forge_impact',
  title: 'See what a change to a function affects',
  description:
    'Lists the functions that call a function, directly or through others, and the test files that reach it. Call it before you change a function.',
  input: impactInput,
  output: z.object({ direct: z.array(z.string()), transitive: z.array(z.string()), tests: z.array(z.string()) }),
  paged: () => 'transitive',
  answer: async (project, { symbol }) => ({ ...(await impactOfSymbols(project, [symbol])) }),
};

const raisesInput = z.object({ symbol: SYMBOL.optional().describe(`${NAMING} Without it, each entry point.`) });

export const raises: Tool<typeof raisesInput> = {
  name: 'forge_raises',
  title: 'List the exceptions that can leave a function',
  description:
    'Lists the exceptions that can leave a function in Python, JavaScript or TypeScript, where each is raised, and whether the framework or a handler takes it.',
  input: raisesInput,
  output: z.object({
    functions: z.array(
      FUNCTION.extend({
        raises: z.array(
          z.looseObject({ type: z.string(), file: z.string(), line: z.number(), path: z.array(z.string()) }),
        ),
      }),
    ),
  }),
  paged: () => 'functions',
  answer: async (project, { symbol }) => ({ ...(await listRaises(project, symbol)) }),
};
