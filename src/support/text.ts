import { distance } from 'fastest-levenshtein';
import { ensure } from './collections.ts';

/** Orders by code unit, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The known word that `written` is most likely a slip for, if any is close. */
export function nearMiss(written: string, known: Iterable<string>): string | undefined {
  const plain = (word: string): string => word.toLowerCase().replace(/[-_\s]/g, '');
  const sorted = (word: string): string => [...word].sort().join('');
  const target = plain(written);
  let best: string | undefined;
  let least = target.length <= 2 ? 1 : target.length <= 5 ? 2 : 3;
  for (const candidate of known) {
    const word = plain(candidate);
    if (Math.abs(word.length - target.length) > 2) continue;
    const edits = distance(target, word);
    // Two swapped letters are one slip.
    const slips = edits === 2 && sorted(word) === sorted(target) ? 1 : edits;
    if (slips < least) [best, least] = [candidate, slips];
  }
  return best;
}

/** " Did you mean …?", or nothing. */
export function didYouMean(written: string, known: Iterable<string>): string {
  const near = nearMiss(written, known);
  return near === undefined ? '' : ` Did you mean "${near}"?`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Cuts between characters, never inside a surrogate pair. */
export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** Drops the white space that reformatting changes. */
export function withoutLayout(code: string): string {
  return oneLine(code).replace(/(?<!\w) | (?!\w)/g, '');
}

/** Escapes for JavaScript's regular expressions and for ast-grep's. */
export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** A list that is written with white space between its entries. */
export function words(list: string): string[] {
  return list.trim().split(/\s+/);
}

const INTERNED = new Map<string, string>();

/** The one copy of a text that V8 keeps for keys and literals. It compares those by address, and others letter by letter. */
export function interned(text: string): string {
  return ensure(INTERNED, text, () => Object.keys({ [text]: 0 })[0] as string);
}

/** Whether a text of more than some length has lines of 200 characters on average. */
export function isMinified(text: string, shortest: number): boolean {
  return text.length > shortest && text.split('\n', text.length / 200).length < Math.floor(text.length / 200);
}
