import type { Span } from '../model/span.ts';
import type { Node } from './node.ts';
import { isInAny } from './outline.ts';

/** A question about a name has led into code that an excerpt leaves out. */
export class LeftOut extends Error {
  readonly offsets: number[];

  constructor(offsets: number[]) {
    super('A part of the file was not parsed.');
    this.offsets = offsets;
  }
}

const gapsByRoot = new WeakMap<Node, readonly Span[]>();

export function markGaps(root: Node, gaps: readonly Span[]): void {
  gapsByRoot.set(root, gaps);
}

/** Those of the offsets that the tree of this node leaves out. */
export function leftOutAmong(node: Node, offsets: readonly number[]): number[] {
  let root = node;
  while (root.parent) root = root.parent;
  const gaps = gapsByRoot.get(root);
  return gaps ? offsets.filter((offset) => isInAny(gaps, offset)) : [];
}
