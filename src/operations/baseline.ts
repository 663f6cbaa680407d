import type { Entry } from '../model/entry.ts';
import type { Notice } from '../model/report.ts';
import type { Violation } from '../model/violation.ts';
import { type Analysis, analyse } from '../pipeline/analyse.ts';
import { entriesFor } from '../pipeline/entries.ts';
import { type Past, pastOf } from '../pipeline/novelty.ts';
import type { Project } from '../pipeline/project.ts';
import { selectAll } from '../pipeline/selection.ts';
import { baselineIn, triage } from '../pipeline/triage.ts';
import { isBreakage } from '../plugins/breakage.ts';
import { breathe } from '../support/time-limit.ts';
import { DamagedBaseline, writeBaseline } from '../triage/baseline.ts';
import { haveLikeFiles } from '../triage/lookalikes.ts';

/** `accept` takes in today's findings, `prune` only forgets those that are gone, and `check` writes nothing. */
type BaselineMode = 'accept' | 'prune' | 'check';

interface BaselineUpdate {
  total: number;
  added: number;
  /** The entries whose findings are gone. */
  gone: Entry[];
  /** Broken plugins, which cannot be accepted. */
  broken: Violation[];
  notices: Notice[];
}

/** With `only` among the project's options, the entries of all other ids stay as they are. */
export async function updateBaseline(project: Project, mode: BaselineMode): Promise<BaselineUpdate> {
  const { root, workspace, options } = project;
  const before = previousEntries(project, mode === 'accept' && !options.only?.length);
  const analysis = await analyse(project, workspace, selectAll(project));
  const { kept, suppressed } = await triage(
    { ...project, options: { ...options, baseline: false } },
    workspace,
    analysis,
  );
  const broken = kept.filter(({ id }) => isBreakage(id));
  const violations = await withoutNested(
    project,
    kept.filter(({ id }) => !isBreakage(id)),
  );

  const pasts = await pastOf({ project, workspace, violations, silenced: [...suppressed.keys()] }, before);
  const inUse = new Set([...pasts.values()].map(({ entry }) => entry));
  const isChecked = checkedTest(project, analysis, broken);
  const spared = before.filter((entry) => !inUse.has(entry) && !isChecked(entry));
  const gone = before.filter((entry) => !inUse.has(entry) && isChecked(entry));

  const listed = mode === 'accept' ? violations : violations.filter((each) => pasts.has(each));
  const fresh = await entriesFor(project, workspace, mode === 'check' ? [] : listed);
  const entries = new Set([...fresh].map(([violation, entry]) => entryToKeep(entry, pasts.get(violation), mode)));
  await breathe(options.signal);
  if (mode === 'accept' || (mode === 'prune' && before.length > 0)) writeBaseline(root, [...entries, ...spared]);
  return {
    total: (mode === 'check' ? inUse : entries).size + spared.length,
    added: listed.filter((each) => !pasts.has(each) || (mode === 'accept' && pasts.get(each)?.worsening)).length,
    gone,
    broken,
    notices: analysis.notices,
  };
}

function previousEntries(project: Project, isMadeAnew: boolean): Entry[] {
  try {
    return baselineIn(project, '');
  } catch (error) {
    if (error instanceof DamagedBaseline && isMadeAnew) return [];
    throw error;
  }
}

/** A folder's own baseline stays its own. */
async function withoutNested(project: Project, violations: readonly Violation[]): Promise<Violation[]> {
  const nested = project.settings.configs.slice(1).flatMap(({ home }) => baselineIn(project, home));
  const pasts = await pastOf({ project, workspace: project.workspace, violations }, nested);
  return violations.filter((each) => !pasts.has(each) || pasts.get(each)?.worsening);
}

/** What could not be checked this time is not known to be gone. */
function checkedTest(project: Project, analysis: Analysis, broken: readonly Violation[]): (entry: Entry) => boolean {
  const { workspace, settings, options, absent, checks } = project;
  const troubled = new Set(analysis.notices.map(({ file }) => file));
  return ({ id, file }) =>
    (!options.only?.length || options.only.includes(id)) &&
    !troubled.has(file) &&
    !workspace.notCheckedOut.has(file) &&
    settings.disabling(id, file) === undefined &&
    (analysis.ran.has(id) || broken.length === 0) &&
    (absent.length === 0 || !checks.some((check) => check.id === id));
}

/** An entry that still says where and what its finding is stays as it is, so that edits near it do not show in the file. */
function entryToKeep(fresh: Entry, past: Past | undefined, mode: BaselineMode): Entry {
  if (!past) return fresh;
  if (past.worsening) return mode === 'accept' ? fresh : past.entry;
  const essence = ({ file, key, keys, size, cycle }: Entry): string =>
    JSON.stringify([file, key, keys?.code, keys?.name, size, cycle]);
  const hasDrifted = mode === 'prune' && !fresh.cycle && !haveLikeFiles(fresh, past.entry);
  return essence(fresh) === essence(past.entry) && !hasDrifted ? past.entry : fresh;
}
