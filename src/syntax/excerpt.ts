import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../model/span.ts';
import { applyEdits } from '../model/span.ts';
import { lastAtOrBefore } from '../support/collections.ts';
import { hasErrorNode, parse } from './ast-grep.ts';
import { markGaps } from './left-out.ts';
import type { Outline } from './outline.ts';
import { gapsIn, holdsAny } from './outline.ts';
import type { Tree } from './tree.ts';
import { treeOf } from './tree-sitter.ts';

/** A text without some stretches, parsed. */
interface Remainder {
  raw: SgNode;
  parsed: string;
  /** The span in the whole text for one in the excerpt. */
  toFile(span: Span): Span;
}

/** Undefined if the rest has a syntax error, since how a parser recovers depends on all the text around it. */
export function parseWithout(grammar: string, text: string, gaps: readonly Span[]): Remainder | undefined {
  let removed = 0;
  const shifts = gaps.map(({ start, end }) => {
    removed += end - start;
    return { from: end - removed, by: removed };
  });
  const shiftAt = (offset: number): number => shifts[lastAtOrBefore(shifts, offset, ({ from }) => from)]?.by ?? 0;
  const parsed = applyEdits(
    text,
    gaps.map(({ start, end }) => ({ start, end, text: '' })),
  );
  const raw = parse(grammar, parsed);
  // Its brackets are known to pair, so a token that the parser made up moves no code.
  if (hasErrorNode(raw)) return undefined;
  return {
    raw,
    parsed,
    toFile: ({ start, end }) => ({ start: start + shiftAt(start), end: end + shiftAt(Math.max(start, end - 1)) }),
  };
}

/** The offsets around which an excerpt keeps code. */
export interface Wanted {
  /** The statements that hold them, and the heads of those around. */
  statements: number[];
  /** The whole declarations at the top of the file. */
  declarations: number[];
}

export function gapsAround(outline: Outline, wanted: Wanted): Span[] {
  const [statements = [], declarations = []] = [wanted.statements, wanted.declarations].map((list) =>
    list.toSorted((a, b) => a - b),
  );
  return gapsIn(outline, (part, outer) => {
    if (!outer && holdsAny(part, declarations)) return 'whole';
    return part.isVital || holdsAny(part, statements) ? 'frame' : 'nothing';
  });
}

export function excerptTree(grammar: string, text: string, gaps: readonly Span[]): Tree | undefined {
  const excerpt = parseWithout(grammar, text, gaps);
  const tree = excerpt && treeOf(excerpt.raw, excerpt.parsed, grammar, text, excerpt.toFile);
  if (tree) markGaps(tree.root, gaps);
  return tree && { ...tree, errors: () => [] };
}
