import { ensure } from '../../support/collections.ts';
import type { FunctionFacts } from '../facts.ts';
import { isCall, sitesOf } from '../facts.ts';
import { ANY_KEY } from '../terms.ts';
import { calleesOf, codeOf, shiftOf } from './calls.ts';
import { ownMembers } from './classes.ts';
import type { Evaluator } from './evaluator.ts';
import type { Routine, Thing, Unit } from './things.ts';
import { each, instanceOf } from './things.ts';

const MOST_ROUNDS = 8;

const MOST_CALLERS = 40;

/** Tells functions what they are passed, and objects what is put into them, until that teaches nothing more. */
export function settle(units: readonly Unit[], evaluator: Evaluator): void {
  let hasGrown = true;
  const pass = (unit: Unit, call: number): void => {
    const entries = unit.terms.right(call);
    for (const found of each(calleesOf(evaluator, unit, call), (callee) => codeOf(evaluator, callee))) {
      const target = (found.sure ?? found) as Routine;
      target.callers ??= [];
      if (
        target.callers.length >= MOST_CALLERS ||
        target.callers.some((known) => known[0] === unit && known[1] === entries)
      )
        continue;
      target.callers.push([unit, entries, shiftOf(evaluator, unit, call, target)]);
      hasGrown = true;
    }
  };
  const fill = (unit: Unit, number: number): void => {
    hasGrown = store(unit, unit.facts.stores[number] as Store, evaluator) || hasGrown;
  };
  // A store is listed as a negative number, and a call as its term.
  let pending = units.map((unit) => {
    const calls = sitesOf(unit.facts)
      .filter((binding) => isCall(binding) && unit.terms.right(binding.term))
      .map(({ term }) => term);
    return { unit, tasks: [...unit.facts.stores.map((_, at) => -1 - at), ...new Set(calls)] };
  });
  for (let round = 0; hasGrown && round < MOST_ROUNDS; round++) {
    hasGrown = false;
    evaluator.nextRound();
    pending = pending.map(({ unit, tasks }) => ({
      unit,
      tasks: tasks.filter((task) => evaluator.isOpenAfter(() => (task > 0 ? pass(unit, task) : fill(unit, -1 - task)))),
    }));
  }
  evaluator.nextRound();
}

type Store = FunctionFacts['stores'][number];

/** Returns whether that is news. */
export function store(unit: Unit, [owner, key, value, replaces]: Store, evaluator: Evaluator): boolean {
  const entriesOf = (source: Thing): { name: string; home: Unit; term: number }[] => {
    if (source.kind === 'object')
      return source.unit.terms.entries(source.term).map(([name, term]) => ({ name, home: source.unit, term }));
    // A prototype as the source gives the methods of its class.
    const members = source.kind === 'instance' && source.type.kind === 'class' ? [...ownMembers(source.type)] : [];
    return members.flatMap(([name, written]) => written.map(([home, term]) => ({ name, home, term })));
  };
  const merged = key === '' ? evaluator.concrete(unit, value).flatMap(entriesOf) : [];
  let isNews = false;
  for (const found of evaluator.concrete(unit, owner)) {
    const thing = found.sure ?? found;
    if (!/^(?:instance|class|function|object)$/.test(thing.kind)) continue;
    const holder = thing.kind === 'instance' ? instanceOf(thing.type, false) : thing;
    for (const { name, home, term } of key === '' ? merged : [{ name: key, home: unit, term: value }]) {
      holder.stored ??= new Map();
      const known = ensure(holder.stored, name, () => []);
      if (known.length >= MOST_CALLERS || known.some((each) => each[0] === home && each[1] === term)) continue;
      known.push([home, term]);
      if (replaces && holder.kind === 'object' && name !== ANY_KEY)
        holder.replaced = new Set(holder.replaced).add(name);
      isNews = true;
    }
  }
  return isNews;
}
