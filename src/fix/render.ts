import type { Span } from '../model/span.ts';
import type { Capture, Captures } from '../patterns/capture.ts';
import type { Piece } from './layout.ts';

/** The text around a match. */
interface Surroundings extends Span {
  source: string;
  isInString(offset: number): boolean;
}

export interface Rendered {
  text: string;
  /** Where each single-node capture landed in `text`. */
  operands: (Span & { capture: Capture })[];
}

function indentAt(text: string, offset: number): string {
  const lineStart = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  return /^[ \t]*/.exec(text.slice(lineStart, Math.min(offset, lineStart + 1000)))?.[0] ?? '';
}

/** The line end in use at an offset. */
export function lineEndAt(text: string, offset: number): string {
  const next = text.indexOf('\n', offset);
  return text[(next >= 0 ? next : text.lastIndexOf('\n')) - 1] === '\r' ? '\r\n' : '\n';
}

export function render(pieces: readonly Piece[], captures: Captures, around: Surroundings): Rendered {
  const spansLines = pieces.some(
    ({ gap, name }) => gap.includes('\n') || captures.get(name ?? '')?.text.includes('\n'),
  );
  const mayBreak = spansLines || [...captures.values()].some(({ endsInComment }) => endsInComment);
  const base = mayBreak ? indentAt(around.source, around.start) : '';
  const lineEnd = mayBreak ? lineEndAt(around.source, around.start) : '\n';
  const operands: Rendered['operands'] = [];
  let text = '';
  let literal = '';
  let mustBreak = false;
  for (const piece of pieces) {
    let { gap } = piece;
    if (!piece.keepsGap)
      gap = gap.replace(/\r?\n/g, lineEnd).replace(/\n(?!.*\n)/s, endsInString(literal) ? '\n' : `\n${base}`);
    text += mustBreak && !gap.includes('\n') ? lineEnd + base : gap;
    const capture = piece.name === undefined ? undefined : captures.get(piece.name);
    // `/` and `*` would open a comment, and `{{` is an escape in a Python f-string.
    const seam = (text.at(-1) ?? around.source[around.start - 1] ?? '') + (capture?.text ?? piece.text).slice(0, 1);
    if ((text === '' && /^\/[*/]$/.test(seam)) || (capture && seam === '{{' && /f["']/.test(literal))) text += ' ';
    const start = text.length;
    if (!capture) {
      text += piece.text;
      literal += piece.text;
    } else {
      const indent = text.includes('\n') ? indentAt(text, text.length) : base;
      // A list that stood on lines of its own keeps their indentation when its first item moves up.
      const movesUp =
        piece.isSpread && /\S/.test(text.slice(text.lastIndexOf('\n') + 1)) && startsLine(around.source, capture.start);
      text +=
        piece.keepsText && piece.keepsGap ? piece.text : movesUp ? capture.text : reindent(capture, indent, around);
      if (!piece.isSpread && capture.end > capture.start && !/^[A-Za-z_$][\w$]*$|^$/.test(capture.text))
        operands.push({ start, end: text.length, capture });
    }
    mustBreak = capture?.endsInComment === 'line';
  }
  return {
    text:
      mustBreak && !/^[ \t]*(?:\r?\n|$)/.test(around.source.slice(around.end, around.end + 200))
        ? text + lineEnd + base
        : text,
    operands,
  };
}

function startsLine(text: string, offset: number): boolean {
  return /\n[ \t]*$/.test(text.slice(Math.max(0, offset - 200), offset));
}

function endsInString(literal: string): boolean {
  return ['`', '"""', "'''"].some((quote) => literal.split(quote).length % 2 === 0);
}

/** Moves the later lines of a capture as far as its first line moved. */
function reindent({ text, start, end }: Capture, indent: string, { source, isInString }: Surroundings): string {
  // ast-grep takes the indentation off what it transforms.
  if (start === end) return text.replace(/\n(?=.)/g, `\n${indent}`);
  if (!text.includes('\n') || end - start !== text.length) return text;
  const old = indentAt(source, start);
  if (old === indent) return text;
  return text.replace(/\n([ \t]*)(?=\S)/g, (whole, blanks: string, offset: number) =>
    blanks.startsWith(old) && !isInString(start + offset) ? `\n${indent}${blanks.slice(old.length)}` : whole,
  );
}
