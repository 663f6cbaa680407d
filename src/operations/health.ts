import { ForgeError } from '../model/errors.ts';
import type { Notice, Report } from '../model/report.ts';
import type { Workspace } from '../model/workspace.ts';
import { type Analysis, analyse } from '../pipeline/analyse.ts';
import { assembleReport } from '../pipeline/assemble.ts';
import type { Project } from '../pipeline/project.ts';
import { type Selection, selectionOf } from '../pipeline/selection.ts';
import { triage } from '../pipeline/triage.ts';

export interface Health {
  report: Report;
  analysis: Analysis;
  /** The files as the report saw them, which is after any fixes. */
  workspace: Workspace;
  /** The dry run's patch, in the files' own encodings. */
  patch?: Buffer;
}

/** The one way through: select files, fix them if asked, scan and check them, triage, report. */
export async function checkHealth(project: Project, selection: Selection = selectionOf(project)): Promise<Health> {
  const { options } = project;
  if (options.dryRun && !options.fix) throw new ForgeError('--dry-run shows what --fix would change.', 'Add --fix.');
  const fixing = options.fix ? await (await import('./fix.ts')).fixProject(project, selection) : undefined;
  const workspace = fixing?.workspace ?? project.workspace;

  const analysis = await analyse(project, workspace, selection);
  const triaged = await triage(project, workspace, analysis);
  const notices: Notice[] = [...selection.notices, ...(fixing?.notices ?? [])];
  const report = assembleReport(project, analysis, triaged, notices);
  if (fixing) report.summary.fixed = fixing.count;
  if (fixing?.patch) report.patch = fixing.patch.toString();
  return { report, analysis, workspace, patch: fixing?.patch };
}
