import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../model/span.ts';
import { ensure } from '../support/collections.ts';
import { loadGrammar, napi } from './grammars.ts';
import { languageOfGrammar } from './table.ts';

/** Parses a text as it stands. See `parseRaw` for code that the grammar may not know. */
export function parse(grammar: string, text: string): SgNode {
  loadGrammar(grammar);
  return napi().parse(grammar, text).root();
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
  return ensure(errorsByRoot, root, () =>
    root
      .findAll({ rule: { any: [{ kind: 'ERROR' }, { regex: '^$' }] } })
      .filter((node) => isError(kindOf(node), node.isNamed(), grammar)),
  );
}

/** For a node that is an `ERROR` or has no text. Some kinds, such as a file's, may well be empty. */
export function isError(kind: string, isNamed: boolean, grammar: string): boolean {
  return (
    !isNamed || kind === 'ERROR' || NAME_KINDS.includes(kind) || kind === languageOfGrammar(grammar).syntax.bareBlock
  );
}
