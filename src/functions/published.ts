import type { CallGraph } from './call-graph.ts';
import { Trait } from './facts.ts';
import { lineageOf, ownMembers } from './link/classes.ts';
import type { Routine, Thing, Unit, Value, Written } from './link/things.ts';
import { alone, has } from './link/things.ts';
import { ANY_KEY } from './terms.ts';

/** The functions that a file exports, with the public methods of the classes that it does. */
export function exportedRoutines({ evaluator }: CallGraph, starts: readonly Written[], isDeep: boolean): Set<Routine> {
  const found = new Set<Routine>();
  const things = new Set<Thing>();
  const add = (value: Value): void => {
    for (const thing of value) things.add(thing.sure ?? thing);
  };
  for (const [unit, term] of starts) add(evaluator.concrete(unit, term));
  for (const thing of things) {
    if (thing.kind === 'function') {
      if (!has(thing, Trait.private) || thing.fact.owner === undefined) found.add(thing);
      if (isDeep) add(evaluator.concrete(thing.unit, thing.fact.result));
    } else if (thing.kind === 'wrapped') add(alone(thing.inner));
    else if (thing.kind === 'instance') add(alone(thing.type));
    else if (thing.kind === 'object' || thing.kind === 'list') add(evaluator.memberOf(thing, ANY_KEY));
    else if (thing.kind === 'module' && isDeep) {
      for (const unit of thing.units)
        for (const term of [...unit.exports().values()].flat()) add(evaluator.concrete(unit, term));
    } else if (thing.kind === 'class') {
      for (const type of isDeep ? [...lineageOf(thing, evaluator), ...(thing.heirs ?? [])] : [thing]) {
        for (const [unit, term] of type.kind === 'class' ? [...ownMembers(type).values()].flat() : []) {
          add(evaluator.evaluate(unit, term).filter(({ kind }) => isDeep || kind === 'function' || kind === 'wrapped'));
        }
      }
    }
  }
  return found;
}

function exportsOfUnit(unit: Unit): Written[] {
  return [...unit.exports().values()].flat().map((term) => [unit, term]);
}

/** Those that the language makes public: by `export`, by `pub`, by a capital, or by a name without an underscore. */
export function publicRoutines(graph: CallGraph, unit: Unit): Routine[] {
  if (unit.family !== 'javascript') return unit.functions.filter((routine) => has(routine, Trait.public));
  return [...exportedRoutines(graph, exportsOfUnit(unit), false)].filter(
    (routine) => routine.unit === unit && !routine.name.endsWith('.constructor'),
  );
}
