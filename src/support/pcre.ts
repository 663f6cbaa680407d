import { escapeRegex } from './text.ts';
import { isUserRegex } from './user-regex.ts';

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alnum: 'A-Za-z0-9',
  alpha: 'A-Za-z',
  blank: ' \\t',
  digit: '0-9',
  lower: 'a-z',
  punct: '!-/:-@\\[-`{-~',
  space: '\\s',
  upper: 'A-Z',
  word: '\\w',
  xdigit: '0-9A-Fa-f',
};

const ESCAPES: Readonly<Record<string, string>> = {
  '\\A': '(?<![\\s\\S])',
  '\\z': '(?![\\s\\S])',
  '\\Z': '(?=\\n?(?![\\s\\S]))',
  '\\h': '[ \\t]',
  '\\H': '[^ \\t]',
  '\\N': '[^\\n]',
  '\\R': '(?:\\r\\n|[\\r\\n])',
  '\\e': '\\x1b',
  '\\a': '\\x07',
};

const PIECE =
  /\\Q[\s\S]*?(?:\\E|$)|\\[xg]\{\w+\}|\\[pP](?:\{[^}]*\}|[A-Z])|\\[\s\S]|\[\^?\]?(?:\[:\^?\w+:\]|\\[\s\S]|[^\]])*\]|\(\?#[^)]*\)|\(\?P=\w+\)|\(\?P?<\w+>|\(\?<?[=!]|\(\?[a-zA-Z]*(?:-[a-z]+)?[:)]|\([?*].|(?:[*+?]|\{\d+(?:,\d*)?\})[+?]?|[\s\S]/g;

/** Says what JavaScript's expressions lack. */
export class UnsupportedRegex extends Error {}

/** The JavaScript expression, with leading flags as `userRegex` takes them, that means what a PCRE one does. */
export function fromPcre(written: string): string {
  const [leading = '', start = ''] = /^(\^?)(?:\(\?[imsx]+\))+/.exec(written) ?? [];
  const isCaseFree = leading.includes('i');
  /** The flags of each open group. */
  const flags = [leading.replace(/[^isx]/g, '')];
  let isInComment = false;
  const pieces = (written.slice(leading.length).match(PIECE) ?? []).map((piece): string => {
    const has = (flag: string): boolean => flags.at(-1)?.includes(flag) ?? false;
    isInComment = isInComment ? piece !== '\n' : has('x') && piece === '#';
    if (isInComment || (has('x') && /^\s$/.test(piece)) || piece.startsWith('(?#')) return '';
    const [, on = '', off = '', end] = /^\(\?([a-zA-Z]*)(?:-([a-z]+))?([:)])$/.exec(piece) ?? [];
    if (end) {
      if (/[^imsx]/.test(on + off) || off.includes('m') || (isCaseFree && off.includes('i'))) unsupported(piece);
      const now = [...(flags.at(-1) ?? ''), ...on].filter((flag) => !off.includes(flag)).join('');
      flags.splice(end === ':' ? flags.length : -1, 1, now);
      return end === ':' ? '(?:' : '';
    }
    if (piece.startsWith('(?P=')) return `\\k<${piece.slice(4, -1)}>`;
    if (piece[0] === '(') {
      if (!/^\((?:\?P?<\w+>|\?<?[=!])?$/.test(piece)) unsupported(piece);
      flags.push(flags.at(-1) ?? '');
      return piece.replace('(?P<', '(?<');
    }
    if (piece === ')' && flags.length > 1) flags.pop();
    if (/^[*+?{].*\+$/.test(piece)) unsupported(`the possessive ${piece}`);
    return piece === '.' && has('s') ? '[\\s\\S]' : atomOf(piece, has('i') && !isCaseFree);
  });
  const source = pieces.join('');
  return `${isCaseFree ? '(?i)' : ''}${start}${/\\[pPu]\{/.test(source) ? forUnicodeMode(source) : source}`;
}

function atomOf(piece: string, ignoresCase: boolean): string {
  if (piece.startsWith('\\Q'))
    return [...piece.slice(2).replace(/\\E$/, '')].map((each) => atomOf(escapeRegex(each), ignoresCase)).join('');
  if (piece[0] === '[' && piece.length > 1) return classOf(piece, ignoresCase);
  if (piece.startsWith('\\g{')) return piece.replace(/g\{(\d+)\}/, '$1').replace(/g\{(\w+)\}/, 'k<$1>');
  if (piece.startsWith('\\x{')) return `\\u${piece.slice(2)}`;
  if (/^\\[pP]./.test(piece)) return propertyOf(piece);
  if (/^\\[CEGKXgoVv]$|^\\[pP]$/.test(piece)) unsupported(piece);
  if (ignoresCase && /^[a-z]$/i.test(piece)) return `[${piece.toLowerCase()}${piece.toUpperCase()}]`;
  return ESCAPES[piece] ?? piece;
}

function classOf(written: string, ignoresCase: boolean): string {
  const [opening = '['] = /^\[\^?/.exec(written) ?? [];
  const body = written
    .slice(opening.length, -1)
    .replace(/\[:(\^?\w+):\]|\\x\{\w+\}|\\[pP](?:\{[^}]*\}|[A-Z])|\\[\s\S]|\]/g, (piece, name?: string) => {
      if (name) return POSIX_CLASSES[name] ?? unsupported(piece);
      if (/^\\[pP]./.test(piece)) return propertyOf(piece);
      if (/^\\[HQVv]$/.test(piece)) unsupported(piece);
      return { ']': '\\]', '\\h': ' \\t', '\\e': '\\x1b', '\\a': '\\x07' }[piece] ?? piece.replace('\\x{', '\\u{');
    });
  const letters = ignoresCase
    ? (body.replace(/\\[pPu]\{[^}]*\}|\\./g, '').match(/[a-z](?:-[a-z])?/gi) ?? []).join('')
    : '';
  return `${opening}${body.replace(/(?<!\\)-$/, '\\-')}${letters.toLowerCase()}${letters.toUpperCase()}]`;
}

/** PCRE names a script as it does a category, where JavaScript needs `Script=`. */
function propertyOf(piece: string): string {
  const [, letter, caret, written = ''] = /^\\([pP])\{?(\^?)([^}]*)/.exec(piece) ?? [];
  const name = written
    .replace('L&', 'LC')
    .replace(/^(sc|scx|script):/i, (_, key: string) => (key === 'scx' ? 'scx=' : 'sc='));
  const known = [name, `Script_Extensions=${name}`].find((each) => isUserRegex(`\\p{${each}}`)) ?? unsupported(piece);
  return `\\${(letter === 'P') === (caret === '^') ? 'p' : 'P'}{${known}}`;
}

/** A property needs JavaScript's Unicode mode, which refuses a needless backslash and a lone bracket. */
function forUnicodeMode(source: string): string {
  const inHex = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;
  const escapes = (text: string): string =>
    text.replace(/\\([\s\S])/g, (whole, character: string) =>
      /[\w^$\\.*+?()[\]{}|/]/.test(character) && character !== '_' ? whole : inHex(character),
    );
  return source.replace(/\\[pPu]\{[^}]*\}|\\[\s\S]|\[(?:\\[\s\S]|[^\]])*\]|\{\d+(?:,\d*)?\}|[{}\]]/g, (piece) =>
    piece.length === 1 ? `\\${piece}` : escapes(piece),
  );
}

function unsupported(construct: string): never {
  throw new UnsupportedRegex(construct);
}
