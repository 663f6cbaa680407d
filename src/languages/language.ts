import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../model/span.ts';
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
}

export interface Island extends Span {
  /** Texts in which the island may parse, best first; `§` stands for it. */
  contexts: readonly string[];
}
