import type { CallGraph } from '../functions/call-graph.ts';
import type { Exceptions } from '../functions/exceptions.ts';
import { unpackFacts } from '../functions/facts.ts';
import type { ModuleGraph } from '../graph/graph.ts';
import type { Notice } from '../model/report.ts';
import type { EscapesDetector, FunctionDetector, ProjectDetector, Rule } from '../model/rule.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { breathe } from '../support/time-limit.ts';
import { graphOf } from './graph-checks.ts';
import type { Project } from './project.ts';
import type { ScannedFile } from './scan-files.ts';

/** Whether a rule rests on the call graph. */
export function needsCalls({ detector, reachedFrom }: Rule): boolean {
  return reachedFrom !== undefined || detector.type === 'function' || detector.type === 'escapes';
}

export async function callGraphOf(
  project: Project,
  workspace: Workspace,
  files: readonly ScannedFile[],
  notices: Notice[],
): Promise<CallGraph> {
  return link(project, await graphOf(project, workspace, files, notices), files);
}

/** One graph after another, for each group of files that nothing joins to the rest. That takes less memory. */
export async function* callGraphsOf(
  project: Project,
  files: readonly ScannedFile[],
  notices: Notice[],
): AsyncGenerator<CallGraph> {
  const modules = await graphOf(project, project.workspace, files, notices);
  const { islandsOf } = await import('../functions/islands.ts');
  for (const island of islandsOf(modules, files)) yield await link(project, modules, island);
}

async function link(project: Project, modules: ModuleGraph, files: readonly ScannedFile[]): Promise<CallGraph> {
  const { linkCalls, unitOf } = await import('../functions/call-graph.ts');
  const units = files.flatMap((file) => {
    const { path, functions } = file;
    // The text is as large as the facts, and is not needed again.
    file.functions = undefined;
    return functions ? unitOf(path, unpackFacts(functions)) : [];
  });
  await breathe(project.options.signal);
  return linkCalls(modules, units);
}

export async function exceptionsOf({ settings }: Project, graph: CallGraph): Promise<Exceptions> {
  const loaded = await import('../functions/exceptions.ts');
  return new loaded.Exceptions(graph, new Map(settings.configs.flatMap(({ raises }) => [...raises])));
}

interface FunctionWork {
  findsDead: boolean;
  /** The `function` and `escapes` rules, each with the files in its scope. */
  detectors: readonly (readonly [Rule<ProjectDetector>, readonly string[]])[];
  /** The rules with `reached_from`, each with all its matches. */
  matches: ReadonlyMap<Rule, readonly Violation[]>;
}

export async function checkFunctions(
  project: Project,
  workspace: Workspace,
  files: readonly ScannedFile[],
  work: FunctionWork,
): Promise<{ violations: Violation[]; notices: Notice[] }> {
  const [{ deadFunction }, { detectEscapes, detectFunctions, keepReached }, { inWordsOf }] = await Promise.all([
    import('../checks/dead-function.ts'),
    import('../checks/functions.ts'),
    import('../checks/run.ts'),
  ]);
  const notices: Notice[] = [];
  const graph = await callGraphOf(project, workspace, files, notices);
  const exceptions = work.detectors.some(([{ detector }]) => detector.type === 'escapes')
    ? await exceptionsOf(project, graph)
    : undefined;
  const detected = work.detectors.flatMap(([rule, inScope]) =>
    inWordsOf(
      rule,
      exceptions && rule.detector.type === 'escapes'
        ? detectEscapes(rule as Rule<EscapesDetector>, inScope, graph, exceptions, notices)
        : detectFunctions(rule as Rule<FunctionDetector>, inScope, graph),
    ),
  );
  const reached = [...work.matches].flatMap(([rule, matches]) => keepReached(rule, matches, graph, notices));
  return { violations: [...(work.findsDead ? deadFunction(graph) : []), ...detected, ...reached], notices };
}
