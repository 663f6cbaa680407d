import type { CheckContext } from '../checks/check.ts';
import type { GraphCheckId } from '../checks/table.ts';
import type { ModuleGraph } from '../graph/graph.ts';
import type { Notice } from '../model/report.ts';
import type { ProjectDetector, Rule } from '../model/rule.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { type Point, pointsIn } from '../scan/stored-module.ts';
import { ensure } from '../support/collections.ts';
import { digest } from '../support/hash.ts';
import { breathe } from '../support/time-limit.ts';
import { type Answer, answersStillHold, recording } from '../workspace/recording.ts';
import type { Project } from './project.ts';
import type { ScannedFile } from './scan-files.ts';

interface Verdicts {
  violations: Violation[];
  notices: Notice[];
}

interface Kept extends Verdicts {
  answers: Answer[];
  /** For each violation, the number of the position in its file's facts at which it stands, or -1. */
  anchors: number[];
}

interface GraphWork {
  checkIds: readonly GraphCheckId[];
  /** The `imports` rules, each with the files in its scope. */
  rules: readonly (readonly [Rule<ProjectDetector>, readonly string[]])[];
}

/**
 * Runs the checks that need the module graph. Most edits change no import and no export, so the last verdicts are
 * used again if all that they rest on is the same: the paths, the facts of each module but for their positions, and
 * every answer that the workspace gave.
 */
export async function checkGraph(
  project: Project,
  workspace: Workspace,
  files: readonly ScannedFile[],
  work: GraphWork,
): Promise<Verdicts> {
  const { cache, settings } = project;
  const byPath = new Map(files.map((file) => [file.path, file]));
  const shapes = files.map(({ path, module }) => (module ? path + module.shape : '')).join('');
  const key = digest(
    [
      work,
      settings.configs.map(({ home, entryPoints }) => [home, entryPoints]),
      [...workspace.notCheckedOut],
      [...project.coverage].map(([path, { functions }]) => [path, functions, byPath.get(path)?.contentId]),
      workspace.paths.join('\0'),
      workspace.submodules,
      shapes,
    ],
    32,
  );
  const known = cache.verdicts.get(key) as Kept | undefined;

  const contentIdOf = (path: string): string | undefined => byPath.get(path)?.contentId;
  const points = new Map<string, Point[]>();
  const pointsOf = (path: string): Point[] => ensure(points, path, () => pointsIn(byPath.get(path)?.module));
  if (known && answersStillHold(workspace, known.answers, contentIdOf)) {
    const violations = known.violations.map((each, index) =>
      movedTo(each, pointsOf(each.file)[known.anchors[index] ?? -1]),
    );
    return { violations, notices: known.notices };
  }

  const { runCheck, runImportRule } = await import('../checks/run.ts');
  const recorder = recording(workspace);
  const notices: Notice[] = [];
  const graph = await graphOf(project, recorder.workspace, files, notices);
  const context: CheckContext = { workspace: recorder.workspace, notices, graph };
  const found: Violation[][] = [];
  for (const id of work.checkIds) {
    await breathe(project.options.signal);
    found.push(runCheck(id, context));
  }
  const violations = [
    ...found.flat(),
    ...work.rules.flatMap(([rule, inScope]) => runImportRule(rule, inScope, context)),
  ];
  // A finding about an export was placed by the facts alone, and moves with them. Any other rests on its file's content.
  const anchors = violations.map(({ id, file, line, column }) =>
    id === 'dead_export' ? pointsOf(file).findLastIndex((point) => point[0] === line && point[1] === column) : -1,
  );
  const pinned = violations.filter(({ id }, index) => anchors[index] === -1 && id !== 'dead_file');
  const answers = [
    ...pinned.map(({ file }): Answer => ['read', [file], contentIdOf(file) ?? '']),
    ...recorder.answers(),
  ];
  if (cache.folder) cache.verdicts.set(key, { violations, notices, answers, anchors } satisfies Kept);
  return { violations, notices };
}

function movedTo(violation: Violation, point: Point | undefined): Violation {
  if (!point) return violation;
  const [line, column] = point;
  return { ...violation, line, column, endLine: line, endColumn: column + violation.endColumn - violation.column };
}

export async function graphOf(
  { settings, coverage }: Project,
  workspace: Workspace,
  files: readonly ScannedFile[],
  notices: Notice[],
): Promise<ModuleGraph> {
  const { buildGraph } = await import('../graph/graph.ts');
  const facts = new Map(
    files.flatMap(({ path, module }) => (module ? [[path, JSON.parse(module.json)] as const] : [])),
  );
  return { ...buildGraph(workspace, facts, settings.configs, notices), coverage };
}
