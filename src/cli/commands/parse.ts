import { outlineOf } from '../../graph/outline.ts';
import { syntaxTreeOf } from '../../graph/syntax-tree.ts';
import { isInstalled } from '../../languages/ast-grep.ts';
import { isModulePath } from '../../languages/modules.ts';
import { openSource, type Source } from '../../languages/source.ts';
import { isSourcePath, languageOfGrammar, suffixOf } from '../../languages/table.ts';
import { ForgeError } from '../../model/errors.ts';
import { LIMITS } from '../../model/limits.ts';
import { loadGraph } from '../../pipeline/load-graph.ts';
import type { Project } from '../../pipeline/project.ts';
import { toRootPath } from '../../pipeline/selection.ts';
import { formatOutline, formatSyntaxTree } from '../../report/graph-text.ts';
import { inertJson } from '../../report/inert.ts';
import { readText } from '../../support/encoding.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { logNotices, print } from '../terminal.ts';

interface ParseFlags extends ProjectFlags {
  ast?: boolean;
  format: 'text' | 'json';
}

export async function parseCommand(named: string, flags: ParseFlags): Promise<void> {
  await inProject(flags, {}, async (project) => {
    const file = toRootPath(project, named);
    if (!project.workspace.has(file) || !isSourcePath(file)) {
      throw new ForgeError(
        `${named} is not a source file of the project.`,
        'Name one file that git does not ignore, in a language that Forge knows.',
      );
    }
    if (flags.ast) {
      const nodes = syntaxTreeOf(sourceOf(project, file));
      return print(flags.format === 'json' ? inertJson(nodes) : formatSyntaxTree(nodes));
    }
    if (!isModulePath(file)) {
      throw new ForgeError(
        `Forge does not read the imports and symbols of ${named}.`,
        'Add --ast to see its syntax tree.',
      );
    }
    const { graph, notices } = await loadGraph(project);
    const own = notices.filter((notice) => notice.file === file);
    const outline = outlineOf(graph, file);
    if (!outline) throw new ForgeError(`${named} was not parsed.`, own[0]?.message ?? 'Take it out of ignored_paths.');
    print(flags.format === 'json' ? inertJson(outline) : formatOutline(outline));
    await logNotices(own);
  });
}

function sourceOf({ workspace }: Project, file: string): Source {
  const text = (workspace.probe(file).size ?? 0) > LIMITS.sourceBytes ? undefined : readText(workspace, file);
  if (text === undefined) throw new ForgeError(`${file} is unreadable, binary or too large.`, 'Name a text file.');
  const source = openSource(suffixOf(file), text);
  const absent = source.blocks.map(({ grammar }) => languageOfGrammar(grammar)).find((each) => !isInstalled(each));
  if (absent)
    throw new ForgeError(`The grammar for ${absent.id} is not installed.`, `Install ${absent.package} beside Forge.`);
  return source;
}
