import type { Span } from '../../model/span.ts';

export interface LogicalLines {
  /** Where each starts, with its indentation. */
  lines: { start: number; indent: number }[];
  /** Comments, and strings that hold no code. */
  prose: Span[];
}

const NOTABLE = /[#"'()[\]{}\\\n]/g;
const IN_STRING = /[\\"'{}\n]/g;
const MOST_NESTED_STRINGS = 50;

/** Splits a file as Python's tokenizer does. Undefined if that would reject it. */
export function logicalLines(text: string): LogicalLines | undefined {
  const found: LogicalLines = { lines: [], prose: [] };
  const startLine = (start: number): void => {
    let at = start;
    while (text[at] === ' ' || text[at] === '\t') at++;
    if (!/^[#\r\n\f]?$/.test(text[at] ?? '')) found.lines.push({ start, indent: at - start });
  };

  /** Reads code to the end of the text, or in a replacement field to its end. Returns where it stopped, or -1. */
  const readCode = (from: number, nesting: number): number => {
    let depth = 0;
    for (let at = from; at >= 0; ) {
      const next = nesting > 0 ? at : seek(NOTABLE, text, at);
      const mark = text[next];
      if (mark === undefined) return depth === 0 && nesting === 0 ? text.length : -1;
      if (nesting > 0 && depth === 0 && (mark === '}' || mark === ':')) return next;
      at = next + 1;
      if (mark === '"' || mark === "'") at = readString(next, nesting);
      else if (mark === '\\') at += text[at] === '\r' ? 2 : 1;
      else if (mark === '#') {
        at = (text.indexOf('\n', at) + 1 || text.length + 1) - 1;
        found.prose.push({ start: next, end: at });
      } else if (mark === '\n') {
        if (depth === 0 && nesting === 0) startLine(at);
      } else if ('([{'.includes(mark)) depth++;
      else if (')]}'.includes(mark) && --depth < 0) return -1;
    }
    return -1;
  };

  const readString = (start: number, nesting: number): number => {
    const mark = text[start] as string;
    const quote = text.startsWith(mark.repeat(3), start) ? mark.repeat(3) : mark;
    const prefix = /(?<!\w)(?:r?[ft]|[ft]r)$/i.exec(text.slice(Math.max(0, start - 3), start))?.[0];
    let openFields = 0;
    for (let at = start + quote.length; at >= 0 && nesting < MOST_NESTED_STRINGS; ) {
      const next = seek(IN_STRING, text, at);
      const each = text[next];
      if (each === undefined || (each === '\n' && quote.length === 1)) return -1;
      at = next + 1;
      if (text.startsWith(quote, next)) {
        if (!prefix) found.prose.push({ start, end: next });
        return openFields === 0 ? next + quote.length : -1;
      }
      if (each === '\\') at += text[at] === '\r' ? 2 : Number(!prefix || !/[{}]/.test(text[at] ?? ''));
      else if (prefix && each === '}') openFields = Math.max(0, openFields - 1);
      else if (prefix && each === '{' && text[at] === '{' && openFields === 0) at++;
      else if (prefix && each === '{') {
        openFields++;
        at = readCode(at, nesting + 1);
      }
    }
    return -1;
  };

  startLine(0);
  return readCode(0, 0) < 0 || text.includes('\f') ? undefined : found;
}

function seek(expression: RegExp, text: string, from: number): number {
  expression.lastIndex = from;
  return expression.test(text) ? expression.lastIndex - 1 : text.length;
}
