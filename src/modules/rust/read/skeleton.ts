import type { Span } from '../../../model/span.ts';
import { ensure, lastAtOrBefore } from '../../../support/collections.ts';
import { endOfMatch } from '../../../syntax/brace-outline.ts';
import type { Outline, Part } from '../../../syntax/outline.ts';
import { gapsIn, holdsAny, isInAny, withGaps } from '../../../syntax/outline.ts';
import { offsetsInCode } from '../../tree-facts.ts';

const MODULE = /\bmod\s+[\w#]+\s*\{/g;
const USE = /\b(?:use|extern\s+crate)\b/g;
/** The bracket at which the tokens of a macro or an attribute start. */
const TOKENS = /(?:!(?<=\w!)\s*(?:\w+\s*)?|#!?\[\s*[\w:]+\s*)[({[]/g;
const PATH = /\w+(?:::\w+)*/y;

/** All but the items of modules, without their bodies, and the `use` declarations anywhere. */
export function rustGaps(outline: Outline, text: string): Span[] {
  const [modules, uses] = [MODULE, USE].map((expression) => offsetsInCode(expression, text, outline)) as [
    number[],
    number[],
  ];
  const gaps = gapsIn(outline, (part: Part, outer?: Part) =>
    !outer || (holdsAny(outer, modules) && isModule(outer, modules, outline, text)) || holdsAny(part, uses)
      ? 'frame'
      : 'nothing',
  );
  return withGaps(
    gaps,
    tokenTrees(outline, text).filter(({ isMacro }) => isMacro),
  );
}

function isModule(part: Part, modules: readonly number[], outline: Outline, text: string): boolean {
  const first = modules[lastAtOrBefore(modules, part.start - 1, Number) + 1] ?? part.end;
  for (let at = text.indexOf('{', part.start); at >= 0 && at < first; at = text.indexOf('{', at + 1))
    if (!isInAny(outline.prose, at)) return false;
  return true;
}

const known = new WeakMap<Outline, (Span & { isMacro: boolean })[]>();

/** What stands between the brackets of macros and attributes, which the grammar leaves as bare tokens. */
function tokenTrees(outline: Outline, text: string): (Span & { isMacro: boolean })[] {
  return ensure(known, outline, () => {
    const trees: (Span & { isMacro: boolean })[] = [];
    for (TOKENS.lastIndex = 0; ; ) {
      const found = TOKENS.exec(text);
      if (!found) return trees;
      const end = outline.endOf?.(TOKENS.lastIndex - 1) ?? 0;
      if (end === 0 || isInAny(outline.prose, found.index)) continue;
      trees.push({ start: TOKENS.lastIndex, end: end - 1, isMacro: text[found.index] === '!' });
      TOKENS.lastIndex = end;
    }
  });
}

/** Where paths such as `a::b` are written out in code, by the tokens alone. */
export function writtenPaths(outline: Outline, text: string): Span[] {
  const trees = tokenTrees(outline, text);
  const spans: Span[] = [];
  for (let at = text.indexOf('::'); at >= 0; at = text.indexOf('::', at + 2)) {
    if (isInAny(outline.prose, at) || isInAny(trees, at)) continue;
    let start = at;
    while (isWordCode(text.charCodeAt(start - 1))) start--;
    let end = start === at ? at : endOfMatch(PATH, text, start);
    // A path goes on after type arguments, as in `Vec::<u8>::new`.
    for (let next = afterArguments(text, end); text.startsWith('::', next); next = afterArguments(text, end)) {
      const further = endOfMatch(PATH, text, next + 2);
      if (further < 0) break;
      end = further;
    }
    if (end <= at) continue;
    if (text[start - 1] !== '>') spans.push({ start, end });
    at = end - 2;
  }
  return spans;
}

function isWordCode(code: number): boolean {
  return ((code | 32) >= 97 && (code | 32) <= 122) || (code >= 48 && code <= 57) || code === 95;
}

function afterArguments(text: string, from: number): number {
  if (!text.startsWith('::<', from)) return from;
  for (let [at, depth] = [from + 2, 0]; at < text.length && text[at] !== ';' && at < from + 1000; at++) {
    if (text[at] === '<') depth++;
    else if (text[at] === '>' && text[at - 1] !== '-' && --depth === 0) return at + 1;
  }
  return from;
}
