import type { Span } from '../model/span.ts';
import type { Node } from './node.ts';

/** A block of a file, parsed. */
export interface Tree {
  grammar: string;
  root: Node;
  /** What the parser could not place, and what it had to make up. */
  errors(): readonly Span[];
  /** Every node of these kinds, and perhaps some others. */
  nodesOf(kinds: readonly string[]): Iterable<Node>;
  /** Every node is tried, and not only those near a pattern's words. */
  isExhaustive?: boolean;
}
