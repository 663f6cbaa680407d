import type { ModuleGraph } from '../../graph/graph.ts';
import { LIMITS } from '../../model/limits.ts';
import { ensure } from '../../support/collections.ts';
import { Trait } from '../facts.ts';
import { Op } from '../terms.ts';
import { argumentsAt, resultOf } from './calls.ts';
import { Members } from './members.ts';
import { Namespaces } from './namespaces.ts';
import type { Class, Passing, Resolver, Routine, Thing, Unit, Value } from './things.ts';
import { alone, each, guessed, has, NOTHING, objectOf, union } from './things.ts';

const DEEPEST = 150;

function isParameter(thing: Thing): boolean {
  return (thing.sure ?? thing).kind === 'parameter';
}

/** Works out what the terms of a project stand for. */
export class Evaluator implements Resolver {
  readonly #namespaces: Namespaces;
  readonly #members: Members;
  readonly #outside = new Map<string, Value>();
  #round = 0;
  #passed = new Map<Thing, Value>();
  #isOpen = false;
  #depth = 0;

  constructor(graph: ModuleGraph, units: ReadonlyMap<string, Unit>) {
    this.#namespaces = new Namespaces(graph, units, this);
    this.#members = new Members(this, this.#namespaces);
  }

  nextRound(): void {
    this.#round++;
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
    const open = unit.open[term];
    if (open?.round === this.#round || this.#depth > DEEPEST) {
      this.#isOpen = true;
      return (open?.round === this.#round && open.value) || NOTHING;
    }
    const wasOpen = this.#isOpen;
    this.#isOpen = false;
    this.#depth++;
    const passing: Passing = open ?? { round: 0, value: undefined };
    passing.round = this.#round;
    passing.value = undefined;
    unit.open[term] = passing;
    const value = this.#workOut(unit, term);
    this.#depth--;
    if (this.#isOpen) passing.value = value;
    else {
      unit.open[term] = undefined;
      unit.settled[term] = value;
    }
    this.#isOpen ||= wasOpen;
    return value;
  }

  concrete(unit: Unit, term: number): Value {
    return this.filled(this.evaluate(unit, term));
  }

  filled(value: Value): Value {
    return value.some(isParameter) ? this.#passedIn(value) : value;
  }

  #passedIn(value: Value): Value {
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
      if (all.length > LIMITS.passedValues) break;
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
        return resultOf(this, unit, term);
      case Op.typed:
        return each(this.evaluate(unit, left), (type) => objectOf(this, type, false));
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

  memberOf(thing: Thing, key: string): Value {
    // Only the objects of classes are costly to look into, and shared by many places.
    if (thing.kind !== 'instance' || thing.given || this.#round === 0) return this.#members.memberOf(thing, key);
    thing.asked ??= new Map();
    const known = thing.asked.get(key);
    if (known?.value && known.round >= this.#round) {
      this.#isOpen ||= known.round !== Infinity;
      return known.value;
    }
    const wasOpen = this.#isOpen;
    this.#isOpen = false;
    const value = this.#members.memberOf(thing, key);
    // Further down, a part of the answer may be missing, as it is being worked out further up.
    if (!this.#isOpen || value.length > 0)
      thing.asked.set(key, { round: this.#isOpen ? this.#round : Infinity, value });
    this.#isOpen ||= wasOpen;
    return value;
  }

  iteration(value: Value): Value {
    return this.#members.iteration(value);
  }

  /** The member that a `get` names, even if that is a getter. */
  member(unit: Unit, term: number): Value {
    const key = unit.terms.string(unit.terms.right(term));
    return each(this.concrete(unit, unit.terms.left(term)), (thing) => this.memberOf(thing, key));
  }
}
