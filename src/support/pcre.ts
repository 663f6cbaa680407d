import { escapeRegex } from './text.ts';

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
  /\\Q[\s\S]*?(?:\\E|$)|\\[xg]\{\w+\}|\\[pP]\{[^}]*\}|\\[\s\S]|\[\^?\]?(?:\[:\^?\w+:\]|\\[\s\S]|[^\]])*\]|\(\?#[^)]*\)|\(\?P=\w+\)|\(\?P?<\w+>|\(\?<?[=!]|\(\?[a-zA-Z]*(?:-[a-z]+)?[:)]|\([?*].|(?:[*+?]|\{\d+(?:,\d*)?\})[+?]?|[\s\S]/g;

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
  return `${isCaseFree ? '(?i)' : ''}${start}${pieces.join('')}`;
}

function atomOf(piece: string, ignoresCase: boolean): string {
  if (piece.startsWith('\\Q'))
    return [...piece.slice(2).replace(/\\E$/, '')].map((each) => atomOf(escapeRegex(each), ignoresCase)).join('');
  if (piece[0] === '[' && piece.length > 1) return classOf(piece, ignoresCase);
  if (piece.startsWith('\\g{')) return piece.replace(/g\{(\d+)\}/, '$1').replace(/g\{(\w+)\}/, 'k<$1>');
  if (piece.startsWith('\\x{')) return `\\u${piece.slice(2)}`;
  if (/^\\[CEGKXgoVv]$|^\\[pP]$/.test(piece)) unsupported(piece);
  if (ignoresCase && /^[a-z]$/i.test(piece)) return `[${piece.toLowerCase()}${piece.toUpperCase()}]`;
  return ESCAPES[piece] ?? piece;
}

function classOf(written: string, ignoresCase: boolean): string {
  const [opening = '['] = /^\[\^?/.exec(written) ?? [];
  const body = written
    .slice(opening.length, -1)
    .replace(/\[:(\^?\w+):\]|\\x\{\w+\}|\\[\s\S]|\]/g, (piece, name?: string) => {
      if (name) return POSIX_CLASSES[name] ?? unsupported(piece);
      if (/^\\[HQVv]$/.test(piece)) unsupported(piece);
      return { ']': '\\]', '\\h': ' \\t', '\\e': '\\x1b', '\\a': '\\x07' }[piece] ?? piece.replace('\\x{', '\\u{');
    });
  const letters = ignoresCase ? (body.replace(/\\./g, '').match(/[a-z](?:-[a-z])?/gi) ?? []).join('') : '';
  return `${opening}${body.replace(/(?<!\\)-$/, '\\-')}${letters.toLowerCase()}${letters.toUpperCase()}]`;
}

function unsupported(construct: string): never {
  throw new UnsupportedRegex(construct);
}
