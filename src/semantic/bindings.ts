import { ensure, lastAtOrBefore } from '../support/collections.ts';
import type { Node } from '../syntax/node.ts';
import type { Import, Placement, Semantics } from '../syntax/semantics.ts';
import { operandOf } from '../syntax/semantics.ts';
import { is } from '../syntax/traits.ts';
import { offsetsOf } from '../syntax/words.ts';

/** A place at which a variable is declared or given a value. */
export interface Binding {
  name: Node;
  /** The declaration, assignment, parameter or import. */
  binder: Node;
  place: Placement;
  value?: Node;
  /** The keys by which the variable's part is taken from `value`; `*` where that is not known. */
  keys: string[];
  type?: Node;
  imported?: Import;
}

function plays(child: Node, role: string | undefined): boolean {
  return role !== undefined && (role === '*' ? !child.plays('type') : child.plays(role));
}

/** How a name stands in the target of a binder. */
interface Destructuring {
  /** All of that target. */
  target: Node;
  keys: string[];
  /** The place of the name among several targets, or -1. */
  position: number;
}

function destructuringAround(name: Node, semantics: Semantics): Destructuring {
  const found: Destructuring = { target: name, keys: [], position: -1 };
  for (let outer = name.parent; outer; outer = outer.parent) {
    const { target } = found;
    const role = semantics.patterns[outer.kind];
    if (!plays(target, role) && operandOf(outer, semantics) !== target) break;
    if (is(outer, 'targetList') || is(outer, 'valueList')) found.position = outer.items.indexOf(target);
    else if (role) found.keys.unshift(...(semantics.keysOf?.(target, outer) ?? ['*']));
    found.target = outer;
  }
  return found;
}

/** What a name declares or assigns to, if it does. */
export function bindingOf(name: Node, semantics: Semantics): Binding | undefined {
  if (!semantics.names.includes(name.kind) && !semantics.shorthands?.includes(name.kind)) return undefined;
  const { target, keys, position } = destructuringAround(name, semantics);
  const binder = target.parent;
  const rule = binder && semantics.binders[binder.kind];
  if (!binder || !rule || !plays(target, rule.target)) return undefined;
  const place = typeof rule.place === 'string' ? rule.place : rule.place(binder);
  const type = rule.type !== undefined && keys.length === 0 ? binder.field(rule.type) : undefined;
  const whole = rule.value === undefined ? undefined : binder.field(rule.value);
  // In `a, b = 1, 2` each name has a value of its own.
  const targets = position < 0 ? binder.fields(rule.target).filter(({ isNamed }) => isNamed) : target.items;
  const isPaired = is(whole, 'valueList') && whole?.items.length === targets.length;
  const value = isPaired ? whole?.items[position < 0 ? targets.indexOf(target) : position] : whole;
  if (!isPaired && targets.length > 1) keys.unshift('*');
  if (rule.iterates) keys.unshift('*');
  return place && { name, binder, place, value, keys, type };
}

/** The value, if the variable gets all of it and nothing else. */
export function plainValueOf({ value, keys, place, binder }: Binding): Node | undefined {
  const isPlain = keys.length === 0 && place !== 'changed' && !is(binder, 'parameter') && !is(binder, 'indirect');
  return isPlain ? value : undefined;
}

type Interest = 'binds' | 'imports' | 'skipped';

const interests = new WeakMap<Semantics, Map<string, Interest>>();

function interestsOf(semantics: Semantics): Map<string, Interest> {
  const { patterns, binders, importKinds, wrappers, typesOnly = [] } = semantics;
  return new Map([
    ...[...Object.keys(patterns), ...Object.keys(binders), ...wrappers].map((kind) => [kind, 'binds'] as const),
    ...importKinds.map((kind) => [kind, 'imports'] as const),
    ...typesOnly.map((kind) => [kind, 'skipped'] as const),
  ]);
}

/**
 * Every binding of a file by name, and its imports of all that a module has. With `only`, the pass skips the nodes whose
 * text lacks that name, and its answer is whole for that name alone.
 */
export function readBindings(
  root: Node,
  semantics: Semantics,
  importsOf: (statement: Node) => Import[],
  only?: string,
): { bindings: Map<string, Binding[]>; starred: Import[] } {
  const [bindings, starred] = [new Map<string, Binding[]>(), [] as Import[]];
  const add = (name: string, binding: Binding): unknown =>
    bindings.get(name)?.push(binding) ?? bindings.set(name, [binding]);
  const interestIn = ensure(interests, semantics, () => interestsOf(semantics));
  const addImports = (binder: Node): void => {
    for (const imported of importsOf(binder)) {
      const { local, member } = imported;
      if (local) add(local.name, { name: local.node, binder, place: 'block', keys: [], imported });
      else if (member?.name === '*') starred.push(imported);
    }
  };
  const offsets = only === undefined ? undefined : offsetsOf(only, root.source);
  const visit = (node: Node): void => {
    const interest = interestIn.get(node.kind);
    if (interest === 'imports') addImports(node);
    if (interest === 'imports' || interest === 'skipped') return;
    for (const child of offsets ? childrenAt(node, offsets) : node.children) {
      if (!child.isNamed) continue;
      const binding = interest && bindingOf(child, semantics);
      if (binding) add(child.text, binding);
      else visit(child.island ?? child);
    }
  };
  visit(root);
  return { bindings, starred };
}

/** `offsets` are in order. */
function childrenAt(node: Node, offsets: readonly number[]): Node[] {
  const children: Node[] = [];
  const firstFrom = (start: number): number => offsets[lastAtOrBefore(offsets, start - 1, Number) + 1] ?? Infinity;
  for (let offset = firstFrom(node.start); offset < node.end; ) {
    const child = node.childAt(offset);
    if (child) children.push(child);
    offset = firstFrom(Math.max(child?.end ?? 0, offset + 1));
  }
  return children;
}
