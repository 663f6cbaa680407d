import type { Span } from '../model/span.ts';
import type { Captures } from '../patterns/capture.ts';
import { oneLine, shorten } from '../support/text.ts';
import type { Token } from './tokens.ts';

export interface Trace {
  /** For each token of the pattern, how the source spells it and what stands before it. */
  tokens: Token[];
  /** A separator at the end of the match that the pattern does not have. */
  tail: string;
}

/** What may stand between two tokens without being code. */
const LAYOUT = /[\s,;\\]/;

/** Finds the pattern's tokens in the matched text. Returns the first piece of code that is none of them, if any. */
export function trace(pattern: readonly Token[], match: Span, captures: Captures, source: string): Trace | string {
  const text = source.slice(match.start, match.end);
  const tokens: Token[] = [];
  let position = 0;
  const seek = (from: number, wanted: string): number => {
    const isHere = (at: number): boolean => text.startsWith(wanted, at) || (isQuote(wanted) && isQuote(text[at]));
    let at = from;
    while (!isHere(at) && LAYOUT.test(text[at] ?? '')) at++;
    return isHere(at) ? at : -1;
  };
  for (const token of pattern) {
    const capture = token.name === undefined ? undefined : captures.get(token.name);
    const wanted = capture?.text ?? token.text;
    let start = seek(position, wanted);
    let end = start + wanted.length;
    // A pattern's `.` also stands for `?.`.
    if (start < 0 && wanted === '.' && seek(position, '?.') >= 0)
      [start, end] = [seek(position, '?.'), seek(position, '?.') + 2];
    if (start < 0 && capture) {
      // The second use of a variable may be laid out otherwise.
      const words = wanted.match(/\w+|\S/g) ?? [];
      start = seek(position, words[0] ?? '');
      end = words.reduce((at, word) => (at < 0 || seek(at, word) < 0 ? -1 : seek(at, word) + word.length), start);
    }
    if (start >= 0 && end >= 0) {
      tokens.push({ ...token, gap: text.slice(position, start), text: text.slice(start, end) });
      position = end;
    } else if (!capture && LAYOUT.test(wanted)) {
      tokens.push({ gap: '', text: '' });
    } else {
      return excerpt(text.slice(position));
    }
  }
  const tail = text.slice(position);
  return /^[\s,;]*$/.test(tail) ? { tokens, tail } : excerpt(tail);
}

function isQuote(text: string | undefined): boolean {
  return text === '"' || text === "'";
}

function excerpt(rest: string): string {
  return shorten(oneLine(rest.slice(0, 200)), 30);
}
