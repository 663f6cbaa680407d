import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../model/span.ts';
import { lazy } from '../support/collections.ts';
import { Lines } from '../support/lines.ts';
import { parse } from './ast-grep.ts';
import { treeOfScript } from './javascript/oxc-tree.ts';
import { type ParsedScript, parseScript } from './javascript/parse-script.ts';
import { scriptBlocks } from './javascript/script-blocks.ts';
import { COMPONENT_EXTENSIONS, grammarOfPath, languageOfGrammar } from './table.ts';
import type { Tree } from './tree.ts';
import { parseCode, parseRaw } from './tree-sitter.ts';
import { wordingOf } from './words.ts';

/** A stretch of a file in one grammar: the whole file, or a `<script>` block. Each reading is made once, on first use. */
export interface Block extends Span {
  grammar: string;
  /** The block's own text. Add `start` to an offset in it, or in `raw`, to get an offset in the file. */
  text: string;
  /** Its text, and the words that it implies without spelling them: those of its package. */
  wording: string;
  /** As its compiler reads it. */
  tree(): Tree;
  /** As ast-grep reads it. */
  raw(): SgNode;
  /** As oxc reads it, if it is JavaScript or TypeScript. */
  script(): ParsedScript;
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

/** A source that `isBrief` is done with before the next such is opened. `inPackage` is a dotted name. */
export function openSource(suffix: string, text: string, isBrief = false, inPackage?: string): Source {
  // The grammars end no line at a lone CR. Swapping it for LF keeps every offset.
  const code = text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text;
  const grammar = grammarOfPath(suffix);
  const whole = grammar ? [{ grammar, start: 0, end: text.length }] : [];
  const places = COMPONENT_EXTENSIONS.includes(suffix) ? scriptBlocks(code, suffix === '.vue') : whole;
  const blocks = places.map((place) => openBlock(place, suffix, code, isBrief && places.length === 1, inPackage));
  return { suffix, text, blocks, lines: lazy(() => new Lines(text)) };
}

function openBlock(
  { grammar, start, end }: Span & { grammar: string },
  suffix: string,
  code: string,
  isBrief: boolean,
  inPackage: string | undefined,
): Block {
  const text = code.slice(start, end);
  // To ask ast-grep for syntax errors takes as long as its parse.
  const raw = lazy(() =>
    languageOfGrammar(grammar).hasWasm ? parse(grammar, tree().mended ?? text) : parseRaw(grammar, text),
  );
  const script = lazy(() => parseScript(' '.repeat(start) + text, suffix, grammar, isBrief ? 'on demand' : undefined));
  const tree = lazy(() =>
    languageOfGrammar(grammar).isScript && script().isWhole
      ? treeOfScript(script().program, grammar, code, { start, end })
      : { ...parseCode(grammar, text, code, start), package: inPackage?.split('.') },
  );
  return { grammar, start, end, text, wording: wordingOf(text, inPackage), tree, raw, script };
}
