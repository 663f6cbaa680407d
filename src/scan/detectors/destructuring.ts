import { meets } from '../../patterns/prefilter.ts';
import type { Scopes } from '../../semantic/scopes.ts';
import { inRole, Node } from '../../syntax/node.ts';
import { languageOfGrammar } from '../../syntax/table.ts';
import { is } from '../../syntax/traits.ts';
import type { Found } from './detector.ts';
import type { PatternMatcher } from './pattern.ts';

// `const { query } = req` reads `req.query`, though no pattern for that matches it.

/** The names that get a member which the pattern matches. */
export function takenApart(
  { prefilter, focus }: PatternMatcher,
  find: (only: readonly Node[]) => Found[],
  scopes: Scopes,
): Found[] {
  const { tree, semantics } = scopes;
  if (!languageOfGrammar(tree.grammar).isScript || focus !== undefined) return [];
  const anchors = prefilter.flatMap((needs) => (meets(needs, tree.root.source) && needs.anchor) || []);
  const keys = [...new Set(anchors)].flatMap((anchor) => scopes.occurrencesOf(anchor));
  return keys.flatMap((key) => {
    const entry = key.parent?.kind === 'object_pattern' ? key : key.parent;
    const binder = entry?.parent?.kind === 'object_pattern' ? entry.parent.parent : undefined;
    const value = binder?.field(semantics.binders[binder.kind]?.value ?? '');
    if (!entry || !value || is(binder, 'parameter') || !key.kind.includes('property_identifier')) return [];
    const member = memberOf(value, key);
    member.parent = binder;
    return find([member]).map((found) => ({ ...found, start: entry.start, end: entry.end, respellings: [] }));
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
