import type { Entry } from '../model/entry.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { type Files, needsAllFiles, recognise } from '../triage/recognise.ts';
import { formerCycle, growth } from '../triage/worse.ts';
import { entriesFor, namesIn } from './entries.ts';
import type { Project } from './project.ts';

/** The violations of a run. */
export interface Present {
  project: Project;
  workspace: Workspace;
  violations: readonly Violation[];
  /** Those that a comment suppresses. */
  silenced?: readonly Violation[];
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
  const pairs = await pair({ ...present, violations }, entries);
  for (const [violation, entry] of pairs)
    pasts.set(violation, { entry, worsening: growth(violation.size, entry.size) });
  return pasts;
}

/** Gives what a run on all files would, and looks at the other files only if that can depend on them. */
async function pair(present: Present, former: readonly Entry[]): Promise<Map<Violation, Entry>> {
  const { project, workspace, violations, silenced = [], others } = present;
  const ids = new Set(violations.map(({ id }) => id));
  const rivals = silenced.filter(({ id, cycle }) => ids.has(id) && !cycle);
  const entries = await entriesFor(project, workspace, [...violations, ...rivals]);
  const entriesOf = (list: readonly Violation[]): Entry[] => list.flatMap((each) => entries.get(each) ?? []);
  const files: Files = {
    exists: workspace.has,
    namesIn: async (paths) => (others ? new Map() : namesIn(project, workspace, paths)),
  };
  const pairs = await recognise(entriesOf(violations), entriesOf(rivals), former, files);
  if (!others || !needsAllFiles(pairs)) return byViolation(entries, pairs);
  // Of two copies, the one in a file that this run is about is the added one.
  const all = [...(await others()).filter(({ id }) => ids.has(id)), ...violations];
  const everywhere = await pair({ ...present, violations: all, others: undefined }, former);
  return new Map([...everywhere].filter(([violation]) => entries.has(violation)));
}

function byViolation(entries: ReadonlyMap<Violation, Entry>, pairs: ReadonlyMap<Entry, Entry>): Map<Violation, Entry> {
  return new Map(
    [...entries].flatMap(([violation, entry]) => {
      const former = pairs.get(entry);
      return former ? [[violation, former]] : [];
    }),
  );
}
