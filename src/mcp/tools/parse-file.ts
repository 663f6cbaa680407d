import { z } from 'zod';
import { isModulePath } from '../../modules/families.ts';
import { outlineOfFile, syntaxTreeOfFile } from '../../operations/parse-file.ts';
import { toRootPath } from '../../pipeline/selection.ts';
import { insideRoot, PATH } from '../arguments.ts';
import { LOCATION } from '../shapes.ts';
import type { Tool } from '../tool.ts';

const input = z.object({
  path: PATH,
  ast: z.boolean().optional().describe('Also list the syntax nodes, with the kinds that a rule can name.'),
});

export const parseFile: Tool<typeof input> = {
  name: 'forge_parse_file',
  title: 'Outline a file',
  description:
    "Lists a file's functions, classes and types with their lines, its imports with the files that they lead to, " +
    'and its exports. For a language without a module graph it lists the syntax nodes.',
  input,
  output: z.object({
    file: z.string(),
    symbols: z.array(z.looseObject({ name: z.string(), kind: z.string(), line: z.number() })).optional(),
    imports: z.array(z.looseObject({ specifier: z.string(), resolved: z.array(z.string()) })).optional(),
    exports: z.array(z.looseObject({ name: z.string() })).optional(),
    nodes: z.array(LOCATION.extend({ kind: z.string(), depth: z.number() })).optional(),
  }),
  paged: ({ nodes }) => (nodes ? 'nodes' : 'symbols'),
  async answer(project, { path, ast }) {
    const file = toRootPath(project, insideRoot(project.root, path));
    if (!isModulePath(file)) return { file, nodes: syntaxTreeOfFile(project, file), notices: [] };
    const { outline, notices } = await outlineOfFile(project, file);
    return { ...outline, nodes: ast ? syntaxTreeOfFile(project, file) : undefined, notices };
  },
};
