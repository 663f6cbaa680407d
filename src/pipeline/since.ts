import { UNUSED_SUPPRESSION } from '../checks/table.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { ensure } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { Lines } from '../support/lines.ts';
import { pairOff, type Round } from '../triage/pair-off.ts';
import { applySuppressions } from '../triage/suppress.ts';
import { mergeBase, renamesSince } from '../workspace/changes.ts';
import { openCommit } from '../workspace/snapshot.ts';
import { analyse } from './analyse.ts';
import type { Project } from './project.ts';
import { selectFiles } from './selection.ts';

/** Of the violations, those that the merge base with `ref` has too, under today's rules. */
export async function alreadyAtBase(
  project: Project,
  ref: string,
  workspace: Workspace,
  violations: readonly Violation[],
): Promise<Set<Violation>> {
  const commit = mergeBase(project.root, ref);
  if (violations.length === 0) return new Set();
  const base = openCommit(project.root, commit);
  const renames = renamesSince(project.root, commit);
  const formerPath = (file: string): string => renames.get(file) ?? file;
  const gone = base.paths.filter((path) => !workspace.has(path));
  const selection = selectFiles(project, [
    ...violations.flatMap((each) => [each.file, ...membersOf(each)].map(formerPath)),
    ...gone,
  ]);
  const ids = new Set(violations.map(({ id }) => id));
  const isRelevant = ({ id }: { id: string }): boolean => ids.has(id) || ids.has(UNUSED_SUPPRESSION);
  const analysis = await analyse(
    { ...project, rules: project.rules.filter(isRelevant), checks: project.checks.filter(isRelevant) },
    base,
    selection,
  );
  const old = applySuppressions(analysis, project).kept;

  const [now, then] = [surroundings(workspace), surroundings(base)];
  const key = (violation: Violation, file: string): string => `${violation.id}\0${file}\0${violation.identity}`;
  const counts = new Map<string, number>();
  for (const each of violations)
    counts.set(key(each, formerPath(each.file)), (counts.get(key(each, formerPath(each.file))) ?? 0) + 1);
  // Among equal violations, the lines around them tell the old from the new.
  const byContext = (reach: number): Round<Violation, Violation> => {
    const keyWith = (each: Violation, file: string, context: typeof now): string =>
      key(each, file) + ((counts.get(key(each, file)) ?? 0) > 1 ? context(each, reach) : '');
    return [(each) => keyWith(each, formerPath(each.file), now), (each) => keyWith(each, each.file, then)];
  };
  const pairs = pairOff(violations, old, [
    byContext(1),
    byContext(0),
    [(each) => key(each, formerPath(each.file)), (each) => key(each, each.file)],
    // A rename can move a cycle's finding to another of its files.
    [
      (each) => membersOf(each).map(formerPath).sort().join('\0') || undefined,
      (each) => membersOf(each).toSorted().join('\0') || undefined,
    ],
    // Git sees no rename until the new file is added.
    [
      (each) => (base.has(each.file) ? undefined : key(each, '')),
      (each) => (workspace.has(each.file) ? undefined : key(each, '')),
    ],
  ]);
  return new Set(pairs.keys());
}

function membersOf({ id, involves = [] }: Violation): readonly string[] {
  return id === 'circular_dependency' ? involves : [];
}

function surroundings(workspace: Workspace): (violation: Violation, reach: number) => string {
  const known = new Map<string, Lines>();
  return ({ file, line }, reach) => {
    const lines = ensure(known, file, () => new Lines(readText(workspace, file) ?? ''));
    return [line - reach, line, line + reach].map((each) => lines.textOf(each).slice(0, 200).trim()).join('\n');
  };
}
