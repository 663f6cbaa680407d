import type { Span } from '../model/span.ts';
import { outermostFirst } from '../model/span.ts';
import { lastAtOrBefore } from '../support/collections.ts';

/** A declaration, a statement or some lines of comments, as a tokenizer can tell them. */
export interface Part extends Span {
  /** It changes what names mean without spelling them out, as an import of everything does. */
  isVital?: boolean;
  /** The rest cannot be parsed without it. */
  isStructural?: boolean;
  /** After any other part than the one before it, it might be read as the rest of an expression. */
  needsPrevious?(): boolean;
  /** It only groups declarations, as Rust's `impl` does. */
  isGroup?(): boolean;
  /** The lists of parts within it. */
  bodies(): Part[][];
}

/** A file in parts, any of which can go without changing how the others parse. */
export interface Outline {
  parts: Part[];
  /** Comments, and strings that hold no code. In order. */
  prose: Span[];
  /** The end of the brackets that open at an offset, or 0. */
  endOf?(open: number): number;
  /** Whether a body has to keep a part. */
  needsBodies?: boolean;
}

/** `frame` keeps a part's own text, and asks again about each part within it. */
type Keeping = 'whole' | 'frame' | 'nothing';

/** The stretches that can go, in order. `outer` is the part around this one. */
export function gapsIn({ parts, needsBodies }: Outline, keeping: (part: Part, outer?: Part) => Keeping): Span[] {
  const gaps: Span[] = [];
  const visit = (list: readonly Part[], outer?: Part): void => {
    const kept = list.map((part): Keeping => (part.isStructural ? 'frame' : keeping(part, outer)));
    if (needsBodies && outer && !kept.includes('frame') && !kept.includes('whole')) kept[shortestOf(list)] = 'frame';
    for (let at = list.length - 1; at > 0; at--)
      if (kept[at] !== 'nothing' && kept[at - 1] === 'nothing' && list[at]?.needsPrevious?.()) kept[at - 1] = 'frame';
    for (let at = 0; at < list.length; at++) {
      const part = list[at] as Part;
      const last = gaps.at(-1);
      if (kept[at] === 'frame') for (const body of part.bodies()) visit(body, part);
      else if (kept[at] === 'whole') continue;
      else if (last?.end === part.start) last.end = part.end;
      else gaps.push({ start: part.start, end: part.end });
    }
  };
  visit(parts);
  return gaps;
}

function shortestOf(parts: readonly Part[]): number {
  const lengths = parts.map(({ start, end }) => end - start);
  return lengths.indexOf(lengths.reduce((a, b) => Math.min(a, b), Infinity));
}

/** A comment, or a string with white space in it. Any other string may name a module. */
const REMARK = /[#/]|\S*\s/y;

/** Whether an offset lies in a comment or a text, which declares nothing. */
export function isInRemark({ prose }: Outline, text: string, offset: number): boolean {
  const span = prose[lastAtOrBefore(prose, offset, ({ start }) => start)];
  if (!span || offset >= span.end) return false;
  REMARK.lastIndex = span.start;
  return REMARK.test(text) && REMARK.lastIndex <= span.end;
}

/** `offsets` are in order. */
export function holdsAny({ start, end }: Span, offsets: readonly number[]): boolean {
  return (offsets[lastAtOrBefore(offsets, end - 1, Number)] ?? -1) >= start;
}

/** `spans` are in order. */
export function isInAny(spans: readonly Span[], offset: number): boolean {
  return offset < (spans[lastAtOrBefore(spans, offset, ({ start }) => start)]?.end ?? 0);
}

/** The gaps, and those of the further spans that lie outside them and each other. */
export function withGaps(gaps: readonly Span[], further: readonly Span[]): Span[] {
  let end = 0;
  return [...gaps, ...further.filter(({ start }) => !isInAny(gaps, start))].sort(outermostFirst).filter((span) => {
    const isFree = span.start >= end;
    if (isFree) end = span.end;
    return isFree;
  });
}

/** The comments that end with their line, which can go without joining two tokens. */
export function lineComments({ prose }: Outline, text: string): Span[] {
  return prose.filter(({ start }) => text[start] === '#' || text.startsWith('//', start));
}
