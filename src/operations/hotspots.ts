import { rankHotspots } from '../history/hotspots.ts';
import { type History, readHistory, USUAL_COMMITS } from '../history/log.ts';
import { ForgeError } from '../model/errors.ts';
import type { Hotspot, HotspotsAnswer } from '../model/insight.ts';
import type { Finding } from '../model/report.ts';
import { isGenerated } from '../modules/generated.ts';
import type { Project } from '../pipeline/project.ts';
import { selectionOf } from '../pipeline/selection.ts';
import { isSourcePath } from '../syntax/table.ts';
import { checkHealth } from './health.ts';

export async function listHotspots(project: Project, reading: Promise<History | undefined>): Promise<HotspotsAnswer> {
  // A finding is no less of a burden for being in the baseline.
  const whole = { ...project, options: { ...project.options, baseline: false } };
  const [history, { report }] = await Promise.all([reading, checkHealth(whole)]);
  if (!history)
    throw new ForgeError(
      `${project.root} is not in a git repository.`,
      'Hotspots come from its history, so run this in one.',
    );
  return {
    version: 1,
    commits: history.counted,
    files: hotspotsIn(project, history, report.findings),
    notices: [...history.notices, ...report.notices],
  };
}

/** For answers to which the history only adds, and that do without where git cannot give it. */
export async function usualHistory({ root, options }: Project): Promise<History | undefined> {
  return readHistory(root, USUAL_COMMITS, options.signal).catch(() => undefined);
}

export async function hotspotsFor(project: Project, findings: readonly Finding[]): Promise<Hotspot[]> {
  const history = await usualHistory(project);
  return history ? hotspotsIn(project, history, findings) : [];
}

function hotspotsIn(project: Project, { byFile }: History, findings: readonly Finding[]): Hotspot[] {
  const { workspace } = project;
  const { has } = selectionOf(project);
  return rankHotspots(
    byFile,
    findings,
    (path) => workspace.has(path) && has(path) && isSourcePath(path) && !isGenerated({ path }),
    workspace.has,
  );
}
