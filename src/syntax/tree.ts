import type { Span } from '../model/span.ts';
import type { Node } from './node.ts';

/** A block of a file, parsed. */
export interface Tree {
  grammar: string;
  root: Node;
  /** What the parser could not place, and what it had to make up. */
  errors(): readonly Span[];
  /** The text that the grammar read, if that is not the block's own. See `Language.mend`. */
  mended?: string;
  /** The package of a Python file, from which its relative imports start. */
  package?: readonly string[];
  /** Every node is tried, and not only those near a pattern's words. */
  isExhaustive?: boolean;
}

/** How the nodes of one parse belong to their file, and what their language makes of them. */
export interface Origin {
  /** The text of the file. */
  source: string;
  /** Turns an offset in the text that was parsed into one in the file. */
  shift: number;
  repair(children: Node[], parent: Node): Node[];
  island(node: Node): Node | undefined;
}
