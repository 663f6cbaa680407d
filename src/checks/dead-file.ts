import type { Module } from '../graph/graph.ts';
import { reachOf } from '../graph/reach.ts';
import { startOfLine } from '../model/violation.ts';
import { familyOf } from '../modules/families.ts';
import { isGenerated } from '../modules/generated.ts';
import { groupBy } from '../support/collections.ts';
import { isWithin } from '../support/files.ts';
import { foldersAbove } from '../support/paths.ts';
import { plural } from '../support/text.ts';
import type { Check, CheckContext } from './check.ts';

const REASONS: Readonly<Record<string, string>> = {
  go: 'No program, test or public package imports this package.',
  rust: 'No crate declares this file with `mod`, so it is never compiled.',
};
/** A few loose scripts are no package of which anyone expects a verdict. */
const FEWEST_FOR_NOTICE = 10;

export const deadFile: Check = (context) => {
  noteUnchecked(context);
  return [...reachOf(context.graph).dead]
    .filter((module) => !isGenerated(module))
    .map(({ path }) => ({
      id: 'dead_file',
      file: path,
      ...startOfLine(1),
      message: REASONS[familyOf(path) ?? ''] ?? 'No entry point, test or config file reaches this file.',
      match: '',
      identity: '',
    }));
};

function noteUnchecked({ graph, notices }: CheckContext): void {
  const { guessedAlive, isUncharted, roles } = reachOf(graph);
  const shown = (folder: string): string => (folder ? `${folder}/` : 'the root folder');
  for (const [file, kept] of guessedAlive()) {
    const folder = kept[0] && foldersAbove(kept[0]).find((each) => kept.every((path) => isWithin(each, path)));
    if (folder === undefined) continue;
    const message = `It loads modules by computed names, so ${plural(kept.length, 'file')} under ${shown(folder)} went unchecked for dead code. List those that it loads in entry_points to say that this is meant.`;
    notices.push({ code: 'dead-code-unchecked', file, message });
  }
  const loose = [...graph.modules.values()].filter(
    (module) => module.facts && isUncharted(module) && !roles.has(module.path) && !isGenerated(module),
  );
  const packageOf = ({ path, linker }: Module): string => linker.liveness?.packageOf(path) ?? '';
  for (const group of groupBy(loose, (module) => `${familyOf(module.path)} ${packageOf(module)}`).values()) {
    const [first] = group;
    if (!first || group.length < FEWEST_FOR_NOTICE) continue;
    const message = `Forge knows no entry point of ${shown(packageOf(first))}, so ${group.length} files there, such as this one, went unchecked for dead code. Name one in entry_points.`;
    notices.push({ code: 'dead-code-unchecked', file: first.path, message });
  }
}
