import type { NapiConfig, SgNode } from '@ast-grep/napi';

export type AstRule = NapiConfig['rule'];

/** A written pattern as a tree. */
export type Shape = Branch | Token | Variable | Spread | Text;

export interface Branch {
  type: 'branch';
  kind: string;
  children: Shape[];
  /** The kind that its parent has to have. */
  within?: string;
}

/** Exact text. Keywords and punctuation have no kind. */
export interface Token {
  type: 'token';
  kind?: string;
  text: string;
}

/** `$A`: one node. `$$A` also takes a keyword or an operator. */
interface Variable {
  type: 'variable';
  name: string;
  anyToken?: boolean;
}

/** `$$$A`: zero or more nodes. In a flat token list `$A` is a spread too: one or more tokens, up to a comma. */
export interface Spread {
  type: 'spread';
  name: string;
  oneItem?: boolean;
}

/** A comment, a string or markup text, matched by a regular expression. */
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
  /** Kinds of strings in which `'` and `"` mean the same. */
  eitherQuote?: readonly string[];
  /** What the code may have although the pattern leaves it out, by the kind of its parent; `*` is any parent. */
  optional?: Readonly<Record<string, readonly AstRule[]>>;
  /** A regular expression for the keywords and punctuation that the code may likewise have. Without it, any may. */
  optionalTokens?: string;
  /** Kinds whose children are tokens without structure. */
  flat?: readonly string[];
  /** Other shapes that code may have where the pattern has `shape`. */
  respell?(shape: Shape, place: Place): Shape[];
  /** Which tokens are sure to be adjacent, for the prefilter. */
  tight?: Tightness;
  /**
   * Whether the grammar accepts an operand here that the language does not, or reads otherwise, unless it is in
   * parentheses. `origin` is the captured node that it was copied from.
   */
  needsParentheses?(node: SgNode, origin?: SgNode): boolean;
}

export interface Place {
  /** Absent at the top of a pattern. For the statements of a sequence it has the kind `sequence`. */
  parent?: Branch;
  /** Whether the shape is a variable that the pattern uses more than once. */
  repeated: boolean;
}

export interface Tightness {
  /** Kinds between whose children stands only white space, a comment, or what `before` allows. */
  within: readonly string[];
  /** Those of them that can have no further children at their end. */
  closed: readonly string[];
  /** A regular expression for the start of a comment, or of anything else that may stand anywhere. */
  comment: string;
  /** By token, the same for optional parts that may stand before it, such as type arguments or a trailing comma. */
  before: Readonly<Record<string, string>>;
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
