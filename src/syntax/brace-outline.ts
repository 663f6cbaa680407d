import type { Span } from '../model/span.ts';
import { holdsAny, isInAny, type Outline, type Part } from './outline.ts';

/** What the tokens of a language with braces are like. */
export interface Lexicon {
  /** The end of the comment or literal that starts at a `/` or a quote; the next offset if none does, and -1 if it is unclosed. */
  endOfProse(text: string, at: number): number;
  /** Whether a part ends after the mark at `at`, which is `;`, `}` or a line end. `last` is the latest code before it. */
  endsPart(text: string, at: number, last: number): boolean;
  /** Whether the braces that open here may be cut into. */
  isBody(text: string, open: number): boolean;
  /** With the flag `g`: what makes a part vital. */
  vital: RegExp;
  /** With the flag `y`: how a structural part starts. */
  structural?: RegExp;
  /** With the flag `y`: how a part starts that only groups declarations. */
  group?: RegExp;
  /** With the flag `y`: how a part starts that could go on from a `}`. */
  continuing?: RegExp;
}

const NOTABLE = /[{}()[\]"'`/]/g;
/** Shorter braces may hold a value that a constant has. */
const SHORTEST_BODY = 60;

/** Undefined if a literal or a bracket is left open. */
export function braceOutline(text: string, lexicon: Lexicon): Outline | undefined {
  /** For each opening bracket, comment and literal, where it ends. */
  const ends = new Int32Array(text.length);
  const prose: Span[] = [];
  const open: number[] = [];
  for (NOTABLE.lastIndex = 0; NOTABLE.test(text); ) {
    const at = NOTABLE.lastIndex - 1;
    const code = text.charCodeAt(at);
    if (code === 40 || code === 91 || code === 123) open.push(at);
    else if (code === 41 || code === 93 || code === 125) {
      const opener = open.pop();
      if (opener === undefined || text.charCodeAt(opener) !== code - (code === 41 ? 1 : 2)) return undefined;
      ends[opener] = at + 1;
    } else {
      const end = lexicon.endOfProse(text, at);
      if (end < 0) return undefined;
      if (end === at + 1) continue;
      prose.push({ start: at, end });
      ends[at] = NOTABLE.lastIndex = end;
    }
  }
  if (open.length > 0) return undefined;

  const vital = Array.from(text.matchAll(lexicon.vital), ({ index }) => index).filter((at) => !isInAny(prose, at));
  const startsAs = (expression: RegExp | undefined, at: number): boolean =>
    expression !== undefined && endOfMatch(expression, text, at) >= 0;
  const bodiesIn = (start: number, end: number): Part[][] => {
    const bodies: Part[][] = [];
    for (let at = start; at < end; at++) {
      const close = ends[at] as number;
      if (close === 0) continue;
      const mark = text[at];
      const isLong = close - at > SHORTEST_BODY;
      if (isLong && (mark === '(' || mark === '[') && text[at - 1] !== '!') continue;
      if (isLong && mark === '{' && lexicon.isBody(text, at)) bodies.push(partsIn(at + 1, close - 1));
      at = close - 1;
    }
    return bodies;
  };
  const partsIn = (from: number, to: number): Part[] => {
    const parts: Part[] = [];
    const startPart = (at: number): void => {
      const previous = parts.at(-1);
      if (previous) previous.end = at;
      const part: Part = {
        start: at,
        end: to,
        isVital: false,
        isStructural: startsAs(lexicon.structural, at),
        isGroup: () => startsAs(lexicon.group, at),
        needsPrevious: () => startsAs(lexicon.continuing, at),
        bodies: () => bodiesIn(part.start, part.end),
      };
      parts.push(part);
    };
    let [last, isOpen] = [-1, false];
    // Comments become a part of their own only after a line end, which may be what ends the part before them.
    let mayStartComments = true;
    for (let at = from; at < to; at++) {
      const code = text.charCodeAt(at);
      const close = ends[at] as number;
      if (code === 47 && close > 0) {
        if (mayStartComments) startPart(at);
        mayStartComments = false;
        at = close - 1;
      } else if (code === 10) {
        isOpen &&= !lexicon.endsPart(text, at, last);
        mayStartComments = !isOpen && last >= (parts.at(-1)?.start ?? -1);
      } else if (code > 32) {
        if (!isOpen) startPart(at);
        mayStartComments = false;
        if (close > 0) at = close - 1;
        isOpen = !((code === 59 || code === 123) && lexicon.endsPart(text, at, last));
        last = at;
      }
    }
    if (vital.length > 0) for (const part of parts) part.isVital = holdsAny(part, vital);
    return parts;
  };
  return { parts: partsIn(0, text.length), prose, endOf: (at) => ends[at] ?? 0 };
}

/** The end of what an expression with the flag `y` matches at an offset, or -1. */
export function endOfMatch(expression: RegExp, text: string, at: number): number {
  expression.lastIndex = at;
  return expression.test(text) ? expression.lastIndex : -1;
}

/** The end of a literal in which a backslash escapes the next character, or -1. */
export function endOfQuoted(text: string, start: number): number {
  const quote = text[start] as string;
  for (let at = text.indexOf(quote, start + 1); at >= 0; at = text.indexOf(quote, at + 1)) {
    let slashes = 0;
    while (text[at - 1 - slashes] === '\\') slashes++;
    if (slashes % 2 === 0) return at + 1;
  }
  return -1;
}

export function endOfLine(text: string, at: number): number {
  return (text.indexOf('\n', at) + 1 || text.length + 1) - 1;
}
