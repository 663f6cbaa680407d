import { meets, type Needs } from '../patterns/prefilter.ts';
import { ensure } from '../support/collections.ts';
import type { Block, Source } from '../syntax/source.ts';
import type { MatcherBase } from './detectors/detector.ts';
import { detectionOf } from './detectors/table.ts';
import type { Search } from './search.ts';

/** Chooses, for each block that needs parsing, the matchers that can match in it. */
export type Selector = (source: Source, idle: ReadonlySet<Search>) => Map<Block, Set<MatcherBase>>;

export function selectorFor(searches: readonly Search[], exhaustive: boolean): Selector {
  const owners = new Map(
    searches.flatMap((search) => [...search.matchers, ...(search.when ?? [])].map((each) => [each, search] as const)),
  );
  const matchers = [...owners.keys()];
  const sieves = new Map<string, Sieve>();
  return ({ blocks }, idle) =>
    new Map(
      blocks.flatMap((block) => {
        const sieve = ensure(sieves, block.grammar, () =>
          sieveOf(
            matchers.filter(({ grammar }) => grammar === block.grammar),
            exhaustive,
          ),
        );
        const possible = sieve(block.wording, (matcher) => !idle.has(owners.get(matcher) as Search));
        return possible.length > 0 ? [[block, new Set(possible)] as const] : [];
      }),
    );
}

type Sieve = (text: string, isWanted: (matcher: MatcherBase) => boolean) => MatcherBase[];

/** One pass over a text finds the longest name of every pattern, which is far quicker than a pass for each. */
function sieveOf(matchers: MatcherBase[], exhaustive: boolean): Sieve {
  if (exhaustive) return (_, isWanted) => matchers.filter(isWanted);
  const byName = new Map<string, { matcher: MatcherBase; needs: Needs }[]>();
  for (const matcher of matchers) {
    for (const needs of matcher.prefilter) {
      // In Python some keywords may follow a number without a space, as in `1if a else b`.
      const longest = needs.words
        .filter((word) => !/^(?:if|else|for|and|or|not|in|is)$|\$/.test(word))
        .reduce((best, name) => (name.length > best.length ? name : best), '');
      ensure(byName, longest, () => []).push({ matcher, needs });
    }
  }
  const names = [...byName.keys()].filter(Boolean);
  const expression = names.length > 0 ? new RegExp(`\\b(?:${names.sort().join('|')})\\b`, 'g') : undefined;
  return (text, isWanted) => {
    const present = new Set(['', ...new Set(expression && text.match(expression))]);
    const met = new Set<MatcherBase>();
    for (const name of present)
      for (const { matcher, needs } of byName.get(name) ?? [])
        if (!met.has(matcher) && isWanted(matcher) && meets(needs, text)) met.add(matcher);
    return [...met].filter((each) => detectionOf(each.type).mayFind?.(each, text) ?? true);
  };
}
