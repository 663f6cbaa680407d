import type { Span } from '../model/span.ts';
import type { Language } from './language.ts';
import type { Node } from './node.ts';

/** A value that is known without running the code. Without `text`, only its type is. */
export interface Constant {
  type: 'string' | 'bytes' | 'number' | 'float' | 'word';
  text?: string;
  /** How a number was spelt, where one literal gave it. */
  written?: string;
}

export interface StringLiteral {
  /** Such as Python's `rb`, in lower case. */
  prefix: string;
  content: Span;
  /** The code within it, each with its braces. */
  substitutions: Node[];
  /** What a part of its content stands for. */
  decode(written: string): string;
}

const OPENING = /^([a-zA-Z]{0,3})(#*)("""|'''|["'`])/;
const ESCAPE = /\\(?:x([\da-fA-F]{2})|u\{([\da-fA-F]+)\}|u([\da-fA-F]{4})|U([\da-fA-F]{8})|([0-7]{1,3})|([\s\S]))/g;
const ESCAPED: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v', '\n': '' };

export function stringOf(node: Node, { id, syntax }: Language): StringLiteral | undefined {
  const opening = syntax.strings?.includes(node.kind) && OPENING.exec(node.source.slice(node.start, node.start + 24));
  if (!opening) return undefined;
  const [, letters = '', hashes = '', marks = ''] = opening;
  const quote = id === 'python' && node.end - node.start >= letters.length + 6 ? marks.length : 1;
  const prefix = letters.toLowerCase();
  const isRaw = prefix.includes('r') || node.kind === 'raw_string_literal' || node.parent?.kind === 'jsx_attribute';
  const isFormat = prefix.includes('f');
  const hasSubstitutions = isFormat || marks === '`' || id === 'ruby';
  return {
    prefix,
    content: { start: node.start + letters.length + hashes.length + quote, end: node.end - hashes.length - quote },
    substitutions: hasSubstitutions
      ? node.children.filter(({ kind }) => /substitution$|^interpolation$/.test(kind))
      : [],
    decode(written) {
      const text = (isFormat ? written.replace(/([{}])\1/g, '$1') : written).replace(/\r\n/g, '\n');
      return isRaw ? text : text.replace(ESCAPE, (whole, ...groups) => unescaped(whole, groups, id === 'python'));
    },
  };
}

function unescaped(
  whole: string,
  [x, braced, u, wide, octal, other = '']: (string | undefined)[],
  keepsUnknown: boolean,
): string {
  const code = octal ? Number.parseInt(octal, 8) : Number.parseInt(x ?? braced ?? u ?? wide ?? '', 16);
  if (code <= 0x10ffff) return String.fromCodePoint(code);
  return ESCAPED[other] ?? (keepsUnknown && !/["'\\]/.test(other) ? whole : other);
}

/** The value of a literal that has no code in it. */
export function literalOf(node: Node, language: Language): Constant | undefined {
  const string = stringOf(node, language);
  if (string) {
    const text = string.decode(node.source.slice(string.content.start, string.content.end));
    return string.substitutions.length > 0
      ? undefined
      : { type: string.prefix.includes('b') ? 'bytes' : 'string', text };
  }
  const { semantics } = language;
  if (semantics?.numbers.includes(node.kind)) return numberOf(node.text, language.id, semantics.hasIntegers);
  return /^(?:true|false|null|none|nil|boolean_literal)$/.test(node.kind) && node.isNamed
    ? { type: 'word', text: node.text }
    : undefined;
}

function numberOf(written: string, language: string, hasIntegers: boolean): Constant | undefined {
  const plain = written.replaceAll('_', '').toLowerCase();
  const digits =
    language === 'rust'
      ? plain.replace(plain.startsWith('0x') ? /[iu](?:\d+|size)$/ : /[iuf](?:\d+|size)$/, '')
      : plain;
  if (/^(?:\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/.test(digits)) {
    const isOctal = language !== 'rust' && /^0[0-7]+$/.test(digits);
    return { type: 'number', written, text: BigInt(isOctal ? `0o${digits}` : digits).toString() };
  }
  const value = Number(digits);
  return Number.isNaN(value) ? undefined : { type: hasIntegers ? 'float' : 'number', written, text: String(value) };
}

export function isSameConstant(a: Constant | undefined, b: Constant | undefined): boolean {
  return a?.text !== undefined && a.type === b?.type && a.text === b.text;
}
