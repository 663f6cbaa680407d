import { resolve } from 'node:path';
import type { CallGraph, Edge } from '../functions/call-graph.ts';
import { isCall, Trait, Use } from '../functions/facts.ts';
import type { Routine } from '../functions/link/things.ts';
import { has } from '../functions/link/things.ts';
import type { FunctionImpact } from '../functions/queries.ts';
import {
  findRoutine,
  impactOfRoutines,
  leadingEdges,
  listedEdges,
  reach,
  shortestPaths,
} from '../functions/queries.ts';
import type { CallsAnswer, ListedCall, ListedFunction } from '../model/calls.ts';
import type { Notice } from '../model/report.ts';
import type { Project } from '../pipeline/project.ts';
import { relativePath } from '../support/files.ts';
import { compareText } from '../support/text.ts';
import { loadCallGraph, loadCallGraphs } from './load-graph.ts';
export interface CallsQuestion {
  symbol?: string;
  direction?: 'up' | 'down';
  depth?: number;
  to?: string;
  entries?: boolean;
}

export function listedFunction({ id, unit, name, fact, entry }: Routine): ListedFunction {
  return { id, file: unit.path, name, line: fact.line, endLine: fact.endLine, entry };
}

/** A path in a symbol may start at the working directory. */
export function routineNamed(project: Project, graph: CallGraph, written: string): Routine {
  // Lists print a line after each id.
  const symbol = written.replace(/:\d+$/, '');
  const cut = symbol.search(/(?<=\.\w+)#/);
  const fromHere = cut > 0 ? relativePath(project.root, resolve(project.cwd, symbol.slice(0, cut))) : '';
  return findRoutine(graph, graph.units.has(fromHere) ? fromHere + symbol.slice(cut) : symbol);
}

export async function listCalls(
  project: Project,
  { symbol, direction = 'down', depth, to, entries }: CallsQuestion,
): Promise<CallsAnswer> {
  if (symbol === undefined) return listAll(project, entries ?? false);
  const { graph, notices } = await loadCallGraph(project);
  const answer = (routines: readonly Routine[], edges: readonly Edge[], more: Partial<CallsAnswer>): CallsAnswer => ({
    version: 1,
    ...more,
    functions: routines.map(listedFunction),
    calls: listedCalls(edges),
    unresolved: graph.unresolved,
    notices,
  });
  const edges = listedEdges(graph);
  const root = routineNamed(project, graph, symbol);
  if (to !== undefined) {
    const leading = leadingEdges(graph).filter((edge) => edge.bond !== 'named' || isCall(edge));
    const paths = shortestPaths(root, routineNamed(project, graph, to), [
      ...leading,
      ...edges.filter(({ bond, from }) => bond === 'passed' && from === root),
    ]);
    const isOnPath = (edge: Edge): boolean =>
      paths.some((path) => path.includes(edge.from) && path[path.indexOf(edge.from) + 1] === edge.to);
    return answer([...new Set(paths.flat())], graph.edges.filter(isOnPath), {
      root: root.id,
      paths: paths.map((path) => path.map(({ id }) => id)),
    });
  }
  const inner = reach([root], edges, direction, (depth ?? Infinity) - 1);
  const shown = depth === 0 ? [] : edges.filter((edge) => inner.has(direction === 'down' ? edge.from : edge.to));
  return answer([...reach([root], shown, direction).keys()], shown, { root: root.id });
}

async function listAll(project: Project, onlyEntries: boolean): Promise<CallsAnswer> {
  const { graphs, notices } = await loadCallGraphs(project);
  const answer: CallsAnswer = { version: 1, functions: [], calls: [], unresolved: 0, notices };
  for await (const graph of graphs) {
    for (const routine of graph.routines)
      if (routine.entry || !onlyEntries) answer.functions.push(listedFunction(routine));
    // The id of a callback for `map` and its kin says whose part it is, and only a tree needs an edge to hang it on.
    const edges = onlyEntries
      ? []
      : listedEdges(graph).filter(({ use, to }) => use !== Use.handNow || has(to, Trait.named));
    for (const call of listedCalls(edges)) answer.calls.push(call);
    answer.unresolved += graph.unresolved;
  }
  for (const list of [answer.functions, answer.calls]) list.sort((a, b) => compareText(a.file, b.file));
  return answer;
}

function listedCalls(edges: readonly Edge[]): ListedCall[] {
  return edges
    .filter((edge, at) => !isRepeat(edge, edges[at - 1]))
    .map(({ from, to, line, bond }) => ({
      from: from.id,
      to: to.id,
      file: from.unit.path,
      line,
      possible: bond === 'sure' ? undefined : true,
    }));
}

function isRepeat(edge: Edge, before: Edge | undefined): boolean {
  return before?.from === edge.from && before.to === edge.to && before.line === edge.line && before.bond === edge.bond;
}

export async function impactOfSymbols(
  project: Project,
  symbols: readonly string[],
): Promise<FunctionImpact & { notices: Notice[] }> {
  const { graph, notices } = await loadCallGraph(project);
  return {
    ...impactOfRoutines(
      graph,
      symbols.map((symbol) => routineNamed(project, graph, symbol)),
    ),
    notices,
  };
}
