import { inRole, locate, Node } from '../../syntax/node.ts';
import type { Scopes } from '../../syntax/scopes.ts';
import { languageOfGrammar } from '../../syntax/table.ts';
import type { Found } from './detector.ts';
import type { PatternMatcher } from './pattern.ts';

// `const { query } = req` reads `req.query`, though no pattern for that matches it.

const BEFORE_VALUE = /\}\s*(?::[^=;{}()]{1,200})?=(?![=>])/g;

export function mayBeTakenApart({ grammar = '', prefilter, focus }: PatternMatcher, text: string): boolean {
  if (!languageOfGrammar(grammar).isScript || focus !== undefined) return false;
  return prefilter.some(({ words }) => words.every((word) => text.includes(word))) && text.search(BEFORE_VALUE) >= 0;
}

/** The names that get a member which the pattern matches. */
export function takenApart(
  matcher: PatternMatcher,
  find: (only: readonly Node[]) => Found[],
  { tree, semantics }: Scopes,
): Found[] {
  const { root } = tree;
  if (!mayBeTakenApart(matcher, root.source)) return [];
  const words = matcher.prefilter.map((needs) => needs.words);
  return [...root.source.matchAll(BEFORE_VALUE)].flatMap(({ index, 0: sign }) => {
    const near = root.source.slice(Math.max(0, index - 2000), index + sign.length + 200);
    const pattern = words.some((all) => all.every((word) => near.includes(word)))
      ? locate(root, { start: index, end: index + 1 })
      : undefined;
    const binder = pattern?.kind === 'object_pattern' ? pattern.parent : undefined;
    const value = binder?.field(semantics.binders[binder.kind]?.value ?? '');
    if (!pattern || !binder || !value || /parameter/.test(binder.kind)) return [];
    return pattern.items.flatMap((entry) => {
      const key = entry.items[0] ?? entry;
      if (!key.kind.includes('property_identifier')) return [];
      const member = memberOf(value, key);
      member.parent = binder;
      return find([member]).map((found) => ({ ...found, start: entry.start, end: entry.end, respellings: [] }));
    });
  });
}

function memberOf(owner: Node, { source, start, end }: Node): Node {
  const copyOf = (node: Node): Node =>
    inRole(
      node.role,
      new Node(source, node.kind, node.start, node.end, node.isNamed, { children: () => node.children.map(copyOf) }),
    );
  const parts = [
    inRole('object', copyOf(owner)),
    new Node('.', '.', 0, 1, false),
    inRole('property', new Node(source, 'property_identifier', start, end, true)),
  ];
  return new Node(source, 'member_expression', owner.start, owner.end, true, { children: () => parts });
}
