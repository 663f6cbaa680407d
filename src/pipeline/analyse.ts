import { DEAD_FUNCTION, type GraphCheckId, UNUSED_SUPPRESSION } from '../checks/table.ts';
import type { ModuleGraph } from '../graph/graph.ts';
import type { Notice } from '../model/report.ts';
import { isContentRule, needsTree, type ProjectDetector, type Rule } from '../model/rule.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { isModulePath } from '../modules/families.ts';
import { MANIFESTS } from '../modules/manifests/table.ts';
import { fillTemplate } from '../patterns/template.ts';
import { toViolation } from '../plugins/breakage.ts';
import { scopeOf } from '../plugins/scope.ts';
import type { Suppression } from '../scan/result.ts';
import { groupBy } from '../support/collections.ts';
import { lineOf } from '../support/document.ts';
import { isWithin } from '../support/files.ts';
import { folderOf, nameOf } from '../support/paths.ts';
import { noticesAbout } from './file-notices.ts';
import { checkFunctions, needsCalls } from './function-checks.ts';
import { graphOf } from './graph-checks.ts';
import { planner } from './plans.ts';
import type { Project } from './project.ts';
import { checkProject } from './project-checks.ts';
import { type FileRequest, type ScannedFile, scanFiles } from './scan-files.ts';
import type { Selection } from './selection.ts';
import { hidesUses, sparseNotices } from './sparse.ts';

/** All that the rules and checks saw in the selected files, before triage. */
export interface Analysis {
  selection: Selection;
  violations: Violation[];
  suppressions: Map<string, Suppression[]>;
  notices: Notice[];
  /** The ids of the rules and checks that ran to their end. */
  ran: Set<string>;
  /** The selected files that were checked. */
  checked: string[];
  /** How many files had to be scanned, and how many were in the cache. */
  fresh: number;
  cached: number;
  /** Builds the module graph. Present when a check needed the facts for it. */
  graph?(): Promise<ModuleGraph>;
}

export async function analyse(project: Project, workspace: Workspace, selection: Selection): Promise<Analysis> {
  const { rules, stopwatch } = project;
  const paths = workspace.paths.filter((path) => !project.isIgnored(path));
  const isBlind = (id: string): boolean =>
    (id.startsWith('dead_') || id === 'unused_dependency') && hidesUses(project.absent);
  const wanted = project.checks.map(({ id }) => id).filter((id) => id !== UNUSED_SUPPRESSION);
  const running = wanted.filter((id) => !isBlind(id));
  const checkIds = running.filter((id) => id !== DEAD_FUNCTION) as GraphCheckId[];
  const findsDead = running.includes(DEAD_FUNCTION);
  const needsFunctions = findsDead || rules.some(needsCalls);
  const projectRules = new Map(
    rules
      .filter((rule): rule is Rule<ProjectDetector> => !isContentRule(rule))
      .map((rule) => [rule, filesInScope(rule, paths)]),
  );
  const needsGraph = needsFunctions || checkIds.length > 0 || rules.some(({ detector }) => detector.type === 'imports');
  const inProjectScope = new Set([...projectRules.values()].flat());

  const planFor = planner(rules.filter(isContentRule));
  const reaching = rules.filter(isContentRule).filter(({ reachedFrom }) => reachedFrom);
  // A staged call can lead to a match in any file.
  const reachPlanFor = project.options.staged && reaching.length > 0 ? planner(reaching) : undefined;
  const requestFor = (path: string, isWanted: boolean): FileRequest[] => {
    const wantsModule = needsGraph && isModulePath(path);
    const plan = isWanted ? planFor(path) : reachPlanFor?.(path);
    // Even an empty plan finds the file's suppressions.
    const isChecked = plan && (plan.entries.length > 0 || wantsModule || inProjectScope.has(path));
    return isChecked || wantsModule ? [{ path, plan, wantsModule, wantsFunctions: wantsModule && needsFunctions }] : [];
  };
  const { files, stalled, fresh } = await scanFiles(
    project,
    workspace,
    paths.flatMap((path) => requestFor(path, selection.has(path))),
  );
  stopwatch.lap('scanning');

  const selected = files.filter(({ plan, path }) => plan && selection.has(path));
  const entries = [...new Set(selected.flatMap(({ plan }) => plan ?? []))].flatMap((plan) => plan.entries);
  const stalledRules = new Map<Rule, string | undefined>(
    entries.filter(({ key }) => stalled.has(key)).map(({ rule, key }) => [rule, stalled.get(key)]),
  );
  const violations = selected.flatMap((file) => violationsIn(file, stalled, ({ reachedFrom }) => !reachedFrom));
  const byProject = await checkProject(project, workspace, files, checkIds, projectRules);
  for (const rule of byProject.stalled) stalledRules.set(rule, undefined);
  const matches = new Map(
    reaching.map((rule) => [rule, files.flatMap((file) => violationsIn(file, stalled, (each) => each === rule))]),
  );
  const detectors = [...projectRules].filter(([rule]) => needsCalls(rule));
  const byCalls = needsFunctions
    ? await checkFunctions(project, workspace, files, { findsDead, detectors, matches })
    : undefined;
  for (const violation of [...byProject.violations, ...(byCalls?.violations ?? [])])
    if (selection.reports(violation)) violations.push(violation);
  stopwatch.lap('graph and checks');

  // With --staged, a finding may lie in a file that is not staged, and that file's suppressions still count.
  const beside = [...groupBy(violations, ({ file }) => file).keys()].filter(
    (path) => !selection.has(path) && workspace.has(path),
  );
  const others = await scanFiles(
    project,
    workspace,
    beside.map((path) => ({ path, plan: planFor(path), wantsModule: false })),
  );
  return {
    selection,
    violations: [...violations, ...[...stalledRules].map(stalledViolation)],
    suppressions: new Map(
      [...selected, ...others.files].flatMap(({ path, scan }) =>
        scan?.suppressions ? [[path, scan.suppressions]] : [],
      ),
    ),
    notices: [
      ...selected.flatMap(noticesAbout),
      ...[...byProject.notices, ...(byCalls?.notices ?? [])].filter((notice) => bearsOn(notice, project, selected)),
      ...sparseNotices(workspace, selection.absent, wanted.filter(isBlind)),
    ],
    ran: new Set([...running, ...rules.filter((rule) => !stalledRules.has(rule)).map(({ id }) => id)]),
    checked: selected.filter(({ obstacle }) => !obstacle).map(({ path }) => path),
    fresh,
    cached: files.filter(({ contentId }) => contentId).length - (project.cache.folder ? fresh : 0),
    graph: needsGraph ? () => graphOf(project, workspace, files, []) : undefined,
  };
}

export function filesInScope(rule: Rule, paths: readonly string[]): string[] {
  const { detector } = rule;
  if (detector.type === 'file' && !detector.name && !detector.companion && detector.max_lines === undefined) return [];
  const { covers } = scopeOf(rule);
  return paths.filter((path) => (detector.type !== 'dependencies' || MANIFESTS.has(nameOf(path))) && covers(path));
}

/** A manifest bears on all the files below it, and a slip in a rule on all. */
function bearsOn({ code, file }: Notice, { isIgnored }: Project, selected: readonly ScannedFile[]): boolean {
  if (code === 'empty-scope' || code === 'doubtful-glob') return true;
  return !file || (!isIgnored(file) && selected.some(({ path }) => isWithin(folderOf(file), path)));
}

function violationsIn(
  { path, plan, scan }: ScannedFile,
  stalled: ReadonlyMap<string, string>,
  isWanted: (rule: Rule) => boolean,
): Violation[] {
  const hits = scan?.hits;
  if (!hits || !plan) return [];
  return plan.entries.flatMap(({ rule, key }) =>
    (stalled.has(key) || !isWanted(rule) ? [] : (hits[key] ?? [])).map(({ values, via, trace, ...hit }) => ({
      ...hit,
      trace: trace?.map((step) => ({ file: path, ...step })),
      id: rule.id,
      file: path,
      matches: rule.detector.absent ? undefined : needsTree(rule.detector) ? 'code' : 'text',
      message: (rule.message === undefined ? rule.name : fillTemplate(rule.message, values)) + (via ? ` (${via})` : ''),
    })),
  );
}

function stalledViolation([{ id, origin, detector }, file]: [Rule, string | undefined]): Violation {
  const remedy =
    detector.type === 'regex' || detector.type === 'file'
      ? 'Remove nested or overlapping repetition such as (a+)+ or .*.*'
      : 'Use fewer spreads or `stopBy: end` in one another, and no nested repetition such as (a+)+ in a filter';
  const message = `Rule ${id} took too long${file ? ` on ${file}` : ''} and was stopped, so it is off. ${remedy}, or narrow \`include\`.`;
  return toViolation({
    id: 'PluginPatternError',
    file: origin.file,
    line: lineOf(origin.lines, [detector.type]),
    message,
    rule: id,
  });
}
