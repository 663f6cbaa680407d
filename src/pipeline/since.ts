import { UNUSED_SUPPRESSION } from '../checks/table.ts';
import type { Entry } from '../model/entry.ts';
import { ForgeError } from '../model/errors.ts';
import type { Exception } from '../model/report.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import type { Suppression } from '../scan/result.ts';
import { ensure } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { joinPath } from '../support/paths.ts';
import { isSourcePath } from '../syntax/table.ts';
import { BASELINE_FILE, movedEntry, parseBaseline } from '../triage/baseline.ts';
import { toExceptions, type Use, usesOf } from '../triage/exceptions.ts';
import { byPlace } from '../triage/findings.ts';
import { pairOff } from '../triage/pair-off.ts';
import { applySuppressions } from '../triage/suppress.ts';
import { mergeBase, renamesSince } from '../workspace/changes.ts';
import { openCommit } from '../workspace/snapshot.ts';
import { analyse } from './analyse.ts';
import { bareEntry, entriesFor } from './entries.ts';
import { type Past, type Present, pastOf } from './novelty.ts';
import type { Project } from './project.ts';
import { contentIdOf } from './scan-files.ts';
import { selectFiles } from './selection.ts';

// `--since` makes a baseline of the merge base, in memory and under today's rules.

type Silenced = ReadonlyMap<Violation, readonly Suppression[]>;

interface Base {
  workspace: Workspace;
  /** The two paths of a file that git sees as renamed. */
  formerPath(file: string): string;
  presentPath(file: string): string;
  isUnchanged(file: string): boolean;
}

/** What the violations were at the merge base with `ref`, and the exceptions that have been added since. */
export async function compareWithBase(
  present: Present,
  ref: string,
  { suppressed, baselined }: { suppressed: Silenced; baselined: readonly Violation[] },
): Promise<{ pasts: Map<Violation, Past>; exceptions: Exception[] }> {
  const { project, workspace } = present;
  const commit = mergeBase(project.root, ref);
  const seen = [...present.violations, ...suppressed.keys()];
  if (seen.length === 0) return { pasts: new Map(), exceptions: [] };

  const base = openBase(project, workspace, commit);
  const selection = selectFiles(project, [
    ...seen.flatMap(({ file, cycle = {} }) => [file, ...Object.keys(cycle)].map(base.formerPath)),
    // Code may have moved here from any file that has changed.
    ...base.workspace.paths.filter((path) => !workspace.has(path) || (isSourcePath(path) && !base.isUnchanged(path))),
  ]);
  const ids = new Set(seen.map(({ id }) => id));
  const isRelevant = ({ id }: { id: string }): boolean => ids.has(id) || ids.has(UNUSED_SUPPRESSION);
  const relevant = { ...project, rules: project.rules.filter(isRelevant), checks: project.checks.filter(isRelevant) };
  const analysis = await analyse(relevant, base.workspace, selection);
  const former = applySuppressions(analysis, project);

  const { others } = present;
  const couldHaveMoved = ({ file }: Violation): boolean => !base.isUnchanged(file);
  const rivals = others && (async () => (await others()).filter(couldHaveMoved));
  const pasts = await formerSelves({ ...present, others: rivals }, base, former.kept);
  const silencedPasts = await formerSelves({ project, workspace, violations: [...suppressed.keys()] }, base, [
    ...former.silenced.keys(),
  ]);
  const wasThere = ({ id, file, suppression, violations }: Use): boolean => {
    const isSame = ({ until, covers }: Suppression): boolean =>
      until === suppression.until && (covers === undefined) === (suppression.covers === undefined);
    const inFile = analysis.suppressions.get(base.formerPath(file)) ?? [];
    if (suppression.covers === undefined && inFile.some((each) => isSame(each) && each.ids.includes(id))) return true;
    return violations.some((each) => former.silenced.get(silencedPasts.get(each)?.self ?? each)?.some(isSame));
  };
  const added = usesOf(suppressed).filter((use) => !wasThere(use));
  return { pasts, exceptions: toExceptions(added, await newlyBaselined({ ...present, violations: baselined }, base)) };
}

function openBase(project: Project, present: Workspace, commit: string): Base {
  const workspace = openCommit(project.root, commit);
  const formerPaths = renamesSince(project.root, commit);
  const presentPaths = new Map([...formerPaths].map(([now, then]) => [then, now]));
  const unchanged = new Map<string, boolean>();
  const compare = (file: string): boolean =>
    workspace.has(file) && contentIdOf(project, present, file) === workspace.probe(file).blobId;
  return {
    workspace,
    formerPath: (file) => formerPaths.get(file) ?? file,
    presentPath: (file) => presentPaths.get(file) ?? file,
    isUnchanged: (file) => ensure(unchanged, file, () => compare(file)),
  };
}

/** The past of each violation that the base has too, with the violation that it was there. */
async function formerSelves(
  present: Present,
  base: Base,
  former: readonly Violation[],
): Promise<Map<Violation, Past & { self?: Violation }>> {
  // A finding in the same place of an unchanged file needs no closer look.
  const place = ({ id, file, line, column, identity, cycle, size }: Violation): string | undefined =>
    base.isUnchanged(file) && !cycle && !size ? [id, file, line, column, identity].join('\0') : undefined;
  const still = pairOff(present.violations, former, [[place, place]]);
  const settled = new Set(still.values());
  const violations = present.violations.filter((each) => !still.has(each));
  const ids = new Set(violations.map(({ id }) => id));
  const open = former.filter((each) => ids.has(each.id) && !settled.has(each)).sort(byPlace);
  const entries = await entriesFor(present.project, base.workspace, open);
  const selves = new Map([...entries].map(([self, entry]) => [movedEntry(entry, base.presentPath), self]));
  const pasts = await pastOf({ ...present, violations }, [...selves.keys()]);
  return new Map<Violation, Past & { self?: Violation }>([
    ...[...still].map(([violation, self]) => [violation, { entry: bareEntry(self), self }] as const),
    ...[...pasts].map(([violation, past]) => [violation, { ...past, self: selves.get(past.entry) }] as const),
  ]);
}

/** Of the violations that today's baselines accept, those that the base's did not. */
async function newlyBaselined(present: Present, base: Base): Promise<Violation[]> {
  const { settings, currentId } = present.project;
  const entries = (present.violations.length > 0 ? settings.configs : [])
    .flatMap(({ home }) => baselineAt(base.workspace, home))
    .map((entry) => ({ ...movedEntry(entry, base.presentPath), id: currentId(entry.id) }));
  const pasts = await pastOf(present, entries);
  return present.violations.filter((each) => !pasts.has(each) || pasts.get(each)?.worsening);
}

function baselineAt(workspace: Workspace, home: string): Entry[] {
  const file = joinPath(home, BASELINE_FILE);
  try {
    return workspace.has(file) ? parseBaseline(readText(workspace, file) ?? '', home) : [];
  } catch (error) {
    // The branch may be the one that mends a damaged baseline, and that accepted nothing.
    if (error instanceof ForgeError) return [];
    throw error;
  }
}
