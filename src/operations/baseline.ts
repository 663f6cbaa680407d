import type { Notice } from '../model/report.ts';
import type { Violation } from '../model/violation.ts';
import { analyse } from '../pipeline/analyse.ts';
import type { Project } from '../pipeline/project.ts';
import { selectionOf } from '../pipeline/selection.ts';
import { triage } from '../pipeline/triage.ts';
import { isBreakage } from '../plugins/breakage.ts';
import { breathe } from '../support/time-limit.ts';
import {
  type BaselineEntry,
  DamagedBaseline,
  entryFor,
  matchBaseline,
  readBaseline,
  writeBaseline,
} from '../triage/baseline.ts';

interface BaselineUpdate {
  total: number;
  added: number;
  removed: number;
  /** Broken plugins, which cannot be accepted. */
  broken: Violation[];
  notices: Notice[];
}

/** Accepts today's findings, or with `prune` only forgets those that are gone. */
export async function updateBaseline(project: Project, prune: boolean): Promise<BaselineUpdate> {
  const { root, workspace } = project;
  const before = previousEntries(root, prune);
  const analysis = await analyse(project, workspace, selectionOf(project));
  const { kept } = await triage({ ...project, options: { ...project.options, baseline: false } }, workspace, analysis);
  const broken = kept.filter(({ id }) => isBreakage(id));
  const ordinary = kept.filter(({ id }) => !isBreakage(id));
  // A folder's own baseline stays its own.
  const nested = project.settings.configs.slice(1).flatMap(({ home }) => readBaseline(root, home));
  const acceptedBelow = matchBaseline(ordinary, nested, workspace.has);
  const violations = ordinary.filter((each) => !acceptedBelow.has(each));

  const pairs = matchBaseline(violations, before, workspace.has);
  const matched = new Set(pairs.values());
  const troubled = new Set(analysis.notices.map(({ file }) => file));
  // What could not be checked this time is not known to be gone.
  const isUnchecked = ({ id, file }: BaselineEntry): boolean =>
    troubled.has(file) ||
    workspace.notCheckedOut.has(file) ||
    project.settings.disabling(id, file) !== undefined ||
    (!analysis.ran.has(id) && broken.length > 0) ||
    (project.absent.length > 0 && project.checks.some((check) => check.id === id));
  const spared = before.filter((entry) => !matched.has(entry) && isUnchecked(entry));
  const entries = [...(prune ? [...pairs.keys()] : violations).map(entryFor), ...spared];
  await breathe(project.options.signal);
  if (!prune || before.length > 0) writeBaseline(root, entries);
  const stayed = matched.size + spared.length;
  return {
    total: entries.length,
    added: entries.length - stayed,
    removed: before.length - stayed,
    broken,
    notices: analysis.notices,
  };
}

function previousEntries(root: string, prune: boolean): BaselineEntry[] {
  try {
    return readBaseline(root);
  } catch (error) {
    if (error instanceof DamagedBaseline && !prune) return [];
    throw error;
  }
}
