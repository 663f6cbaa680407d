import type { Span } from '../model/span.ts';
import type { Node } from './node.ts';
import { isInAny, isInRemark, type Outline } from './outline.ts';

/** A question about a name has led into code that an excerpt leaves out. */
export class LeftOut extends Error {
  readonly offsets: number[];

  constructor(offsets: number[]) {
    super('A part of the file was not parsed.');
    this.offsets = offsets;
  }
}

const cuts = new WeakMap<Node, { gaps: readonly Span[]; outline: Outline }>();

export function markGaps(root: Node, gaps: readonly Span[], outline: Outline): void {
  cuts.set(root, { gaps, outline });
}

/** Those of the offsets that the tree of this node leaves out, unless they lie in remarks. */
export function leftOutAmong(node: Node, offsets: readonly number[]): number[] {
  let root = node;
  while (root.parent) root = root.parent;
  const cut = cuts.get(root);
  return cut ? offsets.filter((at) => isInAny(cut.gaps, at) && !isInRemark(cut.outline, root.source, at)) : [];
}
