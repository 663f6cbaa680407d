import type { Span } from '../model/span.ts';

/** Turns spans into spaces, so that a search by text skips them and every offset stays. */
export function blankOut(text: string, spans: Span[], blank = ' '): string {
  let result = '';
  let position = 0;
  for (const { start, end } of spans.sort((a, b) => a.start - b.start)) {
    if (start < position) continue;
    result += text.slice(position, start) + blank.repeat(end - start);
    position = end;
  }
  return result + text.slice(position);
}
