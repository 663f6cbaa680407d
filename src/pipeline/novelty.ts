import type { Entry } from '../model/entry.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { groupBy } from '../support/collections.ts';
import { pairOff } from '../triage/pair-off.ts';
import { type Files, needsAllFiles, recognise } from '../triage/recognise.ts';
import { formerCycle, growth } from '../triage/worse.ts';
import { bareEntry, entriesFor, namesIn } from './entries.ts';
import type { Project } from './project.ts';

/** The violations of a run. */
export interface Present {
  project: Project;
  workspace: Workspace;
  violations: readonly Violation[];
  /** Finds those that the run does not report on. Absent if it reports on all. */
  others?(): Promise<readonly Violation[]>;
}

/** What a violation was before. */
export interface Past {
  entry: Entry;
  /** A sentence that says how it has got worse, which makes it new again. */
  worsening?: string;
}

/** The past of each violation that one of the former entries describes. Any other violation is new. */
export async function pastOf(present: Present, former: readonly Entry[]): Promise<Map<Violation, Past>> {
  const pasts = new Map<Violation, Past>();
  const cycles = former.filter(({ cycle }) => cycle);
  for (const violation of present.violations) {
    const past = violation.cycle && formerCycle(violation.cycle, cycles, present.workspace.has);
    if (past) pasts.set(violation, past);
  }
  const entries = former.filter(({ cycle }) => !cycle);
  const ids = new Set(entries.map(({ id }) => id));
  const violations = present.violations.filter((each) => ids.has(each.id) && !pasts.has(each));
  const pairs = present.others
    ? await pairSome({ ...present, violations }, entries, present.others)
    : await pairAll({ ...present, violations }, entries);
  for (const [violation, entry] of pairs)
    pasts.set(violation, { entry, worsening: growth(violation.size, entry.size) });
  return pasts;
}

/** Gives what a run on all files would, and looks at the others only if that can depend on them. */
async function pairSome(
  present: Present,
  former: readonly Entry[],
  findOthers: NonNullable<Present['others']>,
): Promise<Map<Violation, Entry>> {
  const entries = await entriesFor(present.project, present.workspace, present.violations);
  const files: Files = { exists: present.workspace.has, namesIn: async () => new Map() };
  const pairs = await recognise([...entries.values()], former, files);
  if (!needsAllFiles(pairs)) return byViolation(entries, pairs);
  const ids = new Set(present.violations.map(({ id }) => id));
  const others = (await findOthers()).filter(({ id }) => ids.has(id));
  // Of two copies, the one in a file that this run is about is the added one.
  const all = await pairAll({ ...present, violations: [...others, ...present.violations] }, former);
  return new Map([...all].filter(([violation]) => entries.has(violation)));
}

async function pairAll(
  { project, workspace, violations }: Present,
  former: readonly Entry[],
): Promise<Map<Violation, Entry>> {
  const asWritten = ({ id, file, key }: Entry): string => `${id}\0${file}\0${key}`;
  const unchanged = pairOff(violations, former, [[(each) => asWritten(bareEntry(each)), asWritten]]);
  // Most runs find each finding of a rule in its file, as it was written. No file is parsed for such a rule.
  const isSettled = (each: Violation): boolean => unchanged.has(each) && !growth(each.size, unchanged.get(each)?.size);
  const rules = [...groupBy(violations, ({ id }) => id).values()];
  const entries = await entriesFor(project, workspace, rules.filter((list) => !list.every(isSettled)).flat());
  const files: Files = { exists: workspace.has, namesIn: (paths) => namesIn(project, workspace, paths) };
  const pairs = byViolation(entries, await recognise([...entries.values()], former, files));
  return new Map([...[...unchanged].filter(([violation]) => !entries.has(violation)), ...pairs]);
}

function byViolation(entries: ReadonlyMap<Violation, Entry>, pairs: ReadonlyMap<Entry, Entry>): Map<Violation, Entry> {
  return new Map(
    [...entries].flatMap(([violation, entry]) => {
      const former = pairs.get(entry);
      return former ? [[violation, former]] : [];
    }),
  );
}
