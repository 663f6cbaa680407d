import { type Outline, outlineOf } from '../graph/outline.ts';
import { type SyntaxNode, syntaxTreeOf } from '../graph/syntax-tree.ts';
import { ForgeError } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';
import type { Notice } from '../model/report.ts';
import { isModulePath } from '../modules/families.ts';
import type { Project } from '../pipeline/project.ts';
import { hazardOf } from '../scan/hazards.ts';
import { readText } from '../support/encoding.ts';
import { isInstalled } from '../syntax/grammars.ts';
import { openSource, type Source } from '../syntax/source.ts';
import { isSourcePath, languageOfGrammar, suffixOf } from '../syntax/table.ts';
import { loadGraph } from './load-graph.ts';

/** The symbols, imports and exports of a file, by its root-relative path. */
export async function outlineOfFile(project: Project, file: string): Promise<{ outline: Outline; notices: Notice[] }> {
  sourceOf(project, file);
  if (!isModulePath(file)) {
    throw new ForgeError(
      `Forge does not read the imports and symbols of ${file}.`,
      'Add --ast to see its syntax tree.',
    );
  }
  const { graph, notices } = await loadGraph(project);
  const own = notices.filter((notice) => notice.file === file);
  const outline = outlineOf(graph, file);
  if (!outline) throw new ForgeError(`${file} was not parsed.`, own[0]?.message ?? 'Take it out of ignored_paths.');
  return { outline, notices: own };
}

export function syntaxTreeOfFile(project: Project, file: string): SyntaxNode[] {
  return syntaxTreeOf(sourceOf(project, file));
}

/** Throws unless the file can be parsed safely on this thread. */
function sourceOf({ workspace }: Project, file: string): Source {
  if (!workspace.has(file) || !isSourcePath(file)) {
    throw new ForgeError(
      `${file || '.'} is not a source file of the project.`,
      'Name one file that git does not ignore, in a language that Forge knows.',
    );
  }
  const text = (workspace.probe(file).size ?? 0) > LIMITS.sourceBytes ? undefined : readText(workspace, file);
  if (text === undefined) throw new ForgeError(`${file} is unreadable, binary or too large.`, 'Name a text file.');
  if (hazardOf(text, 'thread', false)) {
    throw new ForgeError(`${file} is too large or too deeply nested to be shown.`, 'Name a smaller file.');
  }
  const source = openSource(suffixOf(file), text);
  const absent = source.blocks.map(({ grammar }) => languageOfGrammar(grammar)).find((each) => !isInstalled(each));
  if (absent)
    throw new ForgeError(`The grammar for ${absent.id} is not installed.`, `Install ${absent.package} beside Forge.`);
  return source;
}
