import type { Edit } from '../model/span.ts';
import { lazy } from '../support/collections.ts';
import { checkpoint } from '../support/time-limit.ts';
import type { Source } from '../syntax/source.ts';
import { draftOf, type Fixable } from './draft.ts';
import { Inspector } from './inspect.ts';
import { type Draft, verify } from './verify.ts';

export const CHANGES_NOTHING = 'it would change nothing, so it never settles';
/** Matches nested deeper than this get their fix in a later pass. */
const MOST_LAYERS = 4;

/** For each match, sorted outermost first: an edit that is safe on its own, or the reason why there is none. */
export function planFixes<M extends Fixable>(
  template: string,
  matches: readonly M[],
  source: Source,
): Map<M, Edit | string> {
  const plans = new Map<M, Edit | string>();
  if (matches.length === 0) return plans;
  const inspector = new Inspector(source);
  const layers: (Draft & { match: M })[][] = Array.from({ length: MOST_LAYERS }, () => []);
  for (const match of matches) {
    checkpoint();
    const draft = draftOf(template, match, source.text, inspector);
    if (typeof draft === 'string') plans.set(match, draft);
    else layers.find((layer) => (layer.at(-1)?.end ?? 0) <= draft.start)?.push({ ...draft, match });
  }
  const errorsBefore = lazy(() => inspector.errorCount());
  for (const layer of layers.filter(({ length }) => length > 0)) {
    for (const [{ match }, edit] of verify(layer, source, errorsBefore())) {
      const isIdle = typeof edit === 'object' && source.text.slice(edit.start, edit.end) === edit.text;
      plans.set(match, isIdle ? CHANGES_NOTHING : edit);
    }
  }
  return plans;
}
