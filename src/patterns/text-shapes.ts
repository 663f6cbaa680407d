import { escapeRegex } from '../support/text.ts';
import type { Text } from '../syntax/syntax.ts';
import type { Hole } from './holes.ts';

/** A comment or markup text. White space is free; `$X` is one word and `$$$X` any text. */
export function prose(kind: string, written: string, holes: readonly Hole[]): Text {
  const literals = around(written, holes);
  const parts = literals.map((literal, index) => {
    const pieces = literal.match(/\w+|\s+|[^\w\s]+/g) ?? [];
    const source = pieces.map((piece, at) => {
      if (piece.trim()) return escapeRegex(piece) + (index === 0 && at === 0 && /\W/.test(piece) ? '\\s*' : '');
      const [before, after] = [pieces[at - 1], pieces[at + 1]];
      const isWord = (text: string | undefined, hole: Hole | undefined): boolean =>
        text === undefined ? hole?.marks === '$' : /\w/.test(text);
      if (index === 0 && at === 1 && /\W/.test(before ?? '')) return '';
      if (isWord(before, holes[index - 1]) && isWord(after, holes[index])) return '\\s+';
      // `TODO $$$` may end at the word, but must not run on into `TODOS`.
      const touchesWord = /\w/.test(before ?? '') || /\w/.test(after ?? '');
      return touchesWord && (before === undefined || after === undefined) ? wordEdge(before) : '\\s*';
    });
    const hole = holes[index];
    return source.join('') + (hole ? (hole.marks === '$$$' ? '([\\s\\S]*?)' : '(\\S+?)') : '');
  });
  // Each line of a block comment may start with a star.
  const body = written.startsWith('/*') ? parts.join('').replace(/\\s(?=[*+])/g, '[\\s*]') : parts.join('');
  return {
    type: 'text',
    kind,
    regex: `^\\s*${body}\\s*$`,
    names: holes.map(({ name }) => name),
    words: literals.flatMap(wordsOf),
  };
}

function wordEdge(before: string | undefined): string {
  return before === undefined ? '\\s*\\b' : '\\b\\s*';
}

/** A part of a string with spreads in it, each of which stands for any text. */
export function stringContent(kind: string, written: string, spreads: readonly Hole[]): Text {
  const literals = around(written, spreads);
  const regex = `^${literals.map(escapeRegex).join('([\\s\\S]*?)')}$`;
  return { type: 'text', kind, regex, names: spreads.map(({ name }) => name), words: literals.flatMap(wordsOf) };
}

function around(written: string, holes: readonly Hole[]): string[] {
  return [0, ...holes.map(({ end }) => end)].map((start, index) => written.slice(start, holes[index]?.start));
}

/** The words that are whole whatever the holes around them take. */
function wordsOf(text: string, index: number, all: readonly string[]): string[] {
  const inner = (index > 0 ? text.replace(/^\w+/, '') : text).replace(index < all.length - 1 ? /\w+$/ : /$^/, '');
  return inner.match(/(?<![\w\\])\w+/g) ?? [];
}
