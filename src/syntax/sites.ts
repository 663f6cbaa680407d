import { ensure } from '../support/collections.ts';
import type { Node } from './node.ts';
import type { Import, Placement, Semantics } from './semantics.ts';
import { operandOf } from './semantics.ts';

/** A place at which a variable is declared or given a value. */
export interface Site {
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

function keysFor(target: Node, pattern: Node): string[] {
  if (pattern.kind === 'pair_pattern') return [pattern.field('key')?.text.replace(/^["']|["']$/g, '') ?? '*'];
  if (pattern.kind === 'object_pattern') return target.kind.startsWith('shorthand_') ? [target.text] : [];
  const isContext = pattern.kind === 'as_pattern_target' && pattern.parent?.parent?.kind === 'with_item';
  return isContext || pattern.kind === 'mut_pattern' ? [] : ['*'];
}

/** What a name declares or assigns to, if it does. */
export function siteOf(name: Node, semantics: Semantics): Site | undefined {
  const { names, patterns, binders } = semantics;
  if (!names.includes(name.kind) && !name.kind.startsWith('shorthand_')) return undefined;
  const keys: string[] = [];
  let target = name;
  let position = -1;
  for (
    let outer = target.parent;
    outer && (plays(target, patterns[outer.kind]) || operandOf(outer, semantics) === target);
    outer = target.parent
  ) {
    if (/_list$/.test(outer.kind)) position = outer.items.indexOf(target);
    else if (outer.kind in patterns) keys.unshift(...keysFor(target, outer));
    target = outer;
  }
  const binder = target.parent;
  const rule = binder && binders[binder.kind];
  if (!binder || !rule || !plays(target, rule.target)) return undefined;
  const place = typeof rule.place === 'string' ? rule.place : rule.place(binder);
  let value = rule.value === undefined ? undefined : binder.field(rule.value);
  const isWhole = keys.length === 0;
  // In `a, b = 1, 2` each name has a value of its own.
  const targets = position < 0 ? binder.fields(rule.target) : target.items;
  const values = value?.kind === 'expression_list' ? value.items : undefined;
  if (values?.length === targets.length) value = values[position < 0 ? targets.indexOf(target) : position];
  else if (targets.length > 1) keys.unshift('*');
  if (rule.iterates) keys.unshift('*');
  const type = rule.type !== undefined && isWhole ? binder.field(rule.type) : undefined;
  return place && { name, binder, place, value, keys, type };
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

/** Every site of a file by name, and its imports of all that a module has. */
export function readSites(
  root: Node,
  semantics: Semantics,
  importsOf: (statement: Node) => Import[],
): { sites: Map<string, Site[]>; starred: Import[] } {
  const [sites, starred] = [new Map<string, Site[]>(), [] as Import[]];
  const add = (name: string, site: Site): unknown => sites.get(name)?.push(site) ?? sites.set(name, [site]);
  const interestIn = ensure(interests, semantics, () => interestsOf(semantics));
  const addImports = (binder: Node): void => {
    for (const imported of importsOf(binder)) {
      const { local, member } = imported;
      if (local) add(local.name, { name: local.node, binder, place: 'block', keys: [], imported });
      else if (member?.name === '*') starred.push(imported);
    }
  };
  const visit = (node: Node): void => {
    const interest = interestIn.get(node.kind);
    if (interest === 'imports') addImports(node);
    if (interest === 'imports' || interest === 'skipped') return;
    for (const child of node.children) {
      if (!child.isNamed) continue;
      const site = interest && siteOf(child, semantics);
      if (site) add(child.text, site);
      else visit(child.island ?? child);
    }
  };
  visit(root);
  return { sites, starred };
}
