import type { Span } from '../../../model/span.ts';
import { lastAtOrBefore } from '../../../support/collections.ts';

/** Where a text has something that is worth reading its tree for. The expression has to find at least all such places. */
export function sightsOf(expression: RegExp, text: string): number[] {
  return Array.from(text.matchAll(expression), ({ index }) => index);
}

/** `sights` are in order. */
export function holdsAny({ start, end }: Span, sights: readonly number[]): boolean {
  return (sights[lastAtOrBefore(sights, end - 1, Number)] ?? -1) >= start;
}
