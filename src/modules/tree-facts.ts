import type { SgNode } from '@ast-grep/napi';
import type { Location } from '../model/report.ts';
import { kindOf, spanOf, syntaxErrors } from '../syntax/ast-grep.ts';
import type { Block, Source } from '../syntax/source.ts';
import { type Place, placeOf } from './facts.ts';

// Shared by the readers of the languages that ast-grep parses.

/** The nodes of some kinds, by kind, from one pass over the tree. */
export function nodesByKind(root: SgNode, kinds: readonly string[]): (...wanted: string[]) => SgNode[] {
  const nodes = root.findAll({ rule: { any: kinds.map((kind) => ({ kind })) } });
  const found = nodes.map(kindOf);
  return (...wanted) => nodes.filter((_, index) => wanted.includes(found[index] ?? ''));
}

export function placeOfNode(source: Source, node: SgNode): Place {
  return placeOf(source.lines(), spanOf(node));
}

export function locateNode(source: Source, block: Block, node: SgNode): Location {
  const { start, end } = spanOf(node);
  return source.lines().locate({ start: start + block.start, end: end + block.start });
}

export function errorLines(source: Source, root: SgNode): number[] {
  return syntaxErrors(root, source.blocks[0]?.grammar ?? '').map((node) => placeOfNode(source, node)[0]);
}

export function fieldText(node: SgNode, field: string): string {
  return node.field(field)?.text() ?? '';
}
