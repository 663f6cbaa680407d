import type { Location } from '../model/report.ts';
import type { EntryKind } from '../model/rule.ts';

/** What one file says about functions. Plain JSON: it is cached and crosses threads. Values are numbers of `Terms`. */
export interface FunctionFacts {
  cells: number[];
  strings: string[];
  /** The first is the top of the file. */
  functions: FunctionFact[];
  classes: ClassFact[];
  /** `SITE_SIZE` numbers for each: see `Site`. */
  sites: number[];
  /** The first stands for no `try`. */
  guards: Guard[];
  /** Assignments to members. With the empty key, all entries of the value are assigned. */
  stores: [owner: number, key: string, value: number, replaces?: 1][];
  /** Go and Rust: the methods that are written apart from their type, and the traits that it implements. */
  attached: [type: number, members: number, trait?: number][];
  /** The entries that other files can see. `=` is all of a CommonJS module, and `*` a module whose names all count. */
  exports: number;
  entries: EntryFact[];
  /** The exception types that the application's own handlers take; 0 stands for all. One may count only with so many parameters. */
  handlers: [framework: string, type: number, handler?: number, parameters?: number][];
  /** Members of unknown things, and strings that may name one. No function of such a name is dead. */
  looseNames: string[];
  /** The number of calls of which nothing is known. */
  unknownCalls: number;
}

export interface FunctionFact extends Location {
  /** With the names of what is around it. */
  name: string;
  /** Where its name stands, or else its start. */
  at: [line: number, column: number, length: number];
  /** Their names; empty for a pattern, and with a star before one that takes the rest. */
  parameters: string[];
  result: number;
  complexity: number;
  /** A sum of `Trait`s. */
  traits: number;
  /** The type of which it is a method. */
  owner?: number;
}

export const Trait = {
  async: 1,
  documented: 2,
  public: 4,
  /** It spells out its object as a first parameter. */
  takesSelf: 8,
  getter: 16,
  /** Something that Forge does not follow may call it: a decorator, a trait, or another language. */
  registered: 32,
  /** A variable, a key or a declaration gives it its name. */
  named: 64,
  /** Python: it stands in for the function that it wraps. */
  wraps: 128,
  private: 256,
} as const;

export interface ClassFact {
  name: string;
  bases: number[];
  /** The interfaces that it says it implements. */
  contracts?: number[];
  /**
   * Entries. A static method has `+` before its key. One without a body has `-` there and the value 1, and with `(`
   * there the entry is its result.
   */
  members: number;
  isInterface?: true;
}

/** What code does with a value at one place. */
export const Use = {
  /** It calls it and waits for it. */
  call: 0,
  /** It returns the promise of the call. */
  callReturned: 1,
  /** It calls it, and does not wait or has a `.catch`. */
  callDropped: 2,
  /** It is an argument of a call. */
  hand: 3,
  /** It is an argument of a call that runs it at once, as `map` does. */
  handNow: 4,
  refer: 5,
  iterate: 6,
  raise: 7,
} as const;

export interface Site {
  /** The number of the function in which it stands. */
  from: number;
  use: (typeof Use)[keyof typeof Use];
  term: number;
  guard: number;
  line: number;
  column: number;
}

const SITE_SIZE = 6;

export function addSite(sites: number[], { from, use, term, guard, line, column }: Site): void {
  sites.push(from, use, term, guard, line, column);
}

export function sitesOf({ sites }: Pick<FunctionFacts, 'sites'>): Site[] {
  const all: Site[] = [];
  const cell = (at: number): number => sites[at] as number;
  for (let at = 0; at < sites.length; at += SITE_SIZE) {
    const use = cell(at + 1) as Site['use'];
    all.push({
      from: cell(at),
      use,
      term: cell(at + 2),
      guard: cell(at + 3),
      line: cell(at + 4),
      column: cell(at + 5),
    });
  }
  return all;
}

export function isCall({ use }: Pick<Site, 'use'>): boolean {
  return use <= Use.callDropped;
}

/** The body of a `try`. */
export interface Guard {
  /** The guard around the statement. */
  outer: number;
  clauses: Clause[];
}

export interface Clause {
  /** Empty if it catches everything. */
  types: number[];
  rethrows: Rethrow[];
}

/** A place at which a clause throws what it caught. */
export interface Rethrow {
  guard: number;
  only: number[];
  except: number[];
}

export interface EntryFact {
  kind: EntryKind;
  label: string;
  handler: number;
  /** It runs before the handler of the route. */
  isMiddleware?: true;
}

type PackedFunction = [
  string,
  number,
  number,
  number,
  number,
  FunctionFact['at'],
  string[],
  number,
  number,
  number,
  number,
];

/** As JSON, with each function as a list, which takes a third of the room. */
export function packFacts(facts: FunctionFacts): string {
  const functions = facts.functions.map(
    (each): PackedFunction => [
      each.name,
      each.line,
      each.column,
      each.endLine,
      each.endColumn,
      each.at,
      each.parameters,
      each.result,
      each.complexity,
      each.traits,
      each.owner ?? 0,
    ],
  );
  return JSON.stringify({ ...facts, functions });
}

export function unpackFacts(text: string): FunctionFacts {
  const facts = JSON.parse(text);
  facts.functions = (facts.functions as PackedFunction[]).map(
    ([name, line, column, endLine, endColumn, at, parameters, result, complexity, traits, owner]): FunctionFact => ({
      name,
      line,
      column,
      endLine,
      endColumn,
      at,
      parameters,
      result,
      complexity,
      traits,
      owner: owner || undefined,
    }),
  );
  return facts;
}
