import type { SgNode } from '@ast-grep/napi';
import type { Edit, Span } from '../model/span.ts';
import type { Syntax } from './syntax.ts';

/** All that the rest of Forge knows about a language, apart from its modules (see `modules.ts`). */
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
  /** Finds code that the grammar leaves unparsed, such as macro arguments. */
  islands?(root: SgNode): Island[];
  /**
   * The parts of a text that can go without changing how the blocks around `anchors` parse, each with what to put in
   * its place. Undefined when that cannot be told for sure.
   */
  hollow?(text: string, anchors: readonly number[], grammar: string): Edit[] | undefined;
  /** The text with valid code that the grammar rejects spelt so that it parses, at the same offsets. */
  mend?(text: string, grammar: string): string;
  /** A second opinion, for a language whose grammar rejects some valid code. */
  isValid?(text: string, grammar: string): boolean;
  /** The number of errors that the grammar lets pass. A fix must not raise it. */
  strictErrors?(root: SgNode, text: string, grammar: string): number;
}

export interface Island extends Span {
  /** Texts in which the island may parse, best first; `§` stands for it. */
  contexts: readonly string[];
  /** If it parses in none: the code, at the same offsets, respelt so that its parts may parse in the first. */
  loosen?(code: string): string;
}
