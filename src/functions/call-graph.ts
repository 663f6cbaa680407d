import type { ModuleGraph } from '../graph/graph.ts';
import { LIMITS } from '../model/limits.ts';
import type { Family } from '../modules/families.ts';
import { familyOf } from '../modules/families.ts';
import { groupBy, lazy } from '../support/collections.ts';
import type { FunctionFacts, Site } from './facts.ts';
import { isCall, sitesOf, Trait, Use } from './facts.ts';
import { calleesOf, codeOf } from './link/calls.ts';
import { arrangeClasses } from './link/classes.ts';
import { markEntries } from './link/entries.ts';
import { Evaluator } from './link/evaluator.ts';
import { settle, store } from './link/settle.ts';
import type { Routine, Unit, Value } from './link/things.ts';
import { alone, each, has, NOTHING } from './link/things.ts';
import type { Operation } from './terms.ts';
import { Op, Terms } from './terms.ts';

/**
 * `sure`: the call runs that function. `possible`: it may, as an override or as one of several. `passed`: the function
 * calls a parameter that some caller gives this value. `handed`: it is an argument of a call here. `named`: it is
 * used as a value in some other way.
 */
type Bond = 'sure' | 'possible' | 'passed' | 'handed' | 'named';

export interface Edge extends Pick<Site, 'use' | 'guard' | 'line' | 'column'> {
  from: Routine;
  to: Routine;
  bond: Bond;
  /** It is handed to a function of the project, whose own edges show what becomes of it. */
  isTraced?: boolean;
}

export interface CallGraph {
  modules: ModuleGraph;
  units: ReadonlyMap<string, Unit>;
  /** In the order of their files and lines. */
  routines: readonly Routine[];
  edges: readonly Edge[];
  /** The number of calls that lead neither to a function of the project nor to a library. */
  unresolved: number;
  evaluator: Evaluator;
}

export function unitOf(path: string, facts: FunctionFacts): Unit {
  const terms = new Terms(facts.cells, facts.strings);
  const exports = lazy(
    () =>
      new Map(
        [...groupBy(terms.entries(facts.exports), ([key]) => key)].map(([key, entries]) => [
          key,
          entries.map(([, term]) => term),
        ]),
      ),
  );
  const unit: Unit = {
    path,
    family: familyOf(path) as Family,
    facts,
    terms,
    functions: [],
    classes: [],
    settled: new Array(terms.count),
    open: new Array(terms.count),
    exports,
  };
  unit.classes = facts.classes.map((fact) => ({ kind: 'class', unit, fact }));
  unit.functions = facts.functions.map((fact) => ({ kind: 'function', id: '', name: '', unit, fact }));
  const counts = new Map<string, number>();
  for (const routine of inOrder(unit)) {
    const { name } = routine.fact;
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    routine.name = count > 1 ? `${name}~${count}` : name;
    routine.id = `${path}#${routine.name}`;
  }
  return unit;
}

/** A function that was named and never reached has no place, and is left out. */
export function inOrder({ functions }: Unit): Routine[] {
  return functions
    .filter(({ fact }) => fact.line > 0)
    .sort((a, b) => a.fact.line - b.fact.line || a.fact.column - b.fact.column);
}

export function linkCalls(modules: ModuleGraph, list: readonly Unit[]): CallGraph {
  const units = new Map(list.map((unit) => [unit.path, unit]));
  const evaluator = new Evaluator(modules, units);
  arrangeClasses(list, evaluator);
  for (const unit of list) for (const each of unit.facts.stores) store(unit, each, evaluator);
  // What was worked out before each class had its methods and heirs may lack them.
  for (const unit of list)
    for (let term = 0; term < unit.terms.count; term++)
      if (!isStable(unit.terms.op(term))) unit.settled[term] = undefined;
  settle(list, evaluator);
  const edges: Edge[] = [];
  let unresolved = 0;
  for (const unit of list) {
    unresolved += unit.facts.unknownCalls;
    const sites = sitesOf(unit.facts);
    const traced = tracedTerms(unit, sites, evaluator);
    for (const site of sites) {
      if (!addEdges(unit, site, evaluator, edges, traced.has(site.term * unit.functions.length + site.from)))
        unresolved++;
    }
  }
  markEntries(list, modules.modules, evaluator);
  return { modules, units, routines: list.flatMap(inOrder), edges, unresolved, evaluator };
}

function isStable(op: Operation): boolean {
  return op === Op.module || op === Op.object || op === Op.list || op === Op.parameter;
}

/** The terms that each function of a unit gives to functions of the project that keep track of their callers. */
function tracedTerms(unit: Unit, sites: readonly Site[], evaluator: Evaluator): Set<number> {
  const traced = new Set<number>();
  for (const site of sites) {
    const entries = isCall(site) ? unit.terms.right(site.term) : 0;
    const [found] = entries ? each(calleesOf(evaluator, unit, site.term), (callee) => codeOf(evaluator, callee)) : [];
    const target = found?.sure ?? found;
    if (target?.kind !== 'function' || (target.callers?.length ?? 0) > LIMITS.passedValues) continue;
    const valuesIn = (list: number): number[] => unit.terms.entries(list).map(([, term]) => term);
    // Named options count as arguments too.
    const given = valuesIn(entries).flatMap((term) =>
      unit.terms.op(term) === Op.object ? valuesIn(unit.terms.left(term)) : term,
    );
    for (const term of given) traced.add(term * unit.functions.length + site.from);
  }
  return traced;
}

/** Returns false for a call of which it is not known where it leads. */
function addEdges(unit: Unit, site: Site, evaluator: Evaluator, edges: Edge[], isTraced: boolean): boolean {
  const { terms } = unit;
  const { use, guard, line, column, term } = site;
  const from = unit.functions[site.from] as Routine;
  const add = (value: Value, bondOf: (isGuess: boolean, to: Routine) => Bond): void => {
    for (const thing of value) {
      const to = thing.sure ?? thing;
      if (to.kind === 'function' && to.id)
        edges.push({ from, to, bond: bondOf(!!thing.sure, to), isTraced, use, guard, line, column });
      else if (to.kind === 'wrapped') edges.push({ from, to: to.inner, bond: 'named', use, guard, line, column });
    }
  };
  if (isCall(site)) {
    const callees = calleesOf(evaluator, unit, term);
    const code = each(callees, (callee) => (callee.kind === 'wrapped' ? alone(callee) : codeOf(evaluator, callee)));
    const isOne =
      callees.filter(({ sure, kind }) => !sure && kind !== 'wrapped' && kind !== 'signature' && kind !== 'outside')
        .length === 1 || code.length === 1;
    const isPassed = evaluator
      .evaluate(unit, terms.left(term))
      .some((thing) => (thing.sure ?? thing).kind === 'parameter');
    add(code, (isGuess) => (isGuess && isPassed ? 'passed' : isGuess || !isOne ? 'possible' : 'sure'));
    return callees.length > 0;
  }
  if (use === Use.iterate) add(evaluator.iteration(evaluator.concrete(unit, term)), () => 'possible');
  // Python makes an object of a class that is raised.
  else if (use === Use.raise)
    add(
      each(evaluator.evaluate(unit, term), (type) =>
        type.kind === 'class' && unit.family === 'python' ? codeOf(evaluator, type) : NOTHING,
      ),
      () => 'sure',
    );
  else {
    const value = terms.op(term) === Op.get ? evaluator.member(unit, term) : evaluator.evaluate(unit, term);
    add(value, (_, to) =>
      has(to, Trait.getter) && terms.op(term) === Op.get ? 'possible' : use === Use.refer ? 'named' : 'handed',
    );
    // A function that hands its own parameter to a library has that called.
    if (use !== Use.refer && !isTraced && value.some(({ kind }) => kind === 'parameter'))
      add(
        evaluator.concrete(unit, term).filter((thing) => !value.includes(thing)),
        () => 'passed',
      );
  }
  return true;
}
