import stringWidth from 'string-width';
import { lazy } from '../../support/collections.ts';
import { inert, inertLines } from '../inert.ts';

const TAB = 4;
const graphemes = lazy(() => new Intl.Segmenter());

/** In the columns of a terminal. */
export function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth(text);
}

/** Breaks prose at its spaces. A longer word, such as a path or a link, stays whole so that it can be clicked. */
export function wrap(text: string, width: number): string[] {
  return inertLines(text)
    .trim()
    .split('\n')
    .flatMap((paragraph) => {
      const lines: string[] = [];
      for (const word of paragraph.trim().split(/[ \t]+/)) {
        const last = lines.at(-1);
        if (last !== undefined && widthOf(last) + 1 + widthOf(word) <= width)
          lines[lines.length - 1] = `${last} ${word}`;
        else lines.push(word);
      }
      return lines.map(inert);
    });
}

/** The start of some code as a terminal shows it: with spaces for tabs, and nothing that the terminal acts on. */
export function shown(code: string): string {
  // The dot keeps a leading `::` as it is, which the gutter makes harmless.
  const [first = '', ...rest] = inert(`.${code}`).slice(1).split('\t');
  return rest.reduce((line, part) => line + ' '.repeat(TAB - (widthOf(line) % TAB)) + part, first);
}

/** The columns of a line from `skip` on, with an ellipsis at each end where something is cut off. */
export function clip(line: string, width: number, skip = 0): string {
  if (skip === 0 && widthOf(line) <= width) return line;
  if (widthOf(line) <= skip) return '';
  const isCut = widthOf(line) > skip + width;
  const [from, to] = [skip > 0 ? skip + 1 : 0, skip + width - Number(isCut)];
  let [kept, column] = ['', 0];
  for (const { segment } of graphemes().segment(line)) {
    const next = column + widthOf(segment);
    if (next > to) break;
    if (next > from) kept += column >= from ? segment : ' '.repeat(next - from);
    column = next;
  }
  return `${skip > 0 && line.trim() ? '…' : ''}${kept}${isCut ? '…' : ''}`;
}
