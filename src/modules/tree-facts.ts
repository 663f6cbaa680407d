import type { SgNode } from '@ast-grep/napi';
import type { Location } from '../model/report.ts';
import type { Span } from '../model/span.ts';
import { lazy } from '../support/collections.ts';
import { kindOf, spanOf, syntaxErrors } from '../syntax/ast-grep.ts';
import { parseWithout } from '../syntax/excerpt.ts';
import type { Outline } from '../syntax/outline.ts';
import { isInAny, lineComments, withGaps } from '../syntax/outline.ts';
import type { Block, Source } from '../syntax/source.ts';
import { type Place, placeOf } from './facts.ts';

// Shared by the readers of the languages that ast-grep parses.

/** The nodes of some kinds, by kind, from one pass over the tree. */
export function nodesByKind(root: SgNode, kinds: readonly string[]): (...wanted: string[]) => SgNode[] {
  const nodes = root.findAll({ rule: { any: kinds.map((kind) => ({ kind })) } });
  const found = lazy(() => nodes.map(kindOf));
  return (...wanted) =>
    wanted.length === kinds.length ? nodes : nodes.filter((_, index) => wanted.includes(found()[index] ?? ''));
}

/** A file without the code that says nothing of its imports and exports. */
export interface Skeleton {
  source: Source;
  root: SgNode;
  /** In the file. */
  spanOf(node: SgNode): Span;
  /** Absent if the whole file was parsed. */
  outline?: Outline;
  errorLine?: number;
}

/** Below this length, cutting saves little. */
const SKELETON_FROM = 1000;

/** Without `gapsOf`, or if the rest does not parse cleanly, it has the whole file. */
export function skeletonOf(
  source: Source,
  block: Block,
  gapsOf?: (outline: Outline, text: string) => Span[],
): Skeleton {
  const { grammar, text } = block;
  const outline = gapsOf && text.length >= SKELETON_FROM ? block.outline() : undefined;
  const rest =
    gapsOf && outline && parseWithout(grammar, text, withGaps(gapsOf(outline, text), lineComments(outline, text)));
  if (rest) return { source, outline, root: rest.raw, spanOf: (node) => rest.toFile(spanOf(node)) };
  const [error] = syntaxErrors(block.raw(), grammar);
  return { source, root: block.raw(), spanOf, errorLine: error && source.lines().lineAt(spanOf(error).start) };
}

export function placeOfNode(skeleton: Skeleton, node: SgNode): Place {
  return placeOf(skeleton.source.lines(), skeleton.spanOf(node));
}

/** Where an expression with the flag `g` matches outside comments and strings. */
export function offsetsInCode(expression: RegExp, text: string, { prose }: Outline): number[] {
  return Array.from(text.matchAll(expression), ({ index }) => index).filter((offset) => !isInAny(prose, offset));
}

export function locateNode(source: Source, block: Block, node: SgNode): Location {
  const { start, end } = spanOf(node);
  return source.lines().locate({ start: start + block.start, end: end + block.start });
}

export function fieldText(node: SgNode, field: string): string {
  return node.field(field)?.text() ?? '';
}
