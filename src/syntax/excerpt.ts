import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../model/span.ts';
import { applyEdits } from '../model/span.ts';
import { lastAtOrBefore } from '../support/collections.ts';
import { hasErrorNode, parse } from './ast-grep.ts';
import { markGaps } from './left-out.ts';
import type { Outline, Part } from './outline.ts';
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
  /** Whether a member of a group counts as such a declaration. */
  entersGroups: boolean;
}

export function gapsAround(outline: Outline, wanted: Wanted): Span[] {
  const [statements = [], declarations = []] = [wanted.statements, wanted.declarations].map((list) =>
    list.toSorted((a, b) => a - b),
  );
  const groups = new Set<Part>();
  return gapsIn(outline, (part, outer) => {
    if ((!outer || groups.has(outer)) && holdsAny(part, declarations)) {
      if (!wanted.entersGroups || !part.isGroup?.()) return 'whole';
      groups.add(part);
      return 'frame';
    }
    return part.isVital || holdsAny(part, statements) ? 'frame' : 'nothing';
  });
}

/** Undefined if nothing can be left out. */
export function excerptTree(grammar: string, text: string, outline: Outline, wanted: Wanted): Tree | undefined {
  const gaps = gapsAround(outline, wanted);
  const excerpt = gaps.length > 0 ? parseWithout(grammar, text, gaps) : undefined;
  const tree = excerpt && treeOf(excerpt.raw, excerpt.parsed, grammar, text, excerpt.toFile);
  if (tree) markGaps(tree.root, gaps, outline);
  return tree && { ...tree, errors: () => [] };
}
