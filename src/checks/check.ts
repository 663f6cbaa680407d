import type { ModuleGraph } from '../graph/graph.ts';
import type { Notice } from '../model/report.ts';
import type { ProjectDetector, Rule } from '../model/rule.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';

export interface FilesContext {
  workspace: Workspace;
  notices: Notice[];
}

export interface CheckContext extends FilesContext {
  graph: ModuleGraph;
}

/** A built-in check. It covers the whole project; triage narrows what is reported. */
export type Check = (context: CheckContext) => Violation[];

/** Applies a rule to the files in its scope. The rule's own `message`, if it has one, is added by the caller. */
export type ProjectDetection<D extends ProjectDetector> = (
  rule: Rule<D>,
  files: readonly string[],
  context: D extends { type: 'imports' } ? CheckContext : FilesContext,
) => Violation[];
