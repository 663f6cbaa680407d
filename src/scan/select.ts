import type { Block, Source } from '../languages/source.ts';
import { mayMatch } from '../patterns/prefilter.ts';
import { lazy } from '../support/collections.ts';
import type { MatcherBase } from './detectors/detector.ts';
import type { Search } from './search.ts';

/** From this many matchers on, one pass that lists the names of a text beats a pass for each matcher. */
const INDEX_FROM = 24;

/** For each block that needs parsing, the matchers that can match in it. */
export function selectMatchers(
  searches: readonly Search[],
  source: Source,
  exhaustive: boolean,
): Map<Block, Set<MatcherBase>> {
  const selected = new Map<Block, Set<MatcherBase>>();
  const matchers = searches.flatMap((search) => (search.when ? [...search.matchers, ...search.when] : search.matchers));
  for (const block of source.blocks) {
    const own = matchers.filter(({ grammar }) => grammar === block.grammar);
    const names = lazy(() => nameIndex(block.text));
    const hasName = own.length >= INDEX_FROM ? (name: string): boolean => names()(name) : undefined;
    const possible = own.filter(({ prefilter }) => exhaustive || mayMatch(prefilter, block.text, hasName));
    if (possible.length > 0) selected.set(block, new Set(possible));
  }
  return selected;
}

const IS_WORD = Uint8Array.from({ length: 128 }, (_, code) => Number(/\w/.test(String.fromCharCode(code))));
const SLOTS = 2 ** 16;

/** A Bloom filter of the text's words: it may say yes to a word that is absent, but never no to one that is there. */
function nameIndex(text: string): (name: string) => boolean {
  const seen = new Uint8Array(SLOTS);
  let hash = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 128 && IS_WORD[code]) {
      hash = (hash * 31 + code) & (SLOTS - 1);
    } else {
      seen[hash] = 1;
      hash = 0;
    }
  }
  seen[hash] = 1;
  return (name) => {
    let slot = 0;
    for (let at = 0; at < name.length; at++) slot = (slot * 31 + name.charCodeAt(at)) & (SLOTS - 1);
    return seen[slot] === 1;
  };
}
