import type { ModuleGraph } from '../../graph/graph.ts';
import { LIMITS } from '../../model/limits.ts';
import { ensure } from '../../support/collections.ts';
import { Trait } from '../facts.ts';
import { ANY_KEY, Op, SOME_KEY } from '../terms.ts';
import { inherited, lineageOf, overridesOf } from './classes.ts';
import { Namespaces } from './namespaces.ts';
import type { Class, Instance, Resolver, Routine, Thing, Unit, Value, Written } from './things.ts';
import { alone, each, guessed, has, instanceOf, NOTHING, union } from './things.ts';

/** Functions of libraries that give back what they are given, as far as calls are concerned. */
const PASSES_FIRST =
  /(?:^|\.)(?:useCallback|memo|forwardRef|freeze|assign|resolve|partial|staticmethod|classmethod|Some|Ok|HandlerFunc|iter|list|sorted|reversed|(?:Box|Rc|Arc)\.new)$/;
/** Methods that give their object again, and those that give an element of it. */
const KEEPS =
  /^(?:filter|slice|concat|sort|toSorted|reverse|toReversed|values|copy|iter|iter_mut|into_iter|clone|cloned|unwrap|expect|as_ref|as_mut|borrow|borrow_mut|to_owned|map_err|context|ok_or|ok_or_else|ok)$/;
const PICKS = /^(?:find|findLast|at|pop|shift|get|get_mut|first|last|next)$/;
const DEEPEST = 150;

/** Works out what the terms of a project stand for. */
export class Evaluator implements Resolver {
  readonly #namespaces: Namespaces;
  readonly #outside = new Map<string, Value>();
  /** The values that hold for this round only. Undefined while one is being worked out. */
  #open = new Map<Unit, Map<number, Value | undefined>>();
  #passed = new Map<Thing, Value>();
  readonly #spreading = new Set<Thing>();
  #isOpen = false;
  #depth = 0;

  constructor(graph: ModuleGraph, units: ReadonlyMap<string, Unit>) {
    this.#namespaces = new Namespaces(graph, units, this);
  }

  nextRound(): void {
    this.#open = new Map();
    this.#passed = new Map();
  }

  leaveOpen(): void {
    this.#isOpen = true;
  }

  /** Does some work, and tells whether a later round may give it other values. */
  isOpenAfter(work: () => void): boolean {
    this.#isOpen = false;
    work();
    return this.#isOpen;
  }

  outside(name: string): Value {
    return name.length > 120 ? NOTHING : ensure(this.#outside, name, () => [{ kind: 'outside', name }]);
  }

  evaluate(unit: Unit, term: number): Value {
    const settled = term === 0 ? NOTHING : unit.settled[term];
    if (settled) return settled;
    const open = ensure(this.#open, unit, () => new Map());
    if (open.has(term) || this.#depth > DEEPEST) {
      this.#isOpen = true;
      return open.get(term) ?? NOTHING;
    }
    const wasOpen = this.#isOpen;
    this.#isOpen = false;
    this.#depth++;
    open.set(term, undefined);
    const value = this.#workOut(unit, term);
    this.#depth--;
    if (this.#isOpen) open.set(term, value);
    else {
      open.delete(term);
      unit.settled[term] = value;
    }
    this.#isOpen ||= wasOpen;
    return value;
  }

  concrete(unit: Unit, term: number): Value {
    return this.#filled(this.evaluate(unit, term));
  }

  #filled(value: Value): Value {
    if (!value.some((thing) => (thing.sure ?? thing).kind === 'parameter')) return value;
    return each(value, (thing) => (thing.kind === 'parameter' ? this.#passedTo(thing) : alone(thing)));
  }

  #passedTo(parameter: Thing & { kind: 'parameter' }): Value {
    const { owner, position } = parameter;
    this.#isOpen = true;
    const known = this.#passed.get(parameter);
    if (known || this.#depth > DEEPEST) return known ?? NOTHING;
    this.#passed.set(parameter, NOTHING);
    this.#depth++;
    let all = NOTHING;
    for (const [unit, entries, shift] of owner.callers ?? []) {
      for (const term of argumentsAt(owner, position, unit, entries, shift))
        all = union(all, guessed(this.concrete(unit, term)));
    }
    this.#depth--;
    // A helper that is given everything says nothing about any of it.
    const value = all.length > LIMITS.passedValues ? NOTHING : all;
    this.#passed.set(parameter, value);
    return value;
  }

  #workOut(unit: Unit, term: number): Value {
    const { terms } = unit;
    const [left, right] = [terms.left(term), terms.right(term)];
    switch (terms.op(term)) {
      case Op.function:
        return alone(unit.functions[left] as Routine);
      case Op.class:
        return alone(unit.classes[left] as Class);
      case Op.module:
        return this.#namespaces.module(unit, terms.string(left));
      case Op.global:
        return this.#namespaces.global(unit, terms.string(left));
      case Op.parameter:
        return [{ kind: 'parameter', owner: unit.functions[left] as Routine, position: right }];
      case Op.object:
        return [{ kind: 'object', unit, term: left }];
      case Op.list:
        return [{ kind: 'list', unit, term: left }];
      case Op.get:
        return each(this.member(unit, term), (thing) =>
          thing.kind === 'function' && has(thing, Trait.getter)
            ? this.concrete(thing.unit, thing.fact.result)
            : alone(thing),
        );
      case Op.call:
      case Op.new:
        return this.#resultOf(unit, term);
      case Op.typed:
        return each(this.evaluate(unit, left), (type) => this.#instance(type, false));
      case Op.super:
        return each(this.evaluate(unit, left), (type) => (type.kind === 'class' ? [{ kind: 'super', type }] : NOTHING));
      case Op.fallback: {
        const owner = unit.functions[terms.left(left)] as Routine;
        const isLeftOut =
          owner.callers?.some(
            ([home, entries, shift]) => argumentsAt(owner, terms.right(left), home, entries, shift).length === 0,
          ) ?? true;
        this.#isOpen = true;
        return union(this.evaluate(unit, left), isLeftOut ? guessed(this.evaluate(unit, right)) : NOTHING);
      }
      case Op.guess:
        return guessed(this.evaluate(unit, left));
      case Op.both:
        return union(this.evaluate(unit, left), this.evaluate(unit, right));
      case Op.either: {
        const [a, b] = [this.evaluate(unit, left), this.evaluate(unit, right)];
        return a.length > 0 && b.length > 0 ? union(a, b) : guessed(union(a, b));
      }
      case Op.declared: {
        const declared = this.evaluate(unit, left);
        const says = (thing: Thing): boolean =>
          thing.kind === 'instance'
            ? thing.type.kind === 'class' && !thing.type.fact.isInterface
            : thing.kind === 'class' || thing.kind === 'function';
        return declared.some(says) ? declared : union(declared, this.evaluate(unit, right));
      }
      case Op.decorated: {
        // Most decorators leave a function what it is, to those who call it.
        const made = this.evaluate(unit, left).filter((thing) => thing.kind === 'function' && !has(thing, Trait.wraps));
        const inner = this.evaluate(unit, right);
        const original = inner.find(({ kind }) => kind === 'wrapped') ?? inner[0];
        if (!original || made.length === 0 || made.includes(original)) return inner;
        return [...made, original.kind === 'function' ? { kind: 'wrapped', inner: original } : original];
      }
      default:
        return NOTHING;
    }
  }

  /** The member that a `get` names, even if that is a getter. */
  member(unit: Unit, term: number): Value {
    const key = unit.terms.string(unit.terms.right(term));
    return each(this.concrete(unit, unit.terms.left(term)), (thing) => this.memberOf(thing, key));
  }

  #instance(type: Thing, isExact: boolean): Value {
    if (
      type.kind === 'class' ||
      (type.kind === 'function' && type.unit.family === 'javascript' && /(?:^|\.)[A-Z][\w$]*$/.test(type.name))
    )
      return alone(instanceOf(type, isExact));
    return type.kind === 'outside' ? this.outside(`${type.name}()`) : NOTHING;
  }

  memberOf(thing: Thing, key: string): Value {
    if (key === SOME_KEY) {
      const isWritten =
        thing.kind === 'slice' ||
        (thing.kind === 'object' && thing.unit.terms.entries(thing.term).some(([name]) => /^#\d/.test(name)));
      return isWritten || thing.kind === 'instance' ? NOTHING : this.memberOf(thing, ANY_KEY);
    }
    switch (thing.kind) {
      case 'outside':
        return key === 'default' ? alone(thing) : key === ANY_KEY ? NOTHING : this.outside(`${thing.name}.${key}`);
      case 'module':
        return key === ANY_KEY ? NOTHING : this.#namespaces.memberOf(thing, key);
      case 'list':
        if (key.includes(':')) return alone(thing);
        return /^(?:\*|-?\d+)$/.test(key) || (thing.unit.family !== 'javascript' && !/^[a-z_]+$/.test(key))
          ? this.evaluate(thing.unit, thing.term)
          : NOTHING;
      case 'slice':
        return thing.isShuffled && key !== ANY_KEY ? NOTHING : elementAt(thing.elements, key);
      case 'object':
        return this.#entryOf(thing, key);
      case 'super':
        return this.#inherited(lineageOf(thing.type, this).slice(1), key, false) ?? NOTHING;
      case 'function':
        return key === 'prototype' ? this.#instance(thing, false) : this.#stored(thing, key);
      case 'class':
        if (key === 'prototype') return this.#instance(thing, false);
        return this.#inherited(lineageOf(thing, this), key, true) ?? NOTHING;
      case 'instance':
        return key === ANY_KEY ? this.#iterated(thing).element : this.#ofInstance(thing, key);
      default:
        return NOTHING;
    }
  }

  #ofInstance({ type, isExact, given }: Instance, key: string): Value {
    if (type.kind === 'function') return this.#stored(instanceOf(type, false), key);
    const member = this.#inherited(lineageOf(type, this), key, false) ?? NOTHING;
    const [maker] = given ? this.codeOf(type) : [];
    const others = member.filter((thing) => thing.kind !== 'parameter' || thing.owner !== maker);
    this.#isOpen ||= others.length < member.length;
    // A field that the constructor fills has what this very object was made with, unless something replaces that.
    const found =
      !given || others.length > 0
        ? others
        : each(member, (thing) => (thing.kind === 'parameter' ? this.#argumentFor(thing, given, 0) : NOTHING));
    return isExact || !type.heirs || key.startsWith('#') ? found : union(found, overridesOf(type, key, this));
  }

  #argumentFor({ owner, position }: Thing & { kind: 'parameter' }, [unit, entries]: Written, shift: number): Value {
    return argumentsAt(owner, position, unit, entries, shift).reduce(
      (all, term) => union(all, this.evaluate(unit, term)),
      NOTHING,
    );
  }

  #inherited(lineage: readonly Thing[], key: string, isStatic: boolean): Value | undefined {
    const [own] = lineage;
    const patched = !isStatic && own?.kind === 'class' ? own.instances?.[0] : undefined;
    const assigned = patched?.stored?.has(key)
      ? this.#stored(patched, key).filter((thing) => (thing.sure ?? thing).kind === 'function')
      : NOTHING;
    if (
      assigned.length > 0 &&
      own?.kind === 'class' &&
      !inherited([own], key, this)?.some(({ kind }) => kind === 'function')
    )
      return guessed(assigned);
    const found = inherited(lineage, key, this, isStatic);
    if (found?.length) return found;
    for (const type of lineage) {
      const stored =
        type.kind === 'class' || type.kind === 'function'
          ? this.#stored(isStatic ? type : instanceOf(type, false), key)
          : NOTHING;
      if (stored.length > 0) return stored;
    }
    const library = found ? undefined : lineage.find(({ kind }) => kind === 'outside');
    return library?.kind === 'outside' && library.name !== '?' ? this.outside(`${library.name}().${key}`) : found;
  }

  #stored(thing: Thing, key: string): Value {
    this.#isOpen = true;
    const written = key === ANY_KEY ? [...(thing.stored?.values() ?? [])].flat() : thing.stored?.get(key);
    const value = (written ?? []).reduce((all, [unit, term]) => union(all, this.concrete(unit, term)), NOTHING);
    return key === ANY_KEY ? guessed(value) : value;
  }

  #entryOf(object: Thing & { kind: 'object' }, key: string): Value {
    const { unit, term } = object;
    const all = unit.terms.entries(term);
    const entries = all.filter(([name]) => !/^#\d/.test(name));
    const length = Number(all.find(([name]) => /^#\d/.test(name))?.[0].slice(1));
    if (length && /^-\d|:/.test(key)) {
      const byKey = new Map(entries);
      return elementAt(
        Array.from({ length: Math.min(length, 200) }, (_, at) => this.evaluate(unit, byKey.get(String(at)) ?? 0)),
        key,
      );
    }
    const stored = this.#stored(object, key);
    if (object.replaced?.has(key)) return stored;
    if (key === ANY_KEY)
      return entries.reduce(
        (found, [name, value]) => union(found, name ? guessed(this.evaluate(unit, value)) : NOTHING),
        stored,
      );
    for (const [name, value] of entries.toReversed()) {
      const found =
        name === key ? this.evaluate(unit, value) : name === '' ? this.#fromSpread(object, value, key) : NOTHING;
      if (found.length > 0) return union(found, guessed(stored));
    }
    const unplaced = /^\d+$/.test(key) ? entries.filter(([name]) => name === ANY_KEY) : [];
    return unplaced.reduce((found, [, value]) => union(found, guessed(this.evaluate(unit, value))), stored);
  }

  #fromSpread(object: Thing & { kind: 'object' }, spread: number, key: string): Value {
    // Objects can be spread into each other in a circle.
    if (this.#spreading.has(object) || this.#spreading.size > 3) return NOTHING;
    this.#spreading.add(object);
    const value = each(this.concrete(object.unit, spread), (thing) => this.memberOf(thing, key));
    this.#spreading.delete(object);
    return value;
  }

  /** The methods that a loop over something calls, and what it then gets. */
  iteration(value: Value): Value {
    return each(value, (thing) => (thing.kind === 'instance' ? this.#iterated(thing).methods : NOTHING));
  }

  #iterated(instance: Instance): { methods: Value; element: Value } {
    const isPython = instance.type.unit.family === 'python';
    const results = (methods: Value): Value =>
      each(methods, (method) =>
        method.kind === 'function' ? this.concrete(method.unit, method.fact.result) : NOTHING,
      );
    const start = this.#ofInstance(instance, isPython ? '__iter__' : 'Symbol.iterator');
    const next = each(results(start), (iterator) =>
      iterator.kind === 'list' ? NOTHING : this.memberOf(iterator, isPython ? '__next__' : 'next'),
    );
    const yielded = each(results(start), (iterator) =>
      iterator.kind === 'list' ? this.memberOf(iterator, ANY_KEY) : NOTHING,
    );
    return {
      methods: union(start, next),
      element: union(yielded, isPython ? results(next) : each(results(next), (step) => this.memberOf(step, 'value'))),
    };
  }

  /** What a call runs: functions, classes, and things of libraries. */
  calleesOf(unit: Unit, call: number): Value {
    const { terms } = unit;
    const callee = terms.left(call);
    const method = terms.op(callee) === Op.get ? terms.string(terms.right(callee)) : '';
    const own = /^(?:call|apply|delay|apply_async)$/.test(method)
      ? this.concrete(unit, terms.left(callee)).filter((thing) => (thing.sure ?? thing).kind === 'function')
      : NOTHING;
    if (own.length > 0) return /^(?:call|apply)$/.test(method) ? own : guessed(own);
    return each(this.concrete(unit, callee), (thing) => {
      if (thing.kind === 'module') return this.#filled(this.memberOf(thing, '=').filter((each) => each !== thing));
      return thing.kind === 'instance' && unit.family === 'python' ? this.memberOf(thing, '__call__') : alone(thing);
    });
  }

  /** The function that runs for a thing that is called. */
  codeOf(callee: Thing): Value {
    if (callee.kind === 'function') return alone(callee);
    const type = callee.kind === 'super' ? callee.type : callee;
    if (type.kind !== 'class') return NOTHING;
    const lineage = lineageOf(type, this).slice(callee === type ? 0 : 1);
    return (
      inherited(lineage, type.unit.family === 'python' ? '__init__' : 'constructor', this)?.filter(
        ({ kind }) => kind === 'function',
      ) ?? NOTHING
    );
  }

  /** Whether a call gives a method its object as an argument, as in `Base.run(self)`. */
  shiftOf(unit: Unit, call: number, target: Routine): number {
    const { terms } = unit;
    const callee = terms.left(call);
    if (terms.op(callee) !== Op.get) return 0;
    if (terms.string(terms.right(callee)) === 'call') return Number(!target.name.endsWith('call'));
    return Number(has(target, Trait.takesSelf) && this.evaluate(unit, terms.left(callee))[0]?.kind === 'class');
  }

  #resultOf(unit: Unit, call: number): Value {
    const { terms } = unit;
    const [callee, entries] = [terms.left(call), terms.right(call)];
    const first = (): Value => this.evaluate(unit, terms.entries(entries).find(([key]) => key === '0')?.[1] ?? 0);
    const callees = this.calleesOf(unit, call);
    const result = each(callees, (thing) => {
      if (thing.kind === 'class' && entries)
        return [{ kind: 'instance', type: thing, isExact: true, given: [unit, entries] }];
      if (thing.kind === 'class' || (thing.kind === 'function' && terms.op(call) === Op.new))
        return this.#instance(thing, true);
      if (thing.kind === 'signature') return thing.result ? this.evaluate(...thing.result) : NOTHING;
      if (thing.kind === 'outside') {
        if (/(?:^|\.)useMemo$/.test(thing.name))
          return each(first(), (maker) =>
            maker.kind === 'function' ? this.concrete(maker.unit, maker.fact.result) : NOTHING,
          );
        const passed = PASSES_FIRST.test(thing.name) ? first() : NOTHING;
        return passed.length > 0 ? passed : this.outside(`${thing.name}()`);
      }
      if (thing.kind !== 'function') return NOTHING;
      // What a function returns of its parameters is what this very call passes.
      return each(this.evaluate(thing.unit, thing.fact.result), (returned) => {
        if (returned.kind !== 'parameter' || returned.owner !== thing) return alone(returned);
        return this.#argumentFor(returned, [unit, entries], this.shiftOf(unit, call, thing));
      });
    });
    if (terms.op(callee) !== Op.get || callees.some(({ kind }) => kind === 'function' || kind === 'signature'))
      return result;
    const method = terms.string(terms.right(callee));
    if (method !== 'bind' && !KEEPS.test(method) && !PICKS.test(method)) return result;
    const kept = each(this.concrete(unit, terms.left(callee)), (owner) => {
      const isCollection = owner.kind === 'list' || owner.kind === 'object';
      if (PICKS.test(method)) return isCollection ? this.memberOf(owner, ANY_KEY) : NOTHING;
      if (owner.kind === 'object' && /^(?:filter|slice|concat|sort|toSorted|reverse|toReversed|values)$/.test(method))
        return [{ kind: 'slice', elements: [this.memberOf(owner, ANY_KEY)], isShuffled: true }];
      return (method === 'bind' ? owner.kind === 'function' : isCollection || unit.family === 'rust')
        ? alone(owner)
        : NOTHING;
    });
    return kept.length > 0 ? kept : result;
  }
}

/** The terms that a call gives to one parameter. */
function argumentsAt({ fact }: Routine, position: number, { terms }: Unit, entries: number, shift: number): number[] {
  const name = fact.parameters[position] ?? '';
  const fits = (key: string): boolean =>
    name.startsWith('*')
      ? Number(key) >= position + shift
      : key === String(position + shift) || (key === name && name !== '');
  return terms.entries(entries).flatMap(([key, term]) => (fits(key) ? term : []));
}

function elementAt(elements: readonly Value[], key: string): Value {
  const [from, to] = key.split(':');
  if (to !== undefined) return [{ kind: 'slice', elements: elements.slice(Number(from), to ? Number(to) : undefined) }];
  return key === ANY_KEY
    ? guessed(elements.reduce(union, NOTHING))
    : /^-?\d+$/.test(key)
      ? (elements.at(Number(key)) ?? NOTHING)
      : NOTHING;
}
