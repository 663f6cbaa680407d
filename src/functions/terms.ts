import { ensure } from '../support/collections.ts';

/**
 * A term says how a value is come by, as far as one file can tell. It is an operation with two operands, each the
 * number of an earlier term, of a string or of a declaration. Terms lie side by side in one list of numbers, as a
 * large project has millions. Term 0 is a value of which nothing is known.
 */
export const Op = {
  unknown: 0,
  /** (function) */
  function: 1,
  /** (class) */
  class: 2,
  /** (string: specifier) */
  module: 3,
  /** (string) A name that no scope of the file declares. */
  global: 4,
  /** (owner, string: key) The key `*` is any element. */
  get: 5,
  /** (callee, entries: arguments) */
  call: 6,
  /** (callee, entries: arguments) */
  new: 7,
  /** (function, position) */
  parameter: 8,
  /** (type) An object of that type or of one below it. */
  typed: 9,
  /** (class term) */
  super: 10,
  /** (element) */
  list: 11,
  /** (entries, a number that tells literals apart) */
  object: 12,
  /** (string: key, value) An entry with the empty key spreads its value. */
  entry: 13,
  /** (a, b) Both, as in a list of entries. */
  both: 14,
  /** (a, b) One of the two. */
  either: 15,
  /** (declared, given) What a declared type says, and else what the value does. */
  declared: 16,
  /** (value) It depends on what happens at run time. */
  guess: 17,
  /** (decorator's result, function) */
  decorated: 18,
  /** (parameter, default) */
  fallback: 19,
} as const;

export type Operation = (typeof Op)[keyof typeof Op];

export const ANY_KEY = '*';
/** An index that is not known. It is any entry of a table, but says nothing about a list that was written out. */
export const SOME_KEY = '?';

export class Terms {
  readonly cells: number[];
  readonly strings: string[];
  /** Only the file's reader adds terms, so only it needs these. */
  #slots: Int32Array | undefined;
  #numbers: Map<string, number> | undefined;

  constructor(cells: number[] = [0, 0, 0], strings: string[] = []) {
    this.cells = cells;
    this.strings = strings;
  }

  op(term: number): Operation {
    return this.cells[term * 3] as Operation;
  }

  left(term: number): number {
    return this.cells[term * 3 + 1] as number;
  }

  right(term: number): number {
    return this.cells[term * 3 + 2] as number;
  }

  string(number: number): string {
    return this.strings[number] as string;
  }

  get count(): number {
    return this.cells.length / 3;
  }

  /** The keys and values of a list of entries, in order. */
  entries(term: number): [key: string, value: number][] {
    const found: [string, number][] = [];
    for (let rest = term; rest !== 0; rest = this.op(rest) === Op.both ? this.left(rest) : 0) {
      const entry = this.op(rest) === Op.both ? this.right(rest) : rest;
      found.push([this.string(this.left(entry)), this.right(entry)]);
    }
    return found.reverse();
  }

  make(op: Operation, left: number, right = 0): number {
    const { cells } = this;
    if (!this.#slots || this.#slots.length < cells.length) {
      this.#slots = new Int32Array(Math.max(256, (this.#slots?.length ?? 0) * 4));
      for (let term = 1; term < this.count; term++)
        this.#slots[this.#slotOf(this.#slots, this.op(term), this.left(term), this.right(term))] = term;
    }
    const slot = this.#slotOf(this.#slots, op, left, right);
    this.#slots[slot] ||= cells.push(op, left, right) / 3 - 1;
    return this.#slots[slot] as number;
  }

  /** A hash table with open addresses: a `Map` would need a key that is too large for a small integer. */
  #slotOf(slots: Int32Array, op: Operation, left: number, right: number): number {
    const hash = Math.imul(Math.imul(left, 0x9e3779b1) + right * 32 + op, 0x85ebca6b);
    for (let slot = (hash >>> 8) & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const term = slots[slot] as number;
      if (term === 0 || (this.left(term) === left && this.right(term) === right && this.op(term) === op)) return slot;
    }
  }

  /** The value of one key in a list of entries. */
  entryAt(entries: number, key: string): number {
    for (let rest = entries; rest !== 0; rest = this.op(rest) === Op.both ? this.left(rest) : 0) {
      const entry = this.op(rest) === Op.both ? this.right(rest) : rest;
      if (this.string(this.left(entry)) === key) return this.right(entry);
    }
    return 0;
  }

  numberOf(text: string): number {
    this.#numbers ??= new Map();
    return ensure(this.#numbers, text, () => this.strings.push(text) - 1);
  }

  /** An operation on a value, unless nothing is known of that. */
  on(op: Operation, term: number, right = 0): number {
    return term && this.make(op, term, right);
  }

  named(op: typeof Op.module | typeof Op.global, name: string): number {
    return this.make(op, this.numberOf(name));
  }

  get(owner: number, key: string): number {
    return owner && this.make(Op.get, owner, this.numberOf(key));
  }

  both(a: number, b: number): number {
    return a && b && a !== b ? this.make(Op.both, a, b) : a || b;
  }

  declared(type: number, given: number): number {
    return type && given ? this.make(Op.declared, type, given) : type || given;
  }

  /** One of some values. If one of them is unknown, none is sure. */
  either(terms: readonly number[]): number {
    const known = [...new Set(terms)].filter(Boolean).slice(0, 20);
    const all = known.reduce((a, b) => (a ? this.make(Op.either, a, b) : b), 0);
    return terms.includes(0) ? this.on(Op.guess, all) : all;
  }

  listOf(entries: readonly (readonly [key: string, value: number])[]): number {
    return entries.reduce((all, [key, value]) => this.withEntry(all, key, value), 0);
  }

  withEntry(entries: number, key: string, value: number): number {
    return value ? this.both(entries, this.make(Op.entry, this.numberOf(key), value)) : entries;
  }
}
