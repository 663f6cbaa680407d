import type { Binding } from '../../semantic/bindings.ts';
import type { Scopes } from '../../semantic/scopes.ts';
import { ensure } from '../../support/collections.ts';
import type { Lines } from '../../support/lines.ts';
import type { Language } from '../../syntax/language.ts';
import { literalOf } from '../../syntax/literals.ts';
import { enclosing, type Node } from '../../syntax/node.ts';
import type { Semantics } from '../../syntax/semantics.ts';
import type { FunctionFacts } from '../facts.ts';
import { Op, type Terms } from '../terms.ts';

/** All that is known while one block of a file is read. */
export interface Reading {
  facts: FunctionFacts;
  terms: Terms;
  lines: Lines;
  scopes: Scopes;
  semantics: Semantics;
  language: Language;
  /** The number of each function and class that has been met. */
  numbers: Map<Node, number>;
  /** The terms of calls, literals and declarations, each of which is worked out once. */
  known: Map<Node | Binding, number>;
  /** TypeScript's interfaces and aliases, which are no variables. */
  types: Map<string, Node>;
  looseNames: Set<string>;
  /** How many terms are being worked out within one another. */
  depth: number;
  termOf(node: Node | undefined): number;
  /** What a name stands for at a place. */
  nameTerm(place: Node, name: string): number;
}

export function functionNumber({ numbers, facts }: Reading, node: Node): number {
  return ensure(
    numbers,
    node,
    () =>
      facts.functions.push({
        name: '',
        line: 0,
        column: 0,
        endLine: 0,
        endColumn: 0,
        at: [0, 0, 0],
        parameters: [],
        result: 0,
        complexity: 1,
        traits: 0,
        owner: undefined,
      }) - 1,
  );
}

export function functionTerm(reading: Reading, node: Node): number {
  return node.field('body') ? reading.terms.make(Op.function, functionNumber(reading, node)) : 0;
}

export function classTerm({ numbers, facts, terms }: Reading, node: Node): number {
  return terms.make(
    Op.class,
    ensure(numbers, node, () => facts.classes.push({ name: '', bases: [], members: 0 }) - 1),
  );
}

/** Rust: the inline modules around a node, each with `::` after it. */
function modulePrefix(node: Node): string {
  const outer = enclosing(node, ({ kind }) => kind === 'mod_item');
  return outer ? `${modulePrefix(outer)}${outer.field('name')?.text}::` : '';
}

export function globalTerm({ terms, language }: Reading, name: string, place: Node): number {
  return terms.named(Op.global, language.id === 'rust' ? modulePrefix(place) + name : name);
}

/** The text of a literal string. */
export function stringIn({ language }: Reading, node: Node | undefined): string | undefined {
  const literal = node && node.end - node.start < 300 ? literalOf(node, language) : undefined;
  return literal?.type === 'string' ? literal.text : undefined;
}

/** Whether a node can be no function and no object of the project's. */
export function isPlain({ kind }: Node): boolean {
  return (
    /^(?:null|undefined|none|nil|true|false|number|integer|float|(?:template_)?string|\w+_literal)$/.test(kind) &&
    !/^(?:composite|func)_/.test(kind)
  );
}
