import type { Scopes } from '../semantic/scopes.ts';
import { bareType, typeOf } from '../semantic/types.ts';
import {
  argumentsOf,
  basesOf,
  calleeOf,
  containerOf,
  hasDecorator,
  holderOf,
  isFunction,
  lastName,
  soleResult,
} from '../syntax/functions.ts';
import type { Node } from '../syntax/node.ts';
import type { Semantics } from '../syntax/semantics.ts';
import { underlying } from '../syntax/semantics.ts';

export const CONSTRUCTOR: RegExp = /^(?:constructor|__init__)$/;

/** A function of the file that a call surely runs. */
export interface Callee {
  node: Node;
  /** The call makes the object. */
  constructs?: boolean;
  /** It is called by the name of its class, so the object is its first argument. */
  isUnbound?: boolean;
  /** How many arguments come before its first, as in `f.call(object, …)`. */
  skips?: number;
}

/** They return a function that calls the one that they are given. */
const WRAPS = /^(?:useCallback|debounce|throttle|once|memoize|cache)$/;

/** The function that a call such as `useCallback(f)` stands for. */
export function wrappedBy(call: Node, semantics: Semantics): Node | undefined {
  const callee = call.kind in semantics.calls ? calleeOf(call, semantics) : undefined;
  return callee && WRAPS.test(lastName(callee, semantics)) ? argumentsOf(call)[0] : undefined;
}

/** Never by a name alone: a method needs an object whose class is known. */
export function resolveCallee(expression: Node, scopes: Scopes): Callee | undefined {
  const { semantics } = scopes;
  const callee = underlying(expression, semantics);
  // Go's `f[T](x)`.
  if (callee.kind === 'index_expression' && callee.items[0] && semantics.sharesVariables)
    return resolveCallee(callee.items[0], scopes);
  if (callee.kind === 'super') return inheritedCallee(callee, 'constructor', scopes);
  const made = returnedBy(latestValue(callee, scopes) ?? callee, scopes);
  if (made) return { node: made };
  if (!(callee.kind in semantics.members)) {
    const node = isFunction(callee, semantics) ? callee : definitionOf(callee, scopes);
    if (!node || isFunction(node, semantics)) return node && { node };
    const name = node.kind === 'class_definition' ? '__init__' : 'constructor';
    const method = node.kind === 'object' ? undefined : methodOf(node, name, scopes);
    return method && { node: method, constructs: true };
  }
  const object = underlying(callee.items[0] ?? callee, semantics);
  const name = lastName(callee, semantics);
  if ((object.items[0] ?? object).text === 'super' && !(object.kind in semantics.members))
    return inheritedCallee(object, name, scopes);
  if (/^(?:module\.)?exports$/.test(object.text)) return exportedCallee(callee.text, name, scopes);
  const named = definitionOf(object, scopes);
  if (named && isFunction(named, semantics)) return name === 'call' ? { node: named, skips: 1 } : undefined;
  const isType = named ? named.kind !== 'object' : callee.kind === 'scoped_identifier';
  const owner = /^(?:this|self|Self|cls)$/.test(object.text) ? ownContainer(object, semantics) : named;
  const type = owner ? undefined : isType ? object : typeOf(object, scopes);
  const node = methodOf(owner ?? (type && (definitionOf(bareType(type), scopes) ?? bareType(type).text)), name, scopes);
  return node && { node, isUnbound: isType && !hasDecorator(node, 'classmethod') };
}

/** The function that a call of the file's `(a) => (b) => …` gives. */
function returnedBy(call: Node, scopes: Scopes): Node | undefined {
  const { semantics } = scopes;
  const maker = call.kind in semantics.calls ? calleeOf(call, semantics) : undefined;
  const body = maker && definitionOf(maker, scopes)?.field('body');
  const result = body && soleResult(body, semantics);
  return result && isFunction(result, semantics) ? result : undefined;
}

function inheritedCallee(place: Node, name: string, scopes: Scopes): Callee | undefined {
  const container = ownContainer(place, scopes.semantics);
  const bases = container ? basesOf(container) : [];
  const node = bases.map((base) => methodOf(definitionOf(base, scopes), name, scopes)).find(Boolean);
  return node && { node };
}

function exportedCallee(target: string, name: string, scopes: Scopes): Callee | undefined {
  const values = scopes
    .occurrencesOf(name)
    .flatMap(({ parent }) => (parent?.text === target && parent.plays('left') && parent.parent?.field('right')) || []);
  const [node, other] = values;
  return node && !other && isFunction(node, scopes.semantics) ? { node } : undefined;
}

/** The function, class or object literal that a name always stands for. */
function definitionOf(name: Node, scopes: Scopes, depth = 0): Node | undefined {
  const { semantics } = scopes;
  const bindings = semantics.names.includes(name.kind) ? scopes.variableOf(name)?.bindings : undefined;
  const [binding, other] = bindings?.filter(({ binder }) => binder.kind !== 'function_signature') ?? [];
  if (!binding || other || binding.keys.length > 0 || /parameter/.test(binding.binder.kind)) return undefined;
  const value = binding.value && underlying(binding.value, semantics);
  const node = value ? (wrappedBy(value, semantics) ?? value) : binding.name.plays('name') ? binding.binder : undefined;
  if (node && semantics.names.includes(node.kind)) return depth < 5 ? definitionOf(node, scopes, depth + 1) : undefined;
  return node && (isFunction(node, semantics) || node.kind === 'object' || semantics.forms.get(node.kind) === 'class')
    ? node
    : undefined;
}

/** What a name was last given before this place, going by the text alone. */
export function latestValue(name: Node, scopes: Scopes): Node | undefined {
  const bindings = scopes.semantics.names.includes(name.kind) ? scopes.variableOf(name)?.bindings : undefined;
  const binding = bindings?.findLast(({ value, name: { end } }) => (value?.end ?? end) <= name.start);
  const value = binding && !/parameter|^for|range/.test(binding.binder.kind) ? binding.value : undefined;
  return value && underlying(value, scopes.semantics);
}

function ownContainer(self: Node, semantics: Semantics): Node | undefined {
  for (let outer = self.parent; outer; outer = outer.parent) {
    if (!isFunction(outer, semantics)) continue;
    const container = containerOf(outer, semantics);
    if (container || /^function_(?:declaration|expression)$/.test(outer.kind)) return container;
  }
  return undefined;
}

/** In Go and Rust, the methods of a type stand apart from it, and go by its name. */
export function methodOf(owner: Node | string | undefined, name: string, scopes: Scopes, depth = 0): Node | undefined {
  const { semantics } = scopes;
  if (!owner || !name || depth > 10) return undefined;
  const identityOf = (container: Node | undefined): Node | string | undefined => {
    const type = /^(?:impl_item|parameter_declaration)$/.test(container?.kind ?? '')
      ? container?.field('type')
      : undefined;
    return type ? bareType(type).text : container;
  };
  const wanted = typeof owner === 'string' ? owner : identityOf(owner);
  for (const { parent } of scopes.occurrencesOf(name)) {
    const last = parent?.items.at(-1);
    const node =
      parent && isFunction(parent, semantics) ? parent : last && isFunction(last, semantics) ? last : undefined;
    if (!node?.field('body') || holderOf(node, semantics)?.text !== name) continue;
    const module = node.parent?.parent?.kind === 'mod_item' ? node.parent.parent : undefined;
    if (module && module.field('name')?.text === wanted) return node;
    if (identityOf(node.field('receiver')?.items[0] ?? containerOf(node, semantics)) === wanted) return node;
  }
  const bases = typeof owner === 'string' ? [] : basesOf(owner);
  return bases.map((base) => methodOf(definitionOf(base, scopes), name, scopes, depth + 1)).find(Boolean);
}
