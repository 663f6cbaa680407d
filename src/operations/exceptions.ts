import type { Exception, Notice } from '../model/report.ts';
import { analyse } from '../pipeline/analyse.ts';
import type { Project } from '../pipeline/project.ts';
import { selectionOf } from '../pipeline/selection.ts';
import { triage } from '../pipeline/triage.ts';
import { toExceptions, usesOf } from '../triage/exceptions.ts';
import { noticesAboutRules } from './list-rules.ts';

/** The suppressions and baseline entries that keep a finding out of the report today. */
export async function listExceptions(project: Project): Promise<{ exceptions: Exception[]; notices: Notice[] }> {
  const selection = selectionOf(project);
  const analysis = await analyse(project, project.workspace, selection);
  const { suppressed, baselined, notices } = await triage(project, project.workspace, analysis);
  return {
    exceptions: toExceptions(usesOf(suppressed), baselined),
    notices: [...noticesAboutRules(project), ...selection.notices, ...analysis.notices, ...notices],
  };
}
