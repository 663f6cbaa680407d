import type { SgNode } from '@ast-grep/napi';
import type { Edit, Span } from '../model/span.ts';
import type { Node } from './node.ts';
import type { Semantics } from './semantics.ts';
import type { Syntax } from './syntax.ts';
import type { Tree } from './tree.ts';

/** All that the rest of Forge knows about a language, apart from its modules. */
export interface Language {
  id: string;
  aliases: readonly string[];
  /** The ast-grep grammar for each file extension. The first entry is the usual one. */
  grammars: Readonly<Record<string, string>>;
  /** The npm package that holds the grammar, unless ast-grep has it built in. */
  package?: string;
  /** `core` is always there, `optional` when its package is installed; `named` serves only rules that name it. */
  tier: 'core' | 'optional' | 'named';
  /** How a comment that ends with its line is written; `§` stands for the text. */
  comment: string;
  syntax: Syntax;
  /** Absent where patterns see no further than the syntax. */
  semantics?: Semantics;
  /** Whether oxc reads it. The grammar then serves for patterns, ast-grep's rules and files with syntax errors. */
  isScript?: boolean;
  /** Whether its grammar also ships as WebAssembly, whose trees are far cheaper to walk. */
  hasWasm?: boolean;
  /**
   * For a text with syntax errors, edits that respell the valid code which the grammar does not know. Each keeps its
   * length. `tokens` are those of the first parse, with the comments; `isValid` tries a text as it stands.
   */
  mend?(tokens: readonly Node[], isValid: (text: string) => boolean): Edit[];
  /** The children of a node as the compiler sees them, where the grammar sees others. */
  repair?(children: Node[], parent: Node, reparse: Reparse): Node[];
  /** Parses a node that the grammar leaves as bare tokens. */
  island?(node: Node, reparse: Reparse): Node | undefined;
  /** The number of errors that the grammar lets pass. A fix must not raise it. */
  strictErrors?(block: { raw(): SgNode; tree(): Tree }): number;
}

/** Parses `code`, which stands for what is at `place`, in a context in which `§` stands for it. */
export type Reparse = (place: Span, context: string, code: string) => Tree;
