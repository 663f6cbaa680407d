import type { SgNode } from '@ast-grep/napi';
import { contains, type Span } from '../model/span.ts';
import { ensure, lastAtOrBefore } from '../support/collections.ts';
import { loadGrammar, napi } from './grammars.ts';
import { kinds } from './syntax.ts';
import { languageOfGrammar } from './table.ts';

export function parse(grammar: string, text: string): SgNode {
  const language = languageOfGrammar(grammar);
  loadGrammar(grammar);
  return napi()
    .parse(grammar, language.mend?.(text, grammar) ?? text)
    .root();
}

export function knowsKind(grammar: string, kind: string): boolean {
  loadGrammar(grammar);
  return napi().kind(grammar, kind) !== 0;
}

/** Finds the smallest named node that holds a span. It remembers children, so many look-ups stay cheap. */
export function locator(root: SgNode): (span: Span) => SgNode {
  const known = new Map<string, { node: SgNode; span: Span }[]>();
  return (span) => {
    for (let node = root, depth = 0; ; depth++) {
      const parent = node;
      const children = ensure(known, `${depth} ${node.id()}`, () =>
        parent.children().map((child) => ({ node: child, span: spanOf(child) })),
      );
      const child = children[lastAtOrBefore(children, span.start, (each) => each.span.start)];
      if (!child?.node.isNamed() || !contains(child.span, span)) return node;
      node = child.node;
    }
  };
}

export function spanOf(node: SgNode): Span {
  const { start, end } = node.range();
  return { start: start.index, end: end.index };
}

export function kindOf(node: SgNode): string {
  return String(node.kind());
}

const NAME_KINDS = ['identifier', 'property_identifier', 'field_identifier', 'type_identifier'];
const errorsByRoot = new WeakMap<SgNode, SgNode[]>();

/** Nodes that the parser could not place, and tokens that it had to make up. */
export function syntaxErrors(root: SgNode, grammar: string): SgNode[] {
  const known = errorsByRoot.get(root);
  if (known) return known;
  const mayBeMadeUp = [...NAME_KINDS, languageOfGrammar(grammar).syntax.bareBlock ?? ''].filter(
    (kind) => kind && knowsKind(grammar, kind),
  );
  const isSmall = { any: [{ not: { pattern: '$_' } }, ...kinds(...mayBeMadeUp)] };
  const errors = root.findAll({ rule: { any: [{ kind: 'ERROR' }, { all: [isSmall, { regex: '^$' }] }] } });
  errorsByRoot.set(root, errors);
  return errors;
}
