import type { Span } from '../model/span.ts';
import { groupBy, lastAtOrBefore } from './collections.ts';

/** Finds the spans around one without looking at all of them: only those about as long as the way back to them. */
export function spanIndex<S extends Span>(spans: readonly S[]): (span: Span) => S[] {
  const bySize = groupBy(
    spans.toSorted((a, b) => a.start - b.start),
    ({ start, end }) => 2 ** (32 - Math.clz32(end - start)),
  );
  return (span) => {
    const found: S[] = [];
    for (const [longest, list] of bySize) {
      let at = lastAtOrBefore(list, span.end - longest, ({ start }) => start) + 1;
      for (let each = list[at]; each && each.start <= span.start; each = list[++at])
        if (span.end <= each.end) found.push(each);
    }
    return found;
  };
}

/** Whether one of some sorted offsets lies in a span. */
export function hasOffsetIn(offsets: readonly number[], { start, end }: Span): boolean {
  return (offsets[lastAtOrBefore(offsets, end - 1, Number)] ?? -1) >= start;
}
