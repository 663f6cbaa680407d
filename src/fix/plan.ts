import { type Edit, shifted } from '../model/span.ts';
import { lazy } from '../support/collections.ts';
import { checkpoint } from '../support/time-limit.ts';
import type { Source } from '../syntax/source.ts';
import { draftOf, type Fixable } from './draft.ts';
import { excerptAround } from './excerpt.ts';
import { Inspector } from './inspect.ts';
import { type Draft, verify } from './verify.ts';

/** Matches nested deeper than this get their fix in a later pass. */
export const CHANGES_NOTHING = 'it would change nothing, so it never settles';
const MOST_LAYERS = 4;

/** For each match, sorted outermost first: an edit that is safe on its own, or the reason why there is none. */
export function planFixes<M extends Fixable>(
  template: string,
  matches: readonly M[],
  source: Source,
): Map<M, Edit | string> {
  const plans = new Map<M, Edit | string>();
  if (matches.length === 0) return plans;
  const excerpt = excerptAround(matches, source);
  const inspector = new Inspector(excerpt.source);
  const layers: (Draft & { match: M })[][] = Array.from({ length: MOST_LAYERS }, () => []);
  for (const match of matches) {
    checkpoint();
    const shift = excerpt.shiftAt(match.start);
    const draft = draftOf(template, match, source.text, inspector, shift);
    if (typeof draft === 'string') plans.set(match, draft);
    else
      layers
        .find((layer) => (layer.at(-1)?.end ?? 0) <= draft.start + shift)
        ?.push({ ...shifted(draft, shift), match });
  }
  const errorsBefore = lazy(() => inspector.errorCount());
  for (const layer of layers.filter(({ length }) => length > 0)) {
    for (const [{ match }, result] of verify(layer, excerpt.source, errorsBefore())) {
      const edit = typeof result === 'string' ? result : shifted(result, -excerpt.shiftAt(match.start));
      const isIdle = typeof edit === 'object' && source.text.slice(edit.start, edit.end) === edit.text;
      plans.set(match, isIdle ? CHANGES_NOTHING : edit);
    }
  }
  return plans;
}
