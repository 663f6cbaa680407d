import { contains } from '../model/span.ts';
import { branchesOf, operatorOf } from '../syntax/forms.ts';
import type { Language } from '../syntax/language.ts';
import { type Constant, isSameConstant, literalOf, stringOf } from '../syntax/literals.ts';
import { enclosing, type Node } from '../syntax/node.ts';
import { isVariableName, operandOf, type Semantics } from '../syntax/semantics.ts';
import { having, is } from '../syntax/traits.ts';
import { type Binding, plainValueOf } from './bindings.ts';
import type { Scopes, Variable } from './scopes.ts';

/** How many names and operators one value may be worked out through, and how long it may get. */
const MOST_STEPS = 200;
const LONGEST = 100_000;

const ARITHMETIC: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '|': (a, b) => a | b,
};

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
    if (is(node, 'binary')) return this.#ofBinary(node);
    if (is(node, 'unary') && operatorOf(node) === '-' && node.items[0]) return negated(this.valueOf(node.items[0]));
    if (is(node, 'assignment') && node.items[1]) return this.valueOf(node.items.at(-1) as Node);
    const valuesOf = (nodes: readonly Node[]): (Constant | undefined)[] => nodes.map((each) => this.valueOf(each));
    if (node.kind === this.#language.syntax.joinedStrings) return concatenated(valuesOf(node.items));
    const alternatives = this.#followsAssignments ? alternativesOf(node, semantics) : undefined;
    return alternatives ? merged(valuesOf(alternatives)) : this.#ofTemplate(node);
  }

  #ofBinary(node: Node): Constant | undefined {
    const [left, right] = node.items.map((each) => this.valueOf(each));
    const operator = operatorOf(node);
    if (operator === '*' && this.#followsAssignments && left?.type === 'string') return { type: 'string' };
    return left && right && this.#combined(operator, left, right);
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
    if (!variable || variable.bindings.some(({ name }) => name === use)) return undefined;
    if (this.#followsAssignments) return this.#reaching(variable, use);
    const [binding, other] = variable.bindings;
    if (!binding || other || binding.place === 'assigned') return undefined;
    const isShared = scopes.semantics.sharesVariables && !variable.scope.parent && !is(binding.binder, 'constant');
    const isTooEarly =
      use.start < binding.binder.end &&
      scopes.functionAround(use) === scopes.functionAround(binding.binder) &&
      !is(binding.binder, 'constant');
    // A `var` has its value only if its block has run. In Rust, any method or macro may change what is `mut`.
    const block = is(binding.binder.parent, 'hoisted') ? binding.binder.parent?.parent : undefined;
    const isUnsure =
      (block && !is(block, 'export') && !contains(block, use)) || binding.binder.children.some(having('mutability'));
    return isShared || isTooEarly || isUnsure ? undefined : this.#givenAt(binding);
  }

  #givenAt(binding: Binding): Constant | undefined {
    const value = plainValueOf(binding);
    return value && this.valueOf(value);
  }

  /** Merges the last assignment that surely ran with all that may have run after it. */
  #reaching({ bindings: all }: Variable, use: Node): Constant | undefined {
    const scopes = this.#scopes;
    const bindings = all.filter(({ value, binder }) => value || !is(binder, 'declarator'));
    const home = scopes.functionAround(use);
    const own = bindings.filter(({ binder }) => scopes.functionAround(binder) === home);
    // The head of a loop assigns before its body.
    const heads = ({ binder, value }: Binding): boolean =>
      value !== undefined && value.end <= use.start && contains(binder, use);
    const last = own.findLast(
      (binding) =>
        heads(binding) || (binding.binder.end <= use.start && alwaysPrecedes(binding.binder, use, scopes.semantics)),
    );
    // A callback may run at any time after it is made.
    const isInCallback = (binding: Binding): boolean =>
      !own.includes(binding) &&
      home !== undefined &&
      contains(home, binding.binder) &&
      binding.binder.start < use.start;
    if ((last && heads(last)) || bindings.some(isInCallback)) return undefined;
    if (!last && own.length < bindings.length)
      return bindings.length === 1 ? this.#givenAt(bindings[0] as Binding) : undefined;
    const mayReach = ({ binder }: Binding): boolean => {
      if (last && binder.start < last.binder.start) return false;
      const loop = enclosing(binder, (outer) => isLoop(outer, scopes.semantics) && contains(outer, use));
      return binder.end <= use.start || (loop !== undefined && !(last && contains(loop, last.binder)));
    };
    return merged(own.filter(mayReach).map((binding) => this.#givenAt(binding) ?? this.#appendedAt(binding)));
  }

  /** After `text += 'a'`, a known string is still some string. */
  #appendedAt({ binder, value, name }: Binding): Constant | undefined {
    if (!value || !binder.children.some(({ kind }) => kind === '+=')) return undefined;
    const [variable, added] = [this.#scopes.variableOf(name), this.valueOf(value)];
    if (!variable || added?.type !== 'string') return undefined;
    const before = this.#reaching(
      { ...variable, bindings: variable.bindings.filter((binding) => binding.name !== name) },
      name,
    );
    return concatenated([
      before,
      enclosing(binder, (outer) => isLoop(outer, this.#scopes.semantics)) ? { type: 'string' } : added,
    ]);
  }
}

export function alwaysPrecedes(binder: Node, use: Node, { forms }: Semantics): boolean {
  const outer = enclosing(binder, (each) => contains(each, use) || !is(each, 'unconditional'));
  return (
    outer !== undefined &&
    contains(outer, use) &&
    !['if', 'try', 'switch', 'match'].includes(forms.get(outer.kind) ?? '')
  );
}

function isLoop({ kind }: Node, { forms }: Semantics): boolean {
  return ['loop', 'do', 'each'].includes(forms.get(kind) ?? '');
}

/** The expressions of which one gives this one's value. */
function alternativesOf(node: Node, { forms }: Semantics): Node[] | undefined {
  if (forms.get(node.kind) === 'choice') return branchesOf(node);
  if (!is(node, 'logical')) return undefined;
  // In `a and b or c`, the result is `b` or `c`.
  const [left, right] = node.items as [Node, Node];
  const isChoice = is(left, 'logical') && operatorOf(left) === 'and' && operatorOf(node) === 'or';
  return [isChoice ? (left.items[1] as Node) : left, right];
}

function negated(value: Constant | undefined): Constant | undefined {
  if (!value?.text || (value.type !== 'number' && value.type !== 'float')) return undefined;
  return { type: value.type, text: `-${value.text}`.replace('--', '') };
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
