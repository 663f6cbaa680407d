import type { GraphCheckId } from '../checks/table.ts';
import type { Notice } from '../model/report.ts';
import type { ProjectDetector, Rule } from '../model/rule.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { Stalled } from '../support/time-limit.ts';
import { needsCalls } from './function-checks.ts';
import { checkGraph } from './graph-checks.ts';
import type { Project } from './project.ts';
import type { ScannedFile } from './scan-files.ts';
import { withTextChecks } from './text-checks.ts';

/** Runs all that looks beyond one file's content: the built-in checks, and rules with the files in their scope. */
export async function checkProject(
  project: Project,
  workspace: Workspace,
  files: readonly ScannedFile[],
  checkIds: readonly GraphCheckId[],
  rules: ReadonlyMap<Rule<ProjectDetector>, readonly string[]>,
): Promise<{ violations: Violation[]; notices: Notice[]; stalled: Rule[] }> {
  const onImports = [...rules].filter(([{ detector }]) => detector.type === 'imports');
  const onGraph =
    checkIds.length + onImports.length > 0
      ? await checkGraph(project, workspace, files, { checkIds, rules: onImports })
      : undefined;
  const [found, notices, stalled]: [Violation[][], Notice[], Rule[]] = [
    [withTextChecks(project, workspace, files, onGraph?.violations ?? [])],
    [...(onGraph?.notices ?? [])],
    [],
  ];
  for (const [rule, inScope] of rules) {
    if (rule.detector.type === 'imports' || needsCalls(rule)) continue;
    const { runDetection } = await import('../checks/run.ts');
    try {
      found.push(runDetection(rule, inScope, { workspace, notices }));
    } catch (error) {
      if (!(error instanceof Stalled)) throw error;
      stalled.push(rule);
    }
  }
  return { violations: found.flat(), notices, stalled };
}
