import { ForgeError } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';
import { groupBy } from '../support/collections.ts';
import { compareText, didYouMean } from '../support/text.ts';
import type { CallGraph, Edge } from './call-graph.ts';
import type { FunctionFact } from './facts.ts';
import type { Routine, Unit } from './link/things.ts';

/** The edges that `forge calls` lists. A function that is handed over has one, unless the way to its call is known. */
export function listedEdges({ edges }: CallGraph): Edge[] {
  const listed = edges.filter(({ bond, isTraced }) => bond !== 'named' && (bond !== 'handed' || !isTraced));
  return listed.sort(
    (a, b) => compareText(a.from.unit.path, b.from.unit.path) || a.line - b.line || a.column - b.column,
  );
}

/**
 * The edges along which one function leads to another. A callback counts for the function that hands it over, and
 * not for the helper that calls it, which other callers give other callbacks.
 */
export function leadingEdges({ edges }: CallGraph): Edge[] {
  return edges.filter(({ bond }) => bond !== 'passed');
}

/** For each function that can be reached, the edge by which it is reached soonest. The starts have none. */
export function reach(
  starts: readonly Routine[],
  edges: readonly Edge[],
  direction: 'up' | 'down',
  depth = Infinity,
): Map<Routine, Edge | undefined> {
  const [near, far] = direction === 'down' ? (['from', 'to'] as const) : (['to', 'from'] as const);
  const next = groupBy(edges, (edge) => edge[near]);
  const reached = new Map<Routine, Edge | undefined>(starts.map((start) => [start, undefined]));
  for (let [level, wave] = [0, starts]; level < depth && wave.length > 0; level++) {
    wave = wave.flatMap((routine) =>
      (next.get(routine) ?? []).flatMap((edge) =>
        !reached.has(edge[far]) && reached.set(edge[far], edge) ? edge[far] : [],
      ),
    );
  }
  return reached;
}

/** The way from a start to a function that `reach` has found downwards. */
export function wayTo(routine: Routine, reached: ReadonlyMap<Routine, Edge | undefined>): Edge[] {
  const way: Edge[] = [];
  for (let edge = reached.get(routine); edge; edge = reached.get(edge.from)) way.push(edge);
  return way.reverse();
}

export function shortestPaths(from: Routine, to: Routine, edges: readonly Edge[]): Routine[][] {
  const reached = reach([from], edges, 'down');
  const callers = groupBy(edges, (edge) => edge.to);
  const distance = (routine: Routine): number => (reached.has(routine) ? wayTo(routine, reached).length : Infinity);
  let paths = reached.has(to) ? [[to]] : [];
  for (let left = distance(to); left > 0 && paths.length > 0; left--) {
    const before = (routine: Routine): Routine[] =>
      [...new Set(callers.get(routine)?.map((edge) => edge.from))].filter((each) => distance(each) === left - 1);
    paths = paths
      .flatMap((path) => before(path[0] as Routine).map((caller) => [caller, ...path]))
      .slice(0, LIMITS.callPaths);
  }
  return paths;
}

/** The function with this id, or the only one with this name. */
export function findRoutine({ routines }: CallGraph, symbol: string): Routine {
  const cut = /^#|\.#/.test(symbol) && !/\.\w+#/.test(symbol) ? -1 : symbol.search(/(?<!\.)#/);
  const [file, name] = [symbol.slice(0, Math.max(cut, 0)), symbol.slice(cut + 1)];
  const inFile = routines.filter(({ unit }) => !file || unit.path === file || unit.path.endsWith(`/${file}`));
  const exact = routines.filter(({ id }) => id === symbol);
  const whole = inFile.filter((routine) => routine.fact.name === name || routine.name === name);
  const found =
    exact.length > 0
      ? exact
      : file && whole.length > 0
        ? whole
        : inFile.filter((routine) => whole.includes(routine) || routine.fact.name.endsWith(`.${name}`));
  if (found.length === 1) return found[0] as Routine;
  if (found.length === 0) {
    const names = new Set(inFile.flatMap((routine) => [routine.name, routine.name.split('.').at(-1) ?? '']));
    const where = file ? (inFile.length > 0 ? ` in ${file}` : `, as ${file} is no source file of the project`) : '';
    throw new ForgeError(
      `No function is called "${name}"${where}.${didYouMean(name, names)}`,
      'Name it as path#name, or by its name alone.',
    );
  }
  const ids = found
    .slice(0, 30)
    .map(({ id }) => `\n  ${id}`)
    .join('');
  throw new ForgeError(
    `${found.length} functions are called "${name}". Name one by its id:${ids}${found.length > 30 ? '\n  …' : ''}`,
    '',
  );
}

/** The innermost function at a place. */
export function routineAt({ functions }: Unit, line: number, column: number): Routine {
  const around = functions.filter(({ fact }) => isAround(fact, line, column));
  return around.reduce(
    (inner, routine) =>
      routine.fact.line > inner.fact.line ||
      (routine.fact.line === inner.fact.line && routine.fact.column >= inner.fact.column)
        ? routine
        : inner,
    functions[0] as Routine,
  );
}

function isAround(fact: FunctionFact, line: number, column: number): boolean {
  return (
    (line > fact.line || (line === fact.line && column >= fact.column)) &&
    (line < fact.endLine || (line === fact.endLine && column < fact.endColumn))
  );
}

export function isTestCode({ modules }: CallGraph, { unit, entry, name }: Routine): boolean {
  return (
    entry?.kind === 'test' ||
    modules.modules.get(unit.path)?.system.isTest(unit.path) === true ||
    (unit.family === 'rust' && name.startsWith('tests.'))
  );
}

export interface FunctionImpact {
  /** The functions that call it, or use it as a value. */
  direct: string[];
  transitive: string[];
  /** The files of the tests that reach it. */
  tests: string[];
}

export function impactOfRoutines(graph: CallGraph, changed: readonly Routine[]): FunctionImpact {
  const reached = [...reach(changed, leadingEdges(graph), 'up')].flatMap(([, edge]) => edge ?? []);
  const ids = (isDirect: boolean): string[] =>
    reached
      .filter(({ to }) => changed.includes(to) === isDirect)
      .map(({ from }) => from.id)
      .sort(compareText);
  const tests = reached.filter(({ from }) => isTestCode(graph, from)).map(({ from }) => from.unit.path);
  return { direct: ids(true), transitive: ids(false), tests: [...new Set(tests)].sort(compareText) };
}
