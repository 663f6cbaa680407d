import { outlineOfFile, syntaxTreeOfFile } from '../../operations/parse-file.ts';
import { toRootPath } from '../../pipeline/selection.ts';
import { formatOutline, formatSyntaxTree } from '../../report/graph-text.ts';
import { inertJson } from '../../report/inert.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { logNotices, print } from '../terminal.ts';

interface ParseFlags extends ProjectFlags {
  ast?: boolean;
  format: 'text' | 'json';
}

export async function parseCommand(named: string, flags: ParseFlags): Promise<void> {
  await inProject(flags, {}, async (project) => {
    const file = toRootPath(project, named);
    if (flags.ast) {
      const nodes = syntaxTreeOfFile(project, file);
      return print(flags.format === 'json' ? inertJson(nodes) : formatSyntaxTree(nodes));
    }
    const { outline, notices } = await outlineOfFile(project, file);
    print(flags.format === 'json' ? inertJson(outline) : formatOutline(outline));
    await logNotices(notices);
  });
}
