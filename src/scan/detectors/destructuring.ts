import type { Scopes } from '../../semantic/scopes.ts';
import { inRole, locate, Node } from '../../syntax/node.ts';
import { languageOfGrammar } from '../../syntax/table.ts';
import { hasWord, offsetsOf } from '../../syntax/words.ts';
import type { Found } from './detector.ts';
import type { PatternMatcher } from './pattern.ts';

// `const { query } = req` reads `req.query`, though no pattern for that matches it.

const BEFORE_VALUE = /\}\s*(?::[^=;{}()]{1,200})?=(?![=>])\s*/g;

/** The offsets of the closing braces of the patterns that may take a member which the matcher finds. */
export function placesTakingApart({ grammar = '', prefilter, focus }: PatternMatcher, text: string): number[] {
  const possible = prefilter.filter(({ words }) => words.length > 0 && words.every((word) => hasWord(word, text)));
  if (!languageOfGrammar(grammar).isScript || focus !== undefined || possible.length === 0) return [];
  return [...text.matchAll(BEFORE_VALUE)].flatMap(({ index, 0: sign }) => {
    const value = /[^;\n]{0,200}/y;
    value.lastIndex = index + sign.length;
    const [after = ''] = value.exec(text) ?? [];
    return possible.some(({ words }) => words.some((word) => offsetsOf(word, after).length > 0)) ? index : [];
  });
}

/** The names that get a member which the pattern matches. */
export function takenApart(
  matcher: PatternMatcher,
  find: (only: readonly Node[]) => Found[],
  { tree, semantics }: Scopes,
): Found[] {
  const { root } = tree;
  return placesTakingApart(matcher, root.source).flatMap((start) => {
    const pattern = locate(root, { start, end: start + 1 });
    const binder = pattern.kind === 'object_pattern' ? pattern.parent : undefined;
    const value = binder?.field(semantics.binders[binder.kind]?.value ?? '');
    if (!binder || !value || /parameter/.test(binder.kind)) return [];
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
