import type { Span } from '../../../model/span.ts';
import { lastAtOrBefore } from '../../../support/collections.ts';

/** Tells whether a span holds one of these offsets, which are in order. */
export function holdsAny(offsets: readonly number[], { start, end }: Span): boolean {
  return (offsets[lastAtOrBefore(offsets, end - 1, Number)] ?? -1) >= start;
}

/** Where a text has something that is worth reading its tree for. The expression has to find at least all such places. */
export function sightsOf(expression: RegExp, text: string): number[] {
  return Array.from(text.matchAll(expression), ({ index }) => index);
}
