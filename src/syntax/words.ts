import { escapeRegex } from '../support/text.ts';

// Questions about where a word stands in a text, which spare looking at the tree. Each errs towards "yes".

const NAME_PART = /[\p{ID_Continue}$]/u;
const DECLARING =
  /\b(?:import|from|use|def|class|function|func|fn|struct|mod|enum|namespace|module)\b[^\n=(]*\s*$|"[^\s"]*$/;

/** The offsets at which a word stands on its own. A mark, such as `==`, counts wherever it stands. */
export function offsetsOf(word: string, text: string, start = 0, end: number = text.length): number[] {
  const isWord = NAME_PART.test(word[0] ?? '');
  const offsets: number[] = [];
  for (let at = text.indexOf(word, start); at >= 0 && at < end; at = text.indexOf(word, at + 1)) {
    // A keyword may follow a number without a space, as in Python's `1if a else b`.
    const [before, after] = [text.charCodeAt(at - 1), text.charCodeAt(at + word.length)];
    const isJoined =
      isLetter(before) ||
      isLetter(after) ||
      (after >= 48 && after <= 57) ||
      (after > 127 && NAME_PART.test(text[at + word.length] ?? ''));
    if (!isWord || !isJoined) offsets.push(at);
  }
  return offsets;
}

/** A letter of ASCII, `_` or `$`. */
function isLetter(code: number): boolean {
  return ((code | 32) >= 97 && (code | 32) <= 122) || code === 95 || code === 36;
}

/** Whether the name between these offsets may be declared or assigned there: not in `a.name`, `name.a` or `name()`. */
export function mayBind(text: string, start: number, end: number): boolean {
  if (text[start - 1] === '.' && text[start - 2] !== '.') return false;
  return (text[end] !== '.' && text[end] !== '(') || DECLARING.test(text.slice(Math.max(0, start - 300), start));
}

/** A regular expression for a whole word at one of the places that a language's `importPlaces` describes. */
export function importExpression(word: string, importPlaces: (name: string) => string): string {
  const own = escapeRegex(word);
  return `${own}(?![\\w$])(?<![\\w$]${own})(?:${importPlaces(own)})`;
}

const CALLED = /[\w$.]*(?:\(|<\w)/y;
const GIVES_NAME =
  /\s*(?:[,}:'"`/;)=#\\\r\n]|as\b|import\b|$)|(?<=(?:[=.:,"`]|import|from|use)[\s({]*[\w$./-]{1,200})/y;

/** Whether an import or an assignment may give another name to what stands between these offsets. */
export function mayBeRenamed(text: string, _start: number, end: number): boolean {
  [CALLED.lastIndex, GIVES_NAME.lastIndex] = [end, end];
  return !CALLED.test(text) && GIVES_NAME.test(text);
}
