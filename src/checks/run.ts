import type { ProjectDetector, Rule } from '../model/rule.ts';
import type { Violation } from '../model/violation.ts';
import { brokenImport } from './broken-import.ts';
import type { Check, CheckContext, ProjectDetection } from './check.ts';
import { circularDependency } from './circular-dependency.ts';
import { deadExport } from './dead-export.ts';
import { deadFile } from './dead-file.ts';
import { detectDependencies } from './dependencies.ts';
import { detectFiles } from './file.ts';
import { detectImports } from './imports.ts';
import type { GraphCheckId } from './table.ts';

const CHECKS: Record<GraphCheckId, Check> = {
  broken_import: brokenImport,
  circular_dependency: circularDependency,
  dead_export: deadExport,
  dead_file: deadFile,
};

const DETECTIONS = { file: detectFiles, imports: detectImports, dependencies: detectDependencies };

export function runCheck(id: GraphCheckId, context: CheckContext): Violation[] {
  return CHECKS[id](context);
}

export function runDetection(
  rule: Rule<ProjectDetector>,
  files: readonly string[],
  context: CheckContext,
): Violation[] {
  const detect = DETECTIONS[rule.detector.type] as ProjectDetection<ProjectDetector>;
  return detect(rule, files, context).map((violation) => ({
    ...violation,
    message: rule.message ?? `${rule.name}: ${violation.message}`,
    // With the rule's own message, what exactly is wrong still has to be said.
    match: violation.match || (rule.message ? violation.message : ''),
  }));
}
