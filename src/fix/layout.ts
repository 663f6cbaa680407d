import type { Token } from './tokens.ts';
import type { Trace } from './trace.ts';

export interface Piece extends Token {
  /** The gap is the source's own, and needs no indenting. */
  keepsGap?: boolean;
  /** The text is the source's own. */
  keepsText?: boolean;
}

/**
 * The template's tokens, laid out like the source wherever the template only repeats the pattern. So a rename
 * touches nothing but the name.
 */
export function keepLayout(template: readonly Token[], pattern: readonly Token[], { tokens: source }: Trace): Piece[] {
  const isSame = (a?: Token, b?: Token): boolean => !!a && !!b && (a.name ?? a.text) === (b.name ?? b.text);
  const isRespelling =
    template.length === pattern.length &&
    template.every((token, at) => isSame(token, pattern[at]) || (isPlain(token) && isPlain(pattern[at])));
  let prefix = 0;
  let suffix = 0;
  if (isRespelling) {
    prefix = template.length;
  } else {
    const shortest = Math.min(template.length, pattern.length);
    while (prefix < shortest && isSame(template[prefix], pattern[prefix])) prefix++;
    while (prefix + suffix < shortest && isSame(template.at(-1 - suffix), pattern.at(-1 - suffix))) suffix++;
    // A list that changes is laid out by the template alone.
    prefix = untilOpenBracket(template.slice(0, prefix), '([{', ')]}');
    suffix = untilOpenBracket(template.slice(template.length - suffix).reverse(), ')]}', '([{');
  }
  // Kept lines and new ones in one block could differ in their indentation.
  const addsLines = template.slice(prefix, template.length - suffix).some(({ gap }) => gap.includes('\n'));
  // Only a new name takes the place of the old one as it stands: `a|b` must not become `aorb`.
  const isNewOperator = (at: number): boolean =>
    isRespelling
      ? at >= 0 && !isSame(template[at], pattern[at]) && !/^\w+$/.test(`${template[at]?.text}${pattern[at]?.text}`)
      : at >= prefix && at < template.length - suffix && template[at + 1]?.gap !== '';
  const pieces = template.map((token, at): Piece => {
    const fromEnd = template.length - at;
    const index = at < prefix ? at : fromEnd <= suffix ? pattern.length - fromEnd : -1;
    const [written, original] = [pattern[index], source[index]];
    // A list that is no longer a call's may need its comma to be a tuple.
    const needsComma =
      token.text === ',' && original?.text === '' && template[0]?.text === '(' && pattern[0]?.text !== '(';
    if (!written || !original || needsComma) return { ...token };
    const keepsGap =
      (at < prefix || fromEnd < suffix || (at > 0 && !/^[)\]},;]$/.test(token.text) && !/[,;]/.test(original.gap))) &&
      token.gap === written.gap &&
      (original.gap.includes('\n') || !(isNewOperator(at) || isNewOperator(at - 1))) &&
      !(addsLines && token.gap.includes('\n'));
    const keepsText = isSame(token, written) && (original.text !== '' || keepsGap);
    return {
      ...token,
      gap: keepsGap ? original.gap : token.gap,
      text: keepsText ? original.text : token.text,
      keepsGap,
      keepsText,
    };
  });
  // A string that the template changes gets the template's quotes too, unless it holds captured text.
  const quotes = template.flatMap(({ text }, at) => (text === '"' || text === "'" ? at : []));
  for (let next = 0; next + 1 < quotes.length; next += 2) {
    const [open = 0, close = 0] = quotes.slice(next, next + 2);
    const string = pieces.slice(open, close + 1);
    const isKept = string.every(({ keepsText }) => keepsText);
    const text = string.some(({ name }) => name)
      ? string.find(({ keepsText }, at) => keepsText && at % (close - open) === 0)?.text
      : undefined;
    for (const at of isKept ? [] : [open, close]) (pieces[at] as Piece).text = text ?? (template[at] as Token).text;
  }
  return pieces;
}

function isPlain(token: Token | undefined): boolean {
  return token !== undefined && token.name === undefined && !/[()[\]{},;"'`]/.test(token.text);
}

/** The number of tokens up to and including the innermost bracket that stays open, or all if none does. */
function untilOpenBracket(tokens: readonly Token[], openers: string, closers: string): number {
  const open: number[] = [];
  for (const [index, { text }] of tokens.entries()) {
    if (openers.includes(text)) open.push(index + 1);
    else if (closers.includes(text)) open.pop();
  }
  return open.at(-1) ?? tokens.length;
}

/** Removes the variables that captured nothing, each with one comma beside it. */
export function withoutEmptySpreads(pieces: readonly Piece[], isEmpty: (piece: Piece) => boolean): Piece[] {
  const kept: Piece[] = [];
  const rest = pieces.map((piece) => ({ ...piece })).reverse();
  for (let piece = rest.pop(); piece; piece = rest.pop()) {
    if (!isEmpty(piece) || (piece.keepsGap && rest.at(-1)?.keepsGap)) {
      kept.push(piece);
      continue;
    }
    const isComma = (other: Piece | undefined): boolean => other?.text === ',' && other.name === undefined;
    // In a string a comma is text.
    const isInString = kept.filter(({ text, name }) => !name && /^["'`]$/.test(text)).length % 2 === 1;
    if (isInString) {
      kept.push(piece);
      continue;
    }
    const takesNext = isComma(rest.at(-1));
    if (takesNext) rest.pop();
    else if (isComma(kept.at(-1))) kept.pop();
    const next = rest.at(-1);
    if (next && (takesNext || kept.length === 0)) Object.assign(next, { gap: piece.gap, keepsGap: piece.keepsGap });
  }
  return kept;
}
