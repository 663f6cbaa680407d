import { z } from 'zod';
import { drawMap } from '../../operations/map.ts';
import { insideRoot, PATH } from '../arguments.ts';
import type { Tool } from '../tool.ts';

const input = z.object({
  for: z.string().min(1).optional().describe('A task in a few words. The files that matter most for it come first.'),
  paths: z.array(PATH).optional().describe('Only these files and folders.'),
  budget: z.int().min(1).optional().describe('The most characters. The least used names are left out first.'),
});

/** An answer is cut a little above this, and at its end, whatever stands there. */
const USUAL_BUDGET = 40_000;

export const map: Tool<typeof input> = {
  name: 'forge_map',
  title: 'See what exists',
  description:
    "Lists each module's public names with their signatures. Call it with `for` before you write code, to find the files for a task and what they already offer.",
  input,
  output: z.object({
    files: z.array(
      z.object({
        file: z.string(),
        symbols: z.array(
          z.looseObject({ name: z.string(), kind: z.string(), line: z.number(), signature: z.string() }),
        ),
      }),
    ),
    namesLeftOut: z.number(),
  }),
  paged: () => 'files',
  options: ({ paths }, root) => ({ paths: paths?.map((path) => insideRoot(root, path)) }),
  async answer(project, { for: task, budget = USUAL_BUDGET }) {
    const { files, omitted, notices } = await drawMap(project, {
      task,
      budget,
      measure: (each) => JSON.stringify(each.files).length,
    });
    return { files, namesLeftOut: omitted, notices };
  },
};
