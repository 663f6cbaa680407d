import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../model/span.ts';
import { lazy } from '../support/collections.ts';
import { Lines } from '../support/lines.ts';
import { parse } from './ast-grep.ts';
import { scriptBlocks } from './javascript/script-blocks.ts';
import { COMPONENT_EXTENSIONS, grammarOfPath } from './table.ts';

/** A stretch of a file in one grammar: the whole file, or a `<script>` block. */
export interface Block extends Span {
  grammar: string;
  /** The block's own text. Add `start` to an offset in it, or in its tree, to get an offset in the file. */
  text: string;
  /** Parses on first use, and only once. */
  tree(): SgNode;
}

/** One file's content while it is scanned. It has no path, so that a scan depends on content alone. */
export interface Source {
  /** See `suffixOf`. */
  suffix: string;
  text: string;
  /** Empty for a file in no known language. */
  blocks: readonly Block[];
  lines(): Lines;
}

export function openSource(suffix: string, text: string): Source {
  // The grammars end no line at a lone CR. Swapping it for LF keeps every offset.
  const code = text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text;
  const grammar = grammarOfPath(suffix);
  const whole = grammar ? [{ grammar, start: 0, end: text.length }] : [];
  const blocks = (COMPONENT_EXTENSIONS.includes(suffix) ? scriptBlocks(code) : whole).map((place): Block => {
    const own = code.slice(place.start, place.end);
    return { ...place, text: own, tree: lazy(() => parse(place.grammar, own)) };
  });
  return { suffix, text, blocks, lines: lazy(() => new Lines(text)) };
}
