import { tick, withinTimeLimit } from '../support/time-limit.ts';
import { userRegex } from '../support/user-regex.ts';
import { isSameConstant, type StringLiteral, stringOf } from '../syntax/literals.ts';
import type { Node } from '../syntax/node.ts';
import type { Quoted } from '../syntax/syntax.ts';
import type { Attempt } from './attempt.ts';
import { type Next, NOTHING, type Trail, textIn } from './capture.ts';
import { isPrivate } from './holes.ts';

/** The text in which a string's parts are looked for. */
interface Content {
  text: string;
  start: number;
  end: number;
  substitutions: readonly Node[];
}

/** Matches a string by its content: as it is written, or else as the value that the code surely has. */
export function matchString(attempt: Attempt, shape: Quoted, node: Node, trail: Trail, next: Next): boolean {
  const literal = stringOf(node, attempt.language);
  const { regex, parts } = shape;
  if (regex !== undefined) {
    const text =
      literal?.substitutions.length === 0 ? textIn(node.source, literal.content).text : attempt.valueOf(node)?.text;
    const isString = /string|bytes/.test(attempt.valueOf(node)?.type ?? '');
    return (
      isString &&
      text !== undefined &&
      withinTimeLimit(text.length, () => userRegex(regex, 'm').test(text)) &&
      next(trail)
    );
  }
  // Semgrep's "..." is any string that is known to be constant, and so has no code in it.
  const [only] = parts;
  if (
    attempt.leniency &&
    parts.length === 1 &&
    typeof only === 'object' &&
    only.type === 'spread' &&
    isPrivate(only.name) &&
    !isTemplate(shape.kind, shape.prefix)
  ) {
    const through = literal
      ? undefined
      : ({ start: node.start, end: node.end, written: shape.written, through: 'constant' } as const);
    const capture = literal ? textIn(node.source, literal.content) : NOTHING;
    return (
      /string|bytes/.test(attempt.valueOf(node)?.type ?? '') &&
      attempt.bind(only.name, capture, { respelling: through, rest: trail }, next)
    );
  }
  if (literal && isSameSort(shape, node, literal)) {
    const content = { text: node.source, ...literal.content, substitutions: literal.substitutions };
    if (matchParts(attempt, shape, content, undefined, trail, next)) return true;
    if (!shape.value && literal.substitutions.length === 0) return false;
  }
  // A pattern with holes that spells out a template or an f-string asks for one.
  if (!shape.value && isTemplate(shape.kind, shape.prefix)) return false;
  const value = attempt.valueOf(node);
  if (value?.text === undefined || value.type !== (shape.prefix.includes('b') ? 'bytes' : 'string')) return false;
  const through = literal?.substitutions.length === 0 ? 'literal' : 'constant';
  const respelt: Trail = {
    respelling: {
      start: node.start,
      end: node.end,
      written: shape.written,
      value: JSON.stringify(value.text),
      through,
    },
    rest: trail,
  };
  if (shape.value) return !isSpeltOut(shape, literal) && isSameConstant(shape.value, value) && next(respelt);
  const content = { text: value.text, start: 0, end: value.text.length, substitutions: [] };
  return matchParts(attempt, shape, content, node, respelt, next);
}

function isTemplate(kind: string, prefix: string): boolean {
  return kind === 'template_string' || prefix.includes('f');
}

/** A prefix in the pattern, as in `u"a"`, is what its author is after. */
function isSpeltOut({ prefix }: Quoted, literal: StringLiteral | undefined): boolean {
  return /[uf]/.test(prefix) && prefix !== literal?.prefix;
}

function isSameSort({ kind, prefix }: Quoted, node: Node, literal: StringLiteral): boolean {
  return kind === node.kind && [...prefix].sort().join() === [...literal.prefix].sort().join();
}

/** `origin` is the node whose value the content is, when that is not what stands in the file. */
function matchParts(
  attempt: Attempt,
  { parts }: Quoted,
  content: Content,
  origin: Node | undefined,
  trail: Trail,
  next: Next,
): boolean {
  const { text, end } = content;
  const substitutions = new Map(content.substitutions.map((node) => [node.start, node]));
  const from = (index: number, at: number, bound: Trail): boolean => {
    tick();
    const part = parts[index];
    if (part === undefined) return at === end && next(bound);
    if (typeof part === 'string') {
      const after = skipText(text, at, end, part);
      return after >= 0 && from(index + 1, after, bound);
    }
    if (part.type === 'branch') {
      const node = substitutions.get(at);
      return (
        node !== undefined &&
        attempt.matchOutermost(part, undefined, node, bound, (more) => from(index + 1, node.end, more))
      );
    }
    const isLast = index === parts.length - 1;
    for (let to = at; to <= end; to = substitutions.get(to)?.end ?? to + 1) {
      const own = textIn(text, { start: at, end: to });
      const capture = origin ? { ...own, start: origin.start, end: origin.end, isDerived: true } : own;
      const isPossible = (to > at || !part.oneItem) && (!isLast || to === end);
      if (isPossible && attempt.bind(part.name, capture, bound, (more) => from(index + 1, to, more))) return true;
      if (part.oneItem && substitutions.has(to)) break;
    }
    return false;
  };
  return from(0, content.start, trail);
}

/** Where the wanted text ends, or -1. A quote may be escaped or not, and YAML takes the indentation off lines. */
function skipText(text: string, start: number, end: number, wanted: string): number {
  if (start + wanted.length <= end && text.startsWith(wanted, start) && !wanted.includes('\n'))
    return start + wanted.length;
  if (!/["'\n]/.test(wanted)) return -1;
  let at = start;
  for (const [piece] of wanted.matchAll(/\\?["']|\n[ \t]*|\\?[\s\S]/g)) {
    const own = /["']$/.test(piece)
      ? new RegExp(`\\\\?${piece.at(-1)}`, 'y')
      : piece[0] === '\n'
        ? /\r?\n[ \t]*/y
        : undefined;
    if (own) own.lastIndex = at;
    if (!(own ? own.test(text) : text.startsWith(piece, at))) return -1;
    at = own ? own.lastIndex : at + piece.length;
  }
  return at <= end ? at : -1;
}
