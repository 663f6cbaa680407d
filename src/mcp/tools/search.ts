import { z } from 'zod';
import { searchPattern } from '../../operations/search.ts';
import { insideRoot, PATHS } from '../arguments.ts';
import { LOCATION } from '../shapes.ts';
import type { Tool } from '../tool.ts';

const input = z.object({
  pattern: z.string().min(1).describe('Code in which $NAME stands for one node and $$$NAME for any number.'),
  language: z.string().optional().describe('Such as typescript or python. By default all in which it is valid.'),
  paths: PATHS,
});

export const search: Tool<typeof input> = {
  name: 'forge_search',
  title: 'Search by code pattern',
  description:
    'Finds code by its structure, such as console.log($$$ARGS), and shows what the metavariables captured. It ' +
    'matches as the `pattern` of a rule does, so use it to try one before you write the rule.',
  input,
  output: z.object({
    matches: z.array(
      LOCATION.extend({
        file: z.string(),
        match: z.string(),
        captures: z.record(z.string(), z.string()),
        via: z.string().optional(),
      }),
    ),
    total: z.number(),
    readings: z
      .array(z.looseObject({ language: z.string(), files: z.number(), readAs: z.array(z.string()) }))
      .describe('How each language understood the pattern.'),
  }),
  paged: () => 'matches',
  options: ({ paths }, root) => ({ paths: paths?.map((path) => insideRoot(root, path) || '.') }),
  async answer(project, { pattern, language }) {
    const result = await searchPattern(project, pattern, language);
    return { ...result, total: result.matches.length };
  },
};
