import { applyEdits, type Span } from '../model/span.ts';
import { lastAtOrBefore } from '../support/collections.ts';
import { gapsAround } from '../syntax/excerpt.ts';
import { openSource, type Source } from '../syntax/source.ts';

/** The part of a file on which its fixes are tried. */
interface Excerpt {
  source: Source;
  /** What to add to the file offsets of a match to get those in the excerpt. */
  shiftAt(offset: number): number;
}

/** Trying fixes takes several parses, which a small file can afford. */
const WORTHWHILE = 3000;

/** Leaves out what cannot bear on the matches. */
export function excerptAround(matches: readonly Span[], source: Source): Excerpt {
  const whole = { source, shiftAt: () => 0 };
  const [block] = source.blocks;
  if (!block || block.text.length < Math.max(WORTHWHILE, source.text.length)) return whole;

  const outline = block.outline();
  const wanted = { statements: [], declarations: matches.map(({ start }) => start), entersGroups: false };
  const cuts = outline && gapsAround(outline, wanted).map((gap) => ({ ...gap, text: '' }));
  const cutBefore = (offset: number): number => lastAtOrBefore(cuts ?? [], offset, ({ start }) => start);
  const isCut = ({ start, end }: Span): boolean => (cuts?.[cutBefore(end - 1)]?.end ?? 0) > start;
  if (!cuts || matches.some(isCut)) return whole;
  let shift = 0;
  const shifts = cuts.map(({ start, end, text }) => {
    shift += text.length - (end - start);
    return shift;
  });
  return {
    source: openSource(source.suffix, applyEdits(source.text, cuts)),
    shiftAt: (offset) => shifts[cutBefore(offset)] ?? 0,
  };
}
