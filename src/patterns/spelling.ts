import type { Span } from '../model/span.ts';
import { trimmed } from '../model/span.ts';
import type { Hole } from './holes.ts';

/** Spell the hole as a name of the same length. */
export const NAME = '§';
/** Leave a spread out, with its separator; it is put back by position. */
export const GAP = '';

/** `<... a ...>` is spelt as a call of this name, which keeps its length. */
export const DEEP = 'ǂǂǂ';

export interface SpeltHole extends Span {
  hole: Hole;
  spelling: string;
}

/** A pattern in a context, with its holes written so that the language's parser may accept them. */
export interface Spelt {
  text: string;
  /** Where the pattern lies in `text`. */
  span: Span;
  holes: SpeltHole[];
  /** The offset in the written pattern for an offset in `text`. */
  toWritten(offset: number): number;
}

export function spell(
  written: string,
  holes: readonly Hole[],
  spellings: readonly string[],
  context: string,
  sigil: string,
): Spelt {
  const pattern = withDeepCalls(written);
  const [prefix = '', suffix = ''] = context.split('§');
  const spelt: SpeltHole[] = [];
  const anchors = [{ spelt: prefix.length, written: 0 }];
  let text = prefix;
  let position = 0;
  for (const [index, hole] of holes.entries()) {
    const spelling = spellings[index] ?? NAME;
    const separator = spelling === GAP ? (/^\s*[,;]/.exec(pattern.slice(hole.end))?.[0] ?? '') : '';
    text += pattern.slice(position, hole.start);
    if (spelling === GAP && !separator) text = text.replace(/,(\s*)$/, ' $1');
    const start = text.length;
    const name = pattern.slice(hole.start, hole.end).replaceAll('$', () => sigil);
    text += spelling === GAP ? ' ' : spelling.replace('§', () => name);
    position = hole.end + separator.length;
    spelt.push({ hole, spelling, start, end: text.length });
    anchors.push({ spelt: text.length, written: position });
  }
  text += pattern.slice(position);
  return {
    text: text + suffix,
    span: trimmed(text, { start: prefix.length, end: text.length }),
    holes: spelt,
    toWritten(offset) {
      const anchor = anchors.findLast((each) => each.spelt <= offset);
      return anchor ? Math.min(pattern.length, anchor.written + offset - anchor.spelt) : 0;
    },
  };
}

function withDeepCalls(pattern: string): string {
  let open = 0;
  return pattern.replace(/<\.\.\.(?!\w*>)|\.\.\.>/g, (mark) => {
    if (mark[0] === '<') open++;
    else if (open === 0) return mark;
    else open--;
    return mark[0] === '<' ? `${DEEP}(` : '   )';
  });
}
