import { hasWord } from '../syntax/words.ts';

/** What a file has to hold for a match. Literals are not among it, as a value has many spellings. */
export interface Needs {
  /** Whole words. A name that is imported under another still stands in the import. */
  words: string[];
  /** A word or a mark that lies within every match, unless it has been given another name. */
  anchor?: string;
}

/** A file can match only if it meets one of these. */
export type Prefilter = Needs[];

export const PASS_ALL: Prefilter = [{ words: [] }];

export function mayMatch(prefilter: Prefilter, text: string): boolean {
  return prefilter.some((needs) => meets(needs, text));
}

export function meets({ words, anchor }: Needs, text: string): boolean {
  return words.every((word) => hasWord(word, text)) && (anchor === undefined || hasWord(anchor, text));
}

/** What a file needs to meet every one of these. Where the combinations would be many, some are left out. */
export function needsAll(prefilters: readonly Prefilter[]): Prefilter {
  return prefilters.reduce((both, next) => {
    if (both.length * next.length > 64) return both.some(({ words }) => words.length === 0) ? next : both;
    return both.flatMap((a) =>
      next.map((b) => ({ words: [...new Set([...a.words, ...b.words])], anchor: a.anchor ?? b.anchor })),
    );
  }, PASS_ALL);
}
