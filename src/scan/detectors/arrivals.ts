import { follow } from '../../flow/follow.ts';
import type { Question } from '../../flow/marks.ts';
import type { Arrival } from '../../flow/shared.ts';
import type { Taint } from '../../flow/values.ts';
import { placesOf } from '../../flow/values.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Span } from '../../model/span.ts';
import { sameSpan } from '../../model/span.ts';
import { modelOf } from '../../semantic/model.ts';
import { isMinified } from '../../support/text.ts';
import { Stalled, withDeadline } from '../../support/time-limit.ts';
import type { Found, Target } from './detector.ts';
import { onePerPlace } from './detector.ts';

// What Forge's flow rules and Semgrep's taint rules share.

/**
 * Runs a rule that follows values. `work` is given the way into the engine. Code that is too much for the engine is
 * the fault of that file, and so gives a notice; a pattern that does not end is the fault of its rule.
 */
export function following(
  target: Target,
  limited: (work: () => Found[]) => Found[],
  work: (ask: (question: Question) => Arrival[]) => Found[],
): Found[] {
  const { block, tree, unfollowed } = target;
  // A bundle has lost its names, and reuses each short one in thousands of scopes.
  let hasBegun = isMinified(block.text, LIMITS.minifiedLength);
  const ask = (question: Question): Arrival[] => {
    hasBegun = true;
    const scopes = modelOf(tree())?.scopes;
    const answer = scopes && follow(question, scopes);
    unfollowed?.push(...(answer?.tooLarge ?? []));
    return answer?.arrivals ?? [];
  };
  try {
    if (hasBegun) throw new Stalled();
    return onePerPlace(
      withDeadline(block.text.length, () => limited(() => work(ask))),
      tree().root.source,
    );
  } catch (error) {
    if (!(error instanceof Stalled) || !hasBegun) throw error;
    unfollowed?.push(block);
    return [];
  }
}

/** Whether what matched was a lone variable of a pattern, as it is with a focus. */
export function isBare(patterns: Found['patterns']): boolean {
  return !patterns || /^\s*\$[$.]*\w+\s*$/.test(patterns[0] ?? '');
}

export function traceOf(taint: Taint, end: Span): Span[] {
  const places = [...placesOf(taint), end];
  return places.filter((place, at) => at === 0 || !sameSpan(place, places[at - 1] as Span));
}
