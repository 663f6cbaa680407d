import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../model/span.ts';
import { loadGrammar, napi } from './grammars.ts';
import { languageOfGrammar } from './table.ts';

export function parse(grammar: string, text: string): SgNode {
  const language = languageOfGrammar(grammar);
  loadGrammar(grammar);
  const plain = (code: string): SgNode => napi().parse(grammar, code).root();
  return plain(language.mend?.(text, plain) ?? text);
}

export function knowsKind(grammar: string, kind: string): boolean {
  loadGrammar(grammar);
  return napi().kind(grammar, kind) !== 0;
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
  const mayBeMadeUp = ['ERROR', ...NAME_KINDS, languageOfGrammar(grammar).syntax.bareBlock];
  const errors = root
    .findAll({ rule: { any: [{ kind: 'ERROR' }, { regex: '^$' }] } })
    .filter((node) => !node.isNamed() || mayBeMadeUp.includes(kindOf(node)));
  errorsByRoot.set(root, errors);
  return errors;
}

/** Tree-sitter's number for the kind `ERROR`, in every grammar. */
const ERROR_KIND = 0xffff;

/** Whether the parser could not place something. It is several times quicker than `syntaxErrors`, and misses made-up tokens. */
export function hasErrorNode(root: SgNode): boolean {
  return root.find(ERROR_KIND) !== null;
}
