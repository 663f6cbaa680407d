import { ensure, lastAtOrBefore } from '../support/collections.ts';

// Questions about where a word stands in a text, which spare looking at the tree. Each errs towards "yes".

const NAME_PART = /[\p{ID_Continue}$]/u;

/** The offsets at which a word stands on its own. A mark, such as `==`, counts wherever it stands. */
export function offsetsOf(word: string, text: string, start = 0, end: number = text.length): number[] {
  const indexed = indexFor(text, end - start)?.(word);
  if (indexed)
    return indexed.slice(lastAtOrBefore(indexed, start - 1, Number) + 1, lastAtOrBefore(indexed, end - 1, Number) + 1);
  // A search would run on to the next place, however far beyond the end that is.
  const part = end < text.length ? text.slice(0, end + word.length) : text;
  const offsets: number[] = [];
  for (let at = nextWord(word, part, start); at >= 0 && at < end; at = nextWord(word, part, at + 1)) offsets.push(at);
  return offsets;
}

function nextWord(word: string, text: string, from: number): number {
  const isWord = NAME_PART.test(word[0] ?? '');
  for (let at = text.indexOf(word, from); at >= 0; at = text.indexOf(word, at + 1)) {
    // A keyword may follow a number without a space, as in Python's `1if a else b`.
    const after = text.charCodeAt(at + word.length);
    const isJoined =
      isLetter(text.charCodeAt(at - 1)) ||
      isLetter(after) ||
      (after >= 48 && after <= 57) ||
      (after > 127 && NAME_PART.test(text[at + word.length] ?? ''));
    if (!isWord || !isJoined) return at;
  }
  return -1;
}

interface Memory {
  text: string;
  has: Map<string, boolean>;
  /** How many characters have been searched. */
  searched: number;
  index?: Map<string, number[]>;
}

/** Rules and scopes ask about one text in turn, and often about the same words. */
let latest: Memory = { text: '', has: new Map(), searched: 0 };

/** Listing all words costs about as much as searching the text this often. */
const SEARCHES_FOR_INDEX = 60;
const PLAIN_WORD = /^[A-Za-z_$][\w$]*$/;

function memoryOf(text: string): Memory {
  if (latest.text !== text) latest = { text, has: new Map(), searched: 0 };
  return latest;
}

function indexFor(text: string, length: number): ((word: string) => number[] | undefined) | undefined {
  if (text.length < 5000) return undefined;
  const memory = memoryOf(text);
  memory.searched += length;
  if (!memory.index && memory.searched > text.length * SEARCHES_FOR_INDEX) {
    memory.index = new Map();
    for (const { 0: word, index } of text.matchAll(/[A-Za-z_$][\w$]*/g))
      ensure(memory.index, word, () => []).push(index);
  }
  const { index } = memory;
  return index && ((word) => (PLAIN_WORD.test(word) ? (index.get(word) ?? []) : undefined));
}

export function hasWord(word: string, text: string): boolean {
  return ensure(memoryOf(text).has, word, () => nextWord(word, text, 0) >= 0);
}

/** Whether an offset surely lies in a comment that has its line to itself. */
export function isInCommentLine(text: string, offset: number): boolean {
  const near = text.slice(Math.max(0, offset - 300), offset);
  const line = near.includes('\n') || offset <= 300 ? near.slice(near.lastIndexOf('\n') + 1) : '';
  if (/\{|\*\//.test(line)) return false;
  if (!/^\s*\* /.test(line)) return /^\s*(?:\/[/*]|# )/.test(line);
  const before = text.slice(Math.max(0, offset - 20_000), offset);
  return before.indexOf('*/', before.lastIndexOf('/*')) < 0 && before.includes('/*');
}

/** A letter of ASCII, `_` or `$`. */
function isLetter(code: number): boolean {
  return ((code | 32) >= 97 && (code | 32) <= 122) || code === 95 || code === 36;
}

/** A relative import stands for the words of its package too. */
export function wordingOf(text: string, inPackage: string | undefined): string {
  return inPackage && /\bfrom[\s\\]*\./.test(text) ? `${text}\n${inPackage}` : text;
}
