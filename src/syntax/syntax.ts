import type { NapiConfig } from '@ast-grep/napi';
import type { Constant } from './literals.ts';
import type { Node } from './node.ts';

export type AstRule = NapiConfig['rule'];

/** A written pattern as a tree. */
export type Shape = Branch | Token | Variable | Spread | Text | Quoted | Deep;

export interface Branch {
  type: 'branch';
  kind: string;
  children: Shape[];
  /** The kind that its parent has to have. */
  within?: string;
  /** Its items may stand in any order. */
  hasFreeOrder?: boolean;
  /** The arguments of a macro, read as code. */
  parsed?: Branch;
  /** What an import statement brings in, however the code spells that. */
  imports?: Imported[];
}

export interface Imported {
  /** The segments of the module's name. */
  module: (Token | Variable)[];
  member?: Token | Variable;
  /** Absent where the pattern gives no name of its own. */
  local?: Token | Variable;
}

/** Exact text. Keywords and punctuation have no kind. */
export interface Token {
  type: 'token';
  kind?: string;
  text: string;
  value?: Constant;
}

/** `$A`: one node. `$$A` also takes a keyword or an operator. */
export interface Variable {
  type: 'variable';
  name: string;
  anyToken?: boolean;
  /** Semgrep's `($X: T)`. */
  typed?: string;
  /** The only kind of node that it takes. */
  ofKind?: string;
}

/** A string: its text as written, its holes, and the code within it. */
export interface Quoted {
  type: 'quoted';
  kind: string;
  prefix: string;
  parts: (string | Spread | Branch)[];
  /** With its quotes. */
  written: string;
  /** Semgrep's `"=~/regex/"`, in place of `parts`. */
  regex?: string;
  /** Present when it has nothing but text. */
  value?: Constant;
}

/** `<... inner ...>`: an expression that holds this one at any depth. */
interface Deep {
  type: 'deep';
  inner: Shape;
}

/** `$$$A`: zero or more nodes. In a flat token list `$A` is a spread too: one or more tokens, up to a comma. */
export interface Spread {
  type: 'spread';
  name: string;
  oneItem?: boolean;
}

/** A comment, markup text or a piece of a string, matched by a regular expression. */
export interface Text {
  type: 'text';
  kind?: string;
  regex: string;
  /** The variable that each group of the expression binds. */
  names: string[];
  /** Words that every match holds. */
  words: string[];
}

/** Surroundings in which a fragment may parse. */
interface Context {
  /** `§` stands for the fragment. */
  text: string;
  /**
   * Without `also`, a context is tried only when the usual ones give no reading. With it, a pattern that matches
   * `when` is read here as well, if it comes out as one of `kinds`.
   */
  also?: { when: RegExp; kinds: readonly string[]; needsStandIns?: boolean };
}

/** What the pattern compiler needs to know about a language. */
export interface Syntax {
  /** Where whole statements and declarations parse. */
  usual: readonly string[];
  contexts: readonly Context[];
  /** The character that replaces `$` to make a metavariable parse as a name. */
  sigil: string;
  /** Other spellings of a metavariable, for places where a name does not parse; `§` stands for the name. */
  standIns?: readonly string[];
  comments: readonly string[];
  /** Kinds that hold a list of statements or members, between braces or without them. */
  bodies?: readonly string[];
  /** The body that has no braces. A lone `$$$` in it stands for its statements, and not for what follows it. */
  bareBlock?: string;
  /** Kinds of strings, which are compared by their content and not by their quotes. */
  strings?: readonly string[];
  /** The kind of strings in a row, which a formatter may join or split. */
  joinedStrings?: string;
  /** The kind of a key without quotes, to which a formatter may add them. */
  bareKey?: string;
  /** The kinds of an element with children, and of the text in it. */
  markup?: { element: string; text: string };
  /**
   * The kinds that the code may have although the pattern leaves them out, by the kind of their parent; `*` is any
   * parent. `=type` is the child with that role.
   */
  optional?: Readonly<Record<string, readonly string[]>>;
  /** Lists without a closing bracket or commas, of which a pattern still has to cover all. */
  bareLists?: readonly string[];
  /** Lists in which a pattern's items may stand among others. */
  amongOthers?: readonly string[];
  /** Kinds of items that have a name, so that their order is free. */
  named?: readonly string[];
  /** A regular expression for the keywords and punctuation that the code may likewise have. Without it, any may. */
  optionalTokens?: string;
  /** Kinds whose children are tokens without structure. */
  flat?: readonly string[];
  /**
   * Other shapes that code may have where the pattern has `shape`. At the top of a pattern there is no parent, and for
   * the statements of a sequence it has the kind `sequence`.
   */
  respell?(shape: Shape, parent: Branch | undefined): Shape[];
  /**
   * Whether the grammar accepts an operand here that the language does not, or reads otherwise, unless it is in
   * parentheses. `origin` is the captured node that it was copied from.
   */
  needsParentheses?(node: Node, origin?: Node): boolean;
}

export function branch(kind: string, ...children: Shape[]): Branch {
  return { type: 'branch', kind, children };
}

export function token(text: string): Token {
  return { type: 'token', text };
}

export function hasKind(shape: Shape | undefined, ...kinds: string[]): boolean {
  return shape !== undefined && 'kind' in shape && kinds.includes(shape.kind ?? '');
}

export function kinds(...names: string[]): AstRule[] {
  return names.map((kind) => ({ kind }));
}

/** A context that gives a further reading: see `Context.also`. */
export function also(text: string, when: RegExp, ...accepted: string[]): Context {
  return { text, also: { when, kinds: accepted } };
}

export function fallbacks(...texts: string[]): Context[] {
  return texts.map((text) => ({ text }));
}

/** Whether a list has nothing but spreads between its brackets. */
export function isOnlySpreads(list: Shape | undefined): boolean {
  return list?.type === 'branch' && list.children.slice(1, -1).every(({ type }) => type === 'spread');
}
