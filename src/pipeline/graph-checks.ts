import type { CheckContext } from '../checks/check.ts';
import type { GraphCheckId } from '../checks/table.ts';
import type { ModuleGraph } from '../graph/graph.ts';
import type { Notice } from '../model/report.ts';
import type { ProjectDetector, Rule } from '../model/rule.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { lazy } from '../support/collections.ts';
import { digest } from '../support/hash.ts';
import { type Answer, answersStillHold, recording } from '../workspace/recording.ts';
import type { Project } from './project.ts';
import type { ScannedFile } from './scan-files.ts';

interface Verdicts {
  violations: Violation[];
  notices: Notice[];
}

export interface GraphWork {
  checkIds: readonly GraphCheckId[];
  /** The `imports` rules, each with the files in its scope. */
  rules: readonly (readonly [Rule<ProjectDetector>, readonly string[]])[];
}

/**
 * Runs the checks that need the module graph. Most edits change no import and no export, so the last verdicts are
 * used again if all that they rest on is the same: the paths, the facts of each module but for their positions, and
 * every answer that the workspace gave, which includes the content of each file with a finding.
 */
export async function checkGraph(
  project: Project,
  workspace: Workspace,
  files: readonly ScannedFile[],
  work: GraphWork,
): Promise<Verdicts> {
  const { cache, config } = project;
  const shapes = files.map(({ path, module }) => (module ? path + module.shape : '')).join('');
  const key = digest([work, config.entryPoints, workspace.paths.join('\0'), workspace.submodules, shapes], 32);
  const known = cache.verdicts.get(key) as (Verdicts & { answers: Answer[] }) | undefined;
  const contentIds = new Map(files.map(({ path, contentId }) => [path, contentId]));
  if (known && answersStillHold(workspace, known.answers, contentIds)) return known;

  const { runCheck, runDetection } = await import('../checks/run.ts');
  const recorder = recording(workspace);
  const notices: Notice[] = [];
  const build = await graphBuilder(project, recorder.workspace, files, notices);
  const context: CheckContext = { workspace: recorder.workspace, config, notices, graph: build };
  const violations = [
    ...work.checkIds.flatMap((id) => runCheck(id, context)),
    ...work.rules.flatMap(([rule, inScope]) => runDetection(rule, inScope, context)),
  ];
  const placed = [...new Set(violations.map(({ file }) => file))].map(
    (path): Answer => ['read', [path], contentIds.get(path) ?? ''],
  );
  if (cache.folder) cache.verdicts.set(key, { violations, notices, answers: [...placed, ...recorder.answers()] });
  return { violations, notices };
}

/** Resolves to a function that builds the graph of the scanned files, once. */
export async function graphBuilder(
  { config }: Project,
  workspace: Workspace,
  files: readonly ScannedFile[],
  notices: Notice[],
): Promise<() => ModuleGraph> {
  const { buildGraph } = await import('../graph/graph.ts');
  return lazy(() => {
    const facts = new Map(
      files.flatMap(({ path, module }) => (module ? [[path, JSON.parse(module.json)] as const] : [])),
    );
    return buildGraph(workspace, facts, config, notices);
  });
}
