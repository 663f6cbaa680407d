import type { DependenciesDetector, FileDetector, ImportsDetector, ProjectDetector, Rule } from '../model/rule.ts';
import type { Violation } from '../model/violation.ts';
import { brokenImport } from './broken-import.ts';
import type { Check, CheckContext, FilesContext } from './check.ts';
import { circularDependency } from './circular-dependency.ts';
import { deadExport } from './dead-export.ts';
import { deadFile } from './dead-file.ts';
import { detectDependencies } from './dependencies.ts';
import { detectFiles } from './file.ts';
import { detectImports } from './imports.ts';
import { unlistedDependency, unusedDependency } from './manifests.ts';
import type { GraphCheckId } from './table.ts';

const CHECKS: Record<GraphCheckId, Check> = {
  broken_import: brokenImport,
  circular_dependency: circularDependency,
  dead_export: deadExport,
  dead_file: deadFile,
  unused_dependency: unusedDependency,
  unlisted_dependency: unlistedDependency,
};

export function runCheck(id: GraphCheckId, context: CheckContext): Violation[] {
  return CHECKS[id](context);
}

export function runImportRule(
  rule: Rule<ProjectDetector>,
  files: readonly string[],
  context: CheckContext,
): Violation[] {
  return inWordsOf(rule, detectImports(rule as Rule<ImportsDetector>, files, context));
}

/** For the detectors that need no graph. */
export function runDetection(
  rule: Rule<ProjectDetector>,
  files: readonly string[],
  context: FilesContext,
): Violation[] {
  const isOnFiles = rule.detector.type === 'file';
  return inWordsOf(
    rule,
    isOnFiles
      ? detectFiles(rule as Rule<FileDetector>, files, context)
      : detectDependencies(rule as Rule<DependenciesDetector>, files, context),
  );
}

export function inWordsOf(rule: Rule, violations: readonly Violation[]): Violation[] {
  return violations.map((violation) => ({
    ...violation,
    message: rule.message ?? `${rule.name}: ${violation.message}`,
    // With the rule's own message, what exactly is wrong still has to be said.
    match: violation.match || (rule.message ? violation.message : ''),
  }));
}
