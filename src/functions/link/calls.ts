import { Trait } from '../facts.ts';
import { ANY_KEY, Op } from '../terms.ts';
import { inherited, lineageOf } from './classes.ts';
import type { Resolver, Routine, Thing, Unit, Value, Written } from './things.ts';
import { alone, each, guessed, has, NOTHING, objectOf, union } from './things.ts';

const CALLS_ITS_OWNER = new Set(['call', 'apply', 'delay', 'apply_async']);
/** Functions of libraries that give back what they are given, as far as calls are concerned. */
const PASSES_FIRST =
  /(?:^|\.)(?:useCallback|memo|forwardRef|freeze|assign|resolve|partial|staticmethod|classmethod|Some|Ok|HandlerFunc|iter|list|sorted|reversed|(?:Box|Rc|Arc)\.new)$/;

/** Methods that give their object again, and those that give an element of it. */
const KEEPS =
  /^(?:filter|slice|concat|sort|toSorted|reverse|toReversed|values|copy|iter|iter_mut|into_iter|clone|cloned|unwrap|expect|as_ref|as_mut|borrow|borrow_mut|to_owned|map_err|context|ok_or|ok_or_else|ok)$/;

const PICKS = /^(?:find|findLast|at|pop|shift|get|get_mut|first|last|next)$/;

/** The terms that a call gives to one parameter. */
export function argumentsAt(
  { fact }: Routine,
  position: number,
  { terms }: Unit,
  entries: number,
  shift: number,
): number[] {
  const name = fact.parameters[position] ?? '';
  if (name.startsWith('*'))
    return terms.entries(entries).flatMap(([key, term]) => (Number(key) >= position + shift ? term : []));
  const term = terms.entryAt(entries, String(position + shift)) || (name ? terms.entryAt(entries, name) : 0);
  return term ? [term] : [];
}

/** What a call runs: functions, classes, and things of libraries. */
export function calleesOf(resolver: Resolver, unit: Unit, call: number): Value {
  const { terms } = unit;
  const callee = terms.left(call);
  const method = terms.op(callee) === Op.get ? terms.string(terms.right(callee)) : '';
  const own = CALLS_ITS_OWNER.has(method)
    ? resolver.concrete(unit, terms.left(callee)).filter((thing) => (thing.sure ?? thing).kind === 'function')
    : NOTHING;
  if (own.length > 0) return /^(?:call|apply)$/.test(method) ? own : guessed(own);
  const callees = resolver.concrete(unit, callee);
  if (callees.length === 0 || (callees.length === 1 && callees[0]?.kind === 'function')) return callees;
  return each(callees, (thing) => {
    if (thing.kind === 'module') return resolver.filled(resolver.memberOf(thing, '=').filter((each) => each !== thing));
    return thing.kind === 'instance' && unit.family === 'python' ? resolver.memberOf(thing, '__call__') : alone(thing);
  });
}

/** The function that runs for a thing that is called. */
export function codeOf(resolver: Resolver, callee: Thing): Value {
  if (callee.kind === 'function') return alone(callee);
  const type = callee.kind === 'super' ? callee.type : callee;
  if (type.kind !== 'class') return NOTHING;
  const lineage = lineageOf(type, resolver).slice(callee === type ? 0 : 1);
  return (
    inherited(lineage, type.unit.family === 'python' ? '__init__' : 'constructor', resolver)?.filter(
      ({ kind }) => kind === 'function',
    ) ?? NOTHING
  );
}

/** Whether a call gives a method its object as an argument, as in `Base.run(self)`. */
export function shiftOf(resolver: Resolver, unit: Unit, call: number, target: Routine): number {
  const { terms } = unit;
  const callee = terms.left(call);
  if (terms.op(callee) !== Op.get) return 0;
  if (terms.string(terms.right(callee)) === 'call') return Number(!target.name.endsWith('call'));
  return Number(has(target, Trait.takesSelf) && resolver.evaluate(unit, terms.left(callee))[0]?.kind === 'class');
}

export function resultOf(resolver: Resolver, unit: Unit, call: number): Value {
  const { terms } = unit;
  const [callee, entries] = [terms.left(call), terms.right(call)];
  const first = (): Value => resolver.evaluate(unit, terms.entryAt(entries, '0'));
  const callees = calleesOf(resolver, unit, call);
  const result = each(callees, (thing) => {
    if (thing.kind === 'class' && entries)
      return [{ kind: 'instance', type: thing, isExact: true, given: [unit, entries] }];
    if (thing.kind === 'class' || (thing.kind === 'function' && terms.op(call) === Op.new))
      return objectOf(resolver, thing, true);
    if (thing.kind === 'signature') return thing.result ? resolver.evaluate(...thing.result) : NOTHING;
    if (thing.kind === 'outside') {
      if (/(?:^|\.)useMemo$/.test(thing.name))
        return each(first(), (maker) =>
          maker.kind === 'function' ? resolver.concrete(maker.unit, maker.fact.result) : NOTHING,
        );
      const passed = PASSES_FIRST.test(thing.name) ? first() : NOTHING;
      return passed.length > 0 ? passed : resolver.outside(`${thing.name}()`);
    }
    if (thing.kind !== 'function') return NOTHING;
    // What a function returns of its parameters is what this very call passes.
    return each(resolver.evaluate(thing.unit, thing.fact.result), (returned) => {
      if (returned.kind !== 'parameter' || returned.owner !== thing) return alone(returned);
      return argumentFor(resolver, returned, [unit, entries], shiftOf(resolver, unit, call, thing));
    });
  });
  if (terms.op(callee) !== Op.get || callees.some(({ kind }) => kind === 'function' || kind === 'signature'))
    return result;
  const method = terms.string(terms.right(callee));
  if (method !== 'bind' && !KEEPS.test(method) && !PICKS.test(method)) return result;
  const kept = each(resolver.concrete(unit, terms.left(callee)), (owner) => {
    const isCollection = owner.kind === 'list' || owner.kind === 'object';
    if (PICKS.test(method)) return isCollection ? resolver.memberOf(owner, ANY_KEY) : NOTHING;
    if (owner.kind === 'object' && /^(?:filter|slice|concat|sort|toSorted|reverse|toReversed|values)$/.test(method))
      return [{ kind: 'slice', elements: [resolver.memberOf(owner, ANY_KEY)], isShuffled: true }];
    return (method === 'bind' ? owner.kind === 'function' : isCollection || unit.family === 'rust')
      ? alone(owner)
      : NOTHING;
  });
  return kept.length > 0 ? kept : result;
}
export function argumentFor(
  resolver: Resolver,
  { owner, position }: Thing & { kind: 'parameter' },
  [unit, entries]: Written,
  shift: number,
): Value {
  return argumentsAt(owner, position, unit, entries, shift).reduce(
    (all, term) => union(all, resolver.evaluate(unit, term)),
    NOTHING,
  );
}
