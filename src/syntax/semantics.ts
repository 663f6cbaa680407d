import type { Form } from './forms.ts';
import type { Node } from './node.ts';

/** The tables from which scopes, constants and types are worked out. The algorithms are the same for every language. */
export interface Semantics {
  /** Kinds of the names that stand for variables. */
  names: readonly string[];
  /** Further kinds of names that a pattern binds. */
  shorthands?: readonly string[];
  functions: readonly string[];
  /** Kinds that define a type or a module, each with the role of its name. */
  definitions: Readonly<Record<string, string>>;
  /** Further kinds that have a scope of their own. */
  blocks: readonly string[];
  /** Scopes that the functions within them do not see. */
  hiddenScopes?: readonly string[];
  /** Kinds that take a value apart or list its targets, each with the role of what it binds; `*` is any child. */
  patterns: Readonly<Record<string, string>>;
  binders: Readonly<Record<string, Binder>>;
  /** The keys by which a pattern takes this target from its value. Without an answer, they are not known. */
  keysOf?(target: Node, pattern: Node): string[] | undefined;
  /** Kinds that reach into something by name, with the roles of the thing and the name. */
  members: Readonly<Record<string, readonly [owner: string, name: string]>>;
  /** Kinds that call something, with its role. */
  calls: Readonly<Record<string, string>>;
  /** Kinds that have the value of their operand: parentheses, casts and assertions. */
  wrappers: readonly string[];
  /** Further kinds through which a chain goes on to their first operand. */
  links: readonly string[];
  forms: ReadonlyMap<string, Form>;
  /** Kinds within which nothing runs and no variable is declared. */
  typesOnly?: readonly string[];
  /** Whether blocks, branches and loops are expressions. */
  hasBlockValues?: boolean;
  numbers: readonly string[];
  /** Whether `1` and `1.0` are different values. */
  hasIntegers: boolean;
  /** Whether another file can assign to a variable at the top of this one. */
  sharesVariables?: boolean;
  /** Whether a function gives an error or a flag beside its result. */
  returnsStatus?: boolean;
  importKinds: readonly string[];
  importsOf(statement: Node): Import[];
  /** The module that an expression loads, such as `require('fs')`. */
  loadedBy?(expression: Node): string[] | undefined;
  hasStarImports?: boolean;
  /** Whether the types and defaults of parameters belong to the scope around their function. */
  hasOuterSignatures?: boolean;
  /** Whether a pattern may leave out the start of a path, as in `process::exit`. */
  hasShortPaths?: boolean;
  /** Modules of the standard library whose names nobody gives to an ordinary variable by chance. */
  modules: ReadonlySet<string>;
  /** How an expression fills in a format string, if it does. */
  formattingOf?(expression: Node): Formatting | undefined;
  /** The string of which an expression gives the same text, in another type. */
  convertedBy?(expression: Node): Node | undefined;
  /** The type that an expression makes. */
  constructedBy(expression: Node): Node | undefined;
}

export interface Formatting {
  /** `%s` or `{}`. */
  style: 'percent' | 'braces';
  format: Node;
  given: readonly Node[];
}

/** How a kind of node gives names their values. */
export interface Binder {
  /** The role of the names; `*` is any child. */
  target: string;
  value?: string;
  type?: string;
  /** The names get the elements of the value, one after another. */
  iterates?: boolean;
  place: Placement | ((binder: Node) => Placement | undefined);
}

/**
 * `block`, `function`: declared in all of the nearest such scope. `own`: in the binder itself. `later`: in the rest
 * of the block, unless it is declared there already. `fresh`: in the rest of the block, hiding any earlier one.
 * `assigned`, `changed`: not declared, but given this value, or one that depends on what it had.
 * `global`, `outer`: the function uses the variable of the file, or of a function around it.
 */
export type Placement = 'block' | 'function' | 'own' | 'later' | 'fresh' | 'assigned' | 'changed' | 'global' | 'outer';

/** One thing that an import statement brings in. */
export interface Import {
  /** As a pattern would name it: `os.path` is `['os', 'path']`. */
  module: string[];
  /** The node that names the module. */
  source: Node;
  /** The member of the module; `*` for all of them. Absent for the module itself. */
  member?: { name: string; node: Node };
  /** The name that it has in the file, and what that stands for. */
  local?: { name: string; node: Node; path: string[] };
}

/** The operand whose value a node has: of parentheses, a cast, `await`, a reference, or a statement around it. */
export function passedOn(node: Node, semantics: Semantics): Node | undefined {
  if (semantics.forms.get(node.kind) !== 'through') return operandOf(node, semantics);
  const { items } = node;
  if (node.kind === 'expression_statement' && items.length > 1) return undefined;
  return /^(?:composite_literal|struct_expression|reference_expression)$/.test(node.kind) ? items.at(-1) : items[0];
}

/** The innermost operand whose value a node has. */
export function underlying(node: Node, semantics: Semantics): Node {
  let inner = node;
  for (let next = passedOn(inner, semantics); next; next = passedOn(inner, semantics)) inner = next;
  return inner;
}

/** The operand of parentheses, a cast or an assertion, through any number of them. */
export function unwrapped(node: Node, semantics: Semantics | undefined): Node {
  let inner = node;
  for (let next = operandOf(inner, semantics); next; next = operandOf(inner, semantics)) inner = next;
  return inner;
}

export function operandOf(wrapper: Node, semantics: Semantics | undefined): Node | undefined {
  if (wrapper.kind === 'expression_list' && wrapper.children.length === 1) return wrapper.children[0];
  if (!semantics?.wrappers.includes(wrapper.kind)) return undefined;
  return wrapper.items.at(wrapper.kind === 'type_assertion' ? -1 : 0);
}

/** What comes before the last link of a chain: `a.b` in `a.b.c`, and in `a.b()`. */
export function receiverOf(node: Node, semantics: Semantics): Node | undefined {
  const role = semantics.members[node.kind]?.[0] ?? semantics.calls[node.kind];
  if (role) return node.field(role);
  return semantics.links.includes(node.kind) ? node.items[0] : operandOf(node, semantics);
}

/** Some grammars give the name of a member or of a keyword argument the kind of a variable's. */
export function isVariableName(node: Node, { names, members }: Semantics): boolean {
  if (!names.includes(node.kind)) return false;
  const { parent, index } = node;
  return !parent || !(parent.kind in members ? index > 0 : parent.kind === 'keyword_argument' && index === 0);
}

/** The name that a parameter declares, without its type or default. */
export function parameterName(node: Node): Node | undefined {
  if (!/parameter(?:_declaration)?$|^assignment_pattern$/.test(node.kind)) return undefined;
  return node.field('pattern') ?? node.field('name') ?? node.items[0];
}
