import { hasWord, offsetsOf } from '../syntax/words.ts';

/** What a file has to hold for a match. Literals are not among it, as a value has many spellings. */
export interface Needs {
  /** Whole words. A name that is imported under another still stands in the import. */
  words: string[];
  /** A word or a mark that lies within every match, unless it has been given another name. */
  anchor?: string;
  /** The anchor is an operator before a word such as `None`. */
  isBeforeWord?: true;
}

/** A file can match only if it meets one of these. */
export type Prefilter = Needs[];

export const PASS_ALL: Prefilter = [{ words: [] }];

export function mayMatch(prefilter: Prefilter, text: string): boolean {
  return prefilter.some((needs) => meets(needs, text));
}

/** A string, a number, a collection, or a name that goes on to a member or a call. No constant starts like that. */
const OTHER_VALUE = /[ \t]*(?:["'\d[{-]|\w+[.(["'])/y;

export function meets({ words, anchor, isBeforeWord }: Needs, text: string): boolean {
  if (!words.every((word) => hasWord(word, text))) return false;
  if (anchor === undefined || !isBeforeWord) return anchor === undefined || hasWord(anchor, text);
  return offsetsOf(anchor, text).some((start) => {
    OTHER_VALUE.lastIndex = start + anchor.length;
    return !OTHER_VALUE.test(text);
  });
}

/** What a file needs to meet every one of these. Where the combinations would be many, some are left out. */
export function needsAll(prefilters: readonly Prefilter[]): Prefilter {
  return prefilters.reduce((both, next) => {
    if (both.length * next.length > 64) return both.some(({ words }) => words.length === 0) ? next : both;
    return both.flatMap((a) =>
      next.map((b) => ({
        ...b,
        ...(a.anchor !== undefined && { isBeforeWord: undefined, ...a }),
        words: [...new Set([...a.words, ...b.words])],
      })),
    );
  }, PASS_ALL);
}
