import { escapeRegex } from '../support/text.ts';
import { hasWord, offsetsOf } from '../syntax/words.ts';

/** What a file has to hold for a match. Literals are not among it, as a value has many spellings. */
export interface Needs {
  /** Whole words. A name that is imported under another still stands in the import. */
  words: string[];
  anchor?: Anchor;
}

/** A word or a mark that lies within every match, unless it has been renamed. */
export interface Anchor {
  text: string;
  /** The first name of its path, and a regular expression for an import of it. The path may then be spelt otherwise. */
  root?: { text: string; imported: string };
  /** Regular expressions for what has to stand before and after it. */
  before?: string;
  after?: string;
}

/** A file can match only if it meets one of these. */
export type Prefilter = Needs[];

export const PASS_ALL: Prefilter = [{ words: [] }];

export function mayMatch(prefilter: Prefilter, text: string): boolean {
  return prefilter.some((needs) => meets(needs, text));
}

export function meets({ words, anchor }: Needs, text: string): boolean {
  return words.every((word) => hasWord(word, text)) && (!anchor || sightingsOf(anchor, text).offsets.length > 0);
}

/** Where a text has an anchor. */
interface Sightings {
  text: string;
  /** Whether the text imports the first name of the anchor's path. */
  isRenameable: boolean;
  /** Where the anchor may be a part of a match, or be given another name. */
  offsets: number[];
}

interface Watch {
  imported?: RegExp;
  plain: RegExp;
  renamed: RegExp;
  /** Choosing the rules, cutting the file and matching all ask about the same text. */
  latest?: Sightings;
}

const watches = new WeakMap<Anchor, Watch>();

export function sightingsOf(anchor: Anchor, text: string): Sightings {
  const watch = watches.get(anchor) ?? watchFor(anchor);
  watches.set(anchor, watch);
  if (watch.latest?.text === text) return watch.latest;
  const where = (word: string, expression: RegExp | undefined): number[] =>
    offsetsOf(word, text).filter((offset) => expression && Object.assign(expression, { lastIndex: offset }).test(text));
  const isRenameable = anchor.root !== undefined && where(anchor.root.text, watch.imported).length > 0;
  watch.latest = { text, isRenameable, offsets: where(anchor.text, isRenameable ? watch.renamed : watch.plain) };
  return watch.latest;
}

function watchFor({ text, root, before, after = '' }: Anchor): Watch {
  const own = escapeRegex(text);
  const getsName = String.raw`\s*(?:as\b|:|[/#\\'"\x60])|(?<=[=.:,][\s(]*${own})(?![(<])|(?<=["\x60]\S{0,200}${own})`;
  return {
    imported: root && new RegExp(root.imported, 'y'),
    plain: new RegExp(`${own}(?=${after})${before ? `(?<=${before}${own})` : ''}`, 'y'),
    renamed: new RegExp(`${own}(?=${after}|${getsName})`, 'y'),
  };
}

/** Where a text has the anchors of these needs. Undefined if one of them has none. */
export function anchorsIn(prefilter: Prefilter, text: string): number[] | undefined {
  return prefilter.every(({ anchor }) => anchor)
    ? prefilter.flatMap(({ anchor }) => sightingsOf(anchor as Anchor, text).offsets)
    : undefined;
}

/** What a file needs to meet every one of these. Where the combinations would be many, some are left out. */
export function needsAll(prefilters: readonly Prefilter[]): Prefilter {
  return prefilters.reduce((both, next) => {
    if (both.length * next.length > 64) return both.some(({ words }) => words.length === 0) ? next : both;
    return both.flatMap((a) => next.map((b) => ({ words: [...new Set([...a.words, ...b.words])] })));
  }, PASS_ALL);
}
