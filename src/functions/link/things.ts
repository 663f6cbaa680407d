import { LIMITS } from '../../model/limits.ts';
import type { EntryKind } from '../../model/rule.ts';
import type { Family } from '../../modules/families.ts';
import type { ClassFact, FunctionFact, FunctionFacts } from '../facts.ts';
import type { Terms } from '../terms.ts';

/** One file's facts while they are linked. */
export interface Unit {
  path: string;
  family: Family;
  facts: FunctionFacts;
  terms: Terms;
  functions: Routine[];
  classes: Class[];
  /** By term: the values that no later round can change. */
  settled: (Value | undefined)[];
  /** By term: what holds for one round only. */
  open: (Passing | undefined)[];
  exports(): Map<string, number[]>;
}

/** A value that a later round may change. It is absent while it is being worked out. */
export interface Passing {
  round: number;
  value: Value | undefined;
}

/** A term, with the file that it is of. */
export type Written = readonly [unit: Unit, term: number];

interface Common {
  /** For a thing that is only a guess: the same thing for sure. */
  sure?: Thing;
  guessed?: Value;
  alone?: Value;
  /** What assignments and `impl` blocks put into it, by key. */
  stored?: Map<string, Written[]>;
  /** Its members that have been asked for. */
  asked?: Map<string, Passing>;
}

/** A function of the project. */
export interface Routine extends Common {
  kind: 'function';
  id: string;
  /** The id without its file. */
  name: string;
  unit: Unit;
  fact: FunctionFact;
  /** The calls that give it arguments, each with the number of arguments before its first parameter. */
  callers?: [unit: Unit, entries: number, shift: number][];
  instances?: [Instance?, Instance?];
  /** It is given to its framework within a wrapper. */
  isWrapped?: boolean;
  entry?: { kind: EntryKind; label: string };
}

export interface Class extends Common {
  kind: 'class';
  unit: Unit;
  fact: ClassFact;
  /** Its own members by key, with those that are written apart from it. */
  members?: Map<string, Written[]>;
  /** The classes right below it, or those that implement it. */
  heirs?: Class[];
  /** Rust: the traits that it implements. */
  traits?: Written[];
  lineage?: readonly Thing[];
  instances?: [Instance?, Instance?];
}

export interface Instance extends Common {
  kind: 'instance';
  type: Class | Routine;
  /** It was made as this very class, and not as one below it. */
  isExact: boolean;
  /** The arguments with which it was made. */
  given?: Written;
}

export interface Namespace extends Common {
  kind: 'module';
  units: readonly Unit[];
  /** Rust: the inline modules, each with `::` after it. Python: how `importer` names it. */
  path: string;
  importer?: Unit;
}

export type Thing =
  | Routine
  | Class
  | Instance
  | Namespace
  | (Common & { kind: 'guess' })
  | (Common & { kind: 'object'; unit: Unit; term: number; replaced?: Set<string> })
  | (Common & { kind: 'list'; unit: Unit; term: number })
  /** A part of a list that was written out. */
  | (Common & { kind: 'slice'; elements: readonly Value[]; isShuffled?: boolean })
  | (Common & { kind: 'super'; type: Class })
  | (Common & { kind: 'parameter'; owner: Routine; position: number })
  /** It stands beside the wrapper that a decorator has put in place of a function. */
  | (Common & { kind: 'wrapped'; inner: Routine })
  /** A method without a body, of which only the result is known. */
  | (Common & { kind: 'signature'; result?: Written })
  /** Something of a library, by its dotted name. `()` stands for a call. */
  | (Common & { kind: 'outside'; name: string });

/** What an expression may be. Empty where that is unknown. */
export type Value = readonly Thing[];

export const NOTHING: Value = [];

export function alone(thing: Thing): Value {
  thing.alone ??= [thing];
  return thing.alone;
}

function guess(thing: Thing): Value {
  if (thing.sure) return alone(thing);
  thing.guessed ??= [{ kind: 'guess', sure: thing }];
  return thing.guessed;
}

export function guessed(value: Value): Value {
  return value.length === 1
    ? guess(value[0] as Thing)
    : value.length === 0
      ? value
      : value.map((thing) => guess(thing)[0] as Thing);
}

export function union(a: Value, b: Value): Value {
  if (a.length === 0 || a === b) return b;
  return b.length === 0 ? a : merged(a, b);
}

function merged(a: Value, b: Value): Value {
  const more = b.filter((thing) => !a.includes(thing) && !(thing.sure && a.includes(thing.sure)));
  return more.length === 0 ? a : [...a.filter((thing) => !thing.sure || !more.includes(thing.sure)), ...more];
}

/** What comes of each thing. What comes of a guess is a guess. */
export function each(value: Value, next: (thing: Thing) => Value): Value {
  let all = NOTHING;
  for (let at = 0; at < value.length; at++) {
    const thing = value[at] as Thing;
    all = union(all, thing.sure ? guessed(next(thing.sure)) : next(thing));
  }
  return all.length > LIMITS.callTargets ? NOTHING : all;
}

export function instanceOf(type: Class | Routine, isExact: boolean): Instance {
  type.instances ??= [];
  const instance = type.instances[Number(isExact)] ?? { kind: 'instance', type, isExact };
  type.instances[Number(isExact)] = instance;
  return instance;
}

export function has({ fact }: Routine, trait: number): boolean {
  return (fact.traits & trait) !== 0;
}

/** What the parts of linking ask of each other. */
export interface Resolver {
  /** It may hold parameters, which stand for what is passed. */
  evaluate(unit: Unit, term: number): Value;
  /** With what is passed in place of each parameter. */
  concrete(unit: Unit, term: number): Value;
  filled(value: Value): Value;
  memberOf(thing: Thing, key: string): Value;
  outside(name: string): Value;
  /** Says that the answer under way may grow in a later round. */
  leaveOpen(): void;
}

/** An object of a type, which may be a function that is used as a class. */
export function objectOf(resolver: Resolver, type: Thing, isExact: boolean): Value {
  if (
    type.kind === 'class' ||
    (type.kind === 'function' && type.unit.family === 'javascript' && /(?:^|\.)[A-Z][\w$]*$/.test(type.name))
  )
    return alone(instanceOf(type, isExact));
  return type.kind === 'outside' ? resolver.outside(`${type.name}()`) : NOTHING;
}
