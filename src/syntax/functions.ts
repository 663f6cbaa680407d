import type { Node } from './node.ts';
import type { Semantics } from './semantics.ts';
import { parameterName, passedOn, underlying } from './semantics.ts';

/** A parameter, as a call sees it. */
export interface Parameter {
  /** All of it, with its type and its default. */
  node: Node;
  /** The name, or the pattern that takes the argument apart. */
  target: Node;
  fallback?: Node;
  /** It takes all further arguments, or all further named ones. */
  gathers?: 'positional' | 'named';
}

interface Signature {
  /** The parameter for the object, in languages that spell it out. */
  receiver?: Parameter;
  parameters: Parameter[];
}

const UNBOUND = /^(?:function_expression|generator_function|arrow_function|lambda|func_literal|closure_expression)$/;
const HOLDERS = /^(?:pair|keyed_element|field_initializer|(?:public_)?field_definition)$/;

export function isFunction(node: Node, { functions }: Semantics): boolean {
  return functions.includes(node.kind);
}

/** The name with which a function is declared, or the variable, field or key that it is given to. */
export function holderOf(node: Node, semantics: Semantics): Node | undefined {
  if (!UNBOUND.test(node.kind) && node.kind !== 'class') return node.field('name') ?? node.field('key');
  let value = node;
  while (value.parent && passedOn(value.parent, semantics) === value) value = value.parent;
  const { parent } = value;
  if (!parent) return undefined;
  if (HOLDERS.test(parent.kind)) {
    const key = parent.field('name') ?? parent.field('key') ?? parent.items[0];
    return key && key !== value ? underlying(key, semantics) : undefined;
  }
  const binder = semantics.binders[parent.kind];
  if (!binder?.value || binder.iterates || /parameter/.test(parent.kind) || !value.plays(binder.value))
    return undefined;
  const target = parent.field(binder.target);
  return target && underlying(target, semantics);
}

/** The last word of a name, of a member, or of a key in quotes. */
export function lastName(node: Node, { members }: Semantics): string {
  const name = node.kind in members ? (node.items.at(-1) ?? node) : node;
  return name.end - name.start > 200 ? '' : name.text.replace(/^["'`]|["'`]$/g, '');
}

/** The class, `impl` or object literal of which a function is a member. */
export function containerOf(node: Node, semantics: Semantics): Node | undefined {
  let member = node.parent;
  if (member && (HOLDERS.test(member.kind) || member.kind === 'decorated_definition')) member = member.parent;
  if (member?.kind === 'object') return member;
  return member?.parent && semantics.forms.get(member.parent.kind) === 'class' ? member.parent : undefined;
}

export function decoratorsOf(node: Node): Node[] {
  const own = node.children.filter(({ kind }) => kind === 'decorator');
  const before: Node[] = [];
  for (let at = node.previous; at; at = at.previous) {
    if (at.kind === 'decorator' || at.kind === 'attribute_item') before.unshift(at);
    else if (at.isNamed && !at.isComment) break;
  }
  return [...before, ...own];
}

export function hasDecorator(node: Node, name: string): boolean {
  return decoratorsOf(node).some(({ items }) => items[0]?.text === name);
}

export function signatureOf(node: Node, semantics: Semantics): Signature {
  const written = node.field('parameters')?.items ?? node.fields('parameter');
  const parameters = written.flatMap(parametersIn);
  const [first] = parameters;
  const hasSelf =
    first?.node.kind === 'self_parameter' ||
    first?.target.text === 'this' ||
    (node.kind === 'function_definition' &&
      !first?.gathers &&
      containerOf(node, semantics) !== undefined &&
      !hasDecorator(node, 'staticmethod'));
  if (hasSelf) return { receiver: first, parameters: parameters.slice(1) };
  return { receiver: node.field('receiver')?.items.flatMap(parametersIn)[0], parameters };
}

function parametersIn(node: Node): Parameter[] {
  if (/_separator$|^attribute_item$|^decorator$/.test(node.kind)) return [];
  if (node.kind === 'self_parameter') return [{ node, target: node.items.at(-1) ?? node }];
  if (node.kind.endsWith('parameter_declaration')) {
    const gathers = node.kind.startsWith('variadic') ? 'positional' : undefined;
    const names = node.fields('name');
    return (names.length > 0 ? names : [node]).map((target) => ({ node, target, gathers }));
  }
  const inner = parameterName(node) ?? node;
  const gathers = /^(?:rest|list_splat)_pattern$/.test(inner.kind)
    ? 'positional'
    : inner.kind === 'dictionary_splat_pattern'
      ? 'named'
      : undefined;
  const fallback = inner === node ? undefined : (node.field('value') ?? node.field('right'));
  return [{ node, target: gathers ? (inner.items[0] ?? inner) : inner, fallback, gathers }];
}

/** What a call, a `new` or a macro calls. */
export function calleeOf(call: Node, semantics: Semantics): Node | undefined {
  return call.field(semantics.calls[call.kind] ?? 'macro');
}

export function argumentsOf(call: Node): readonly Node[] {
  const list = call.field('arguments') ?? (call.kind === 'macro_invocation' ? call.items.at(-1) : undefined);
  if (!list) return [];
  return /^(?:template_string|generator_expression)$/.test(list.kind) ? [list] : (list.island ?? list).items;
}

/** The call of which this is the callee. */
export function callOf(callee: Node, semantics: Semantics): Node | undefined {
  let inner = callee;
  while (inner.parent && passedOn(inner.parent, semantics) === inner) inner = inner.parent;
  const { parent } = inner;
  return parent && parent.kind in semantics.calls && parent.items[0] === inner ? parent : undefined;
}

/** The classes that a class extends, as they are written. */
export function basesOf(container: Node): Node[] {
  const heritage = container.children.find(({ kind }) => kind === 'class_heritage');
  const extended = heritage?.items.find(({ kind }) => kind !== 'implements_clause');
  if (extended) return extended.kind === 'extends_clause' ? extended.items.slice(0, 1) : [extended];
  return container.field('superclasses')?.items.filter(({ kind }) => kind !== 'keyword_argument') ?? [];
}

/** What the body of a function gives, if that is all that it does. */
export function soleResult(body: Node, semantics: Semantics): Node | undefined {
  const [only, more] = semantics.forms.get(body.kind) === 'sequence' ? body.items : [body];
  const result = only && semantics.forms.get(only.kind) === 'return' ? only.items[0] : only;
  return result && !more && !result.kind.endsWith('statement') ? underlying(result, semantics) : undefined;
}
