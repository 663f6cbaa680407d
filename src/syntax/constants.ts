import { contains } from '../model/span.ts';
import type { Language } from './language.ts';
import { type Constant, isSameConstant, literalOf, stringOf } from './literals.ts';
import { enclosing, type Node } from './node.ts';
import type { Scopes, Variable } from './scopes.ts';
import { isVariableName, operandOf } from './semantics.ts';
import type { Site } from './sites.ts';

/** How many names and operators one value may be worked out through, and how long it may get. */
const MOST_STEPS = 200;
const LONGEST = 100_000;

const ARITHMETIC: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '|': (a, b) => a | b,
};
const LOOP = /^(?:for|for_in|while|do|loop)_(?:statement|expression)$/;
const SURE_TO_RUN =
  /^(?:expression_statement|\w+_declaration|export_statement|with_statement|with_clause|block|statement_block)$/;

/** Works out the values of expressions from literals and from the variables of the same file. */
export class Constants {
  readonly #scopes: Scopes;
  readonly #language: Language;
  readonly #followsAssignments: boolean;
  readonly #known = new Map<Node, Constant | undefined>();
  #depth = 0;

  /** Unless it `followsAssignments`, as Semgrep does, a variable that gets a second value has no known one. */
  constructor(scopes: Scopes, language: Language, followsAssignments: boolean) {
    this.#scopes = scopes;
    this.#language = language;
    this.#followsAssignments = followsAssignments;
  }

  valueOf(node: Node): Constant | undefined {
    if (this.#known.has(node) || this.#depth > MOST_STEPS) return this.#known.get(node);
    this.#known.set(node, undefined);
    this.#depth++;
    const value = literalOf(node, this.#language) ?? this.#compute(node);
    this.#depth--;
    return this.#known.set(node, (value?.text?.length ?? 0) > LONGEST ? undefined : value).get(node);
  }

  #compute(node: Node): Constant | undefined {
    const { semantics } = this.#scopes;
    const operand = operandOf(node, semantics);
    if (operand) return this.valueOf(operand);
    if (semantics.names.includes(node.kind)) return this.#ofName(node);
    if (/^binary_(?:expression|operator)$/.test(node.kind)) {
      const [left, right] = node.items.map((each) => this.valueOf(each));
      const operator = node.children.find((child) => !child.isNamed)?.kind ?? '';
      if (operator === '*' && this.#followsAssignments && left?.type === 'string') return { type: 'string' };
      return left && right && this.#combined(operator, left, right);
    }
    if (/^unary_(?:expression|operator)$/.test(node.kind) && node.text[0] === '-' && node.items[0]) {
      const value = this.valueOf(node.items[0]);
      return value?.text && /number|float/.test(value.type)
        ? { type: value.type, text: `-${value.text}`.replace('--', '') }
        : undefined;
    }
    if (/^assignment(?:_expression)?$/.test(node.kind) && node.items[1]) return this.valueOf(node.items.at(-1) as Node);
    if (node.kind === 'concatenated_string') return concatenated(node.items.map((each) => this.valueOf(each)));
    if (this.#followsAssignments && /^(?:ternary|conditional)_expression$/.test(node.kind)) {
      const branches = node.items.filter((_, at) => at !== (node.kind === 'ternary_expression' ? 0 : 1));
      return merged(branches.map((each) => this.valueOf(each)));
    }
    if (this.#followsAssignments && node.kind === 'boolean_operator') {
      // In `a and b or c`, the result is `b` or `c`.
      const [left, right] = node.items as [Node, Node];
      const isChoice = left.kind === node.kind && left.children[1]?.kind === 'and' && node.children[1]?.kind === 'or';
      return merged([isChoice ? (left.items[1] as Node) : left, right].map((each) => this.valueOf(each)));
    }
    return this.#ofTemplate(node);
  }

  #combined(operator: string, left: Constant, right: Constant): Constant | undefined {
    if (left.type === 'number' && right.type === 'number') {
      const [a = '', b = ''] = [left.text, right.text];
      const text =
        /^-?\d+$/.test(a) && /^-?\d+$/.test(b) ? ARITHMETIC[operator]?.(BigInt(a), BigInt(b)).toString() : undefined;
      return text === undefined ? undefined : { type: 'number', text };
    }
    if (operator !== '+') return undefined;
    const converts = this.#language.isScript && (left.type === 'string' || right.type === 'string');
    return concatenated(converts ? [left, right].map(asString) : [left, right]);
  }

  #ofTemplate(node: Node): Constant | undefined {
    const string = stringOf(node, this.#language);
    if (!string) return undefined;
    let position = string.content.start;
    const textUpTo = (end: number): Constant => ({
      type: 'string',
      text: string.decode(node.source.slice(position, end)),
    });
    const parts = string.substitutions.flatMap((each) => {
      const [inner, format] = each.items;
      const value = inner && !format ? this.valueOf(inner) : undefined;
      const before = textUpTo(each.start);
      position = each.end;
      return [before, value && asString(value)];
    });
    return concatenated([...parts, textUpTo(string.content.end)]);
  }

  #ofName(use: Node): Constant | undefined {
    const scopes = this.#scopes;
    const variable = isVariableName(use, scopes.semantics) ? scopes.variableOf(use) : undefined;
    if (!variable || variable.sites.some(({ name }) => name === use)) return undefined;
    if (this.#followsAssignments) return this.#reaching(variable, use);
    const [site, other] = variable.sites;
    if (!site || other || site.place === 'assigned') return undefined;
    const isShared = scopes.semantics.sharesVariables && !variable.scope.parent && site.binder.kind !== 'const_spec';
    const isTooEarly =
      use.start < site.binder.end &&
      scopes.functionAround(use) === scopes.functionAround(site.binder) &&
      !/^const_(?:spec|item)$/.test(site.binder.kind);
    // A `var` has its value only if its block has run. In Rust, any method or macro may change what is `mut`.
    const block = site.binder.parent?.kind === 'variable_declaration' ? site.binder.parent.parent : undefined;
    const isUnsure =
      (block && block.kind !== 'export_statement' && !contains(block, use)) ||
      site.binder.children.some(({ kind }) => kind === 'mutable_specifier');
    return isShared || isTooEarly || isUnsure ? undefined : this.#givenAt(site);
  }

  #givenAt({ value, keys, place, binder }: Site): Constant | undefined {
    const isPlain =
      value && keys.length === 0 && !/parameter|augmented|^as_pattern/.test(binder.kind) && place !== 'changed';
    return isPlain ? this.valueOf(value) : undefined;
  }

  /** Merges the last assignment that surely ran with all that may have run after it. */
  #reaching({ sites: all }: Variable, use: Node): Constant | undefined {
    const scopes = this.#scopes;
    const sites = all.filter(
      ({ value, binder }) => value || !/^(?:variable_declarator|var_spec|let_declaration)$/.test(binder.kind),
    );
    const home = scopes.functionAround(use);
    const own = sites.filter(({ binder }) => scopes.functionAround(binder) === home);
    // The head of a loop assigns before its body.
    const heads = ({ binder, value }: Site): boolean =>
      value !== undefined && value.end <= use.start && contains(binder, use);
    const last = own.findLast(
      (site) => heads(site) || (site.binder.end <= use.start && alwaysPrecedes(site.binder, use)),
    );
    if (last && heads(last)) return undefined;
    if (!last && own.length < sites.length) return sites.length === 1 ? this.#givenAt(sites[0] as Site) : undefined;
    const mayReach = ({ binder }: Site): boolean => {
      if (last && binder.start < last.binder.start) return false;
      const loop = enclosing(binder, (outer) => LOOP.test(outer.kind) && contains(outer, use));
      return binder.end <= use.start || (loop !== undefined && !(last && contains(loop, last.binder)));
    };
    return merged(own.filter(mayReach).map((site) => this.#givenAt(site) ?? this.#appendedAt(site)));
  }

  /** After `text += 'a'`, a known string is still some string. */
  #appendedAt({ binder, value, name }: Site): Constant | undefined {
    if (!value || !binder.children.some(({ kind }) => kind === '+=')) return undefined;
    const [variable, added] = [this.#scopes.variableOf(name), this.valueOf(value)];
    if (!variable || added?.type !== 'string') return undefined;
    const before = this.#reaching({ ...variable, sites: variable.sites.filter((site) => site.name !== name) }, name);
    return concatenated([before, enclosing(binder, ({ kind }) => LOOP.test(kind)) ? { type: 'string' } : added]);
  }
}

export function alwaysPrecedes(binder: Node, use: Node): boolean {
  let outer = binder.parent;
  while (outer && !contains(outer, use) && SURE_TO_RUN.test(outer.kind)) outer = outer.parent;
  return outer !== undefined && contains(outer, use) && !/^(?:if|try|switch|match)_/.test(outer.kind);
}

function asString({ text }: Constant): Constant {
  return { type: 'string', text };
}

function concatenated(parts: readonly (Constant | undefined)[]): Constant | undefined {
  const type = parts[0]?.type;
  if ((type !== 'string' && type !== 'bytes') || parts.some((part) => part?.type !== type)) return undefined;
  return parts.every((part) => part?.text !== undefined)
    ? { type, text: parts.map((part) => part?.text).join('') }
    : { type };
}

function merged(values: readonly (Constant | undefined)[]): Constant | undefined {
  const [first] = values;
  if (!first || values.some((value) => value?.type !== first.type)) return undefined;
  return values.every((value) => isSameConstant(value, first)) ? first : { type: first.type };
}
