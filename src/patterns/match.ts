import type { NapiConfig, SgNode } from '@ast-grep/napi';
import type { Span } from '../model/span.ts';
import { escapeRegex } from '../support/text.ts';
import { spanOf } from '../syntax/ast-grep.ts';
import type { AstRule } from '../syntax/syntax.ts';
import { type Captures, capturesOf } from './captures.ts';
import type { CompiledPattern } from './compile.ts';
import { variableUtil } from './emit.ts';
import { isPrivate } from './holes.ts';
import { trimmed } from './spelling.ts';

export interface Match extends Span {
  /** For a sequence, its first node. */
  node: SgNode;
  captures: Captures;
}

/** ast-grep's `constraints`, `utils` and `transform`, as a plugin wrote them. */
export type Extras = Pick<NapiConfig, 'constraints' | 'utils' | 'transform'>;

/** Spans are those of `text`, from which `root` was parsed. */
export function findMatches(root: SgNode, text: string, pattern: CompiledPattern, extras: Extras = {}): Match[] {
  const rules = pattern.exact ? [...pattern.readings, pattern.exact] : pattern.readings;
  const matches = root
    .findAll(configOf(rules, pattern.utils, extras))
    .flatMap((node) => toMatch(node, pattern, text) ?? []);
  // For `return`, ast-grep also finds the keyword within the statement.
  const starts = new Set(matches.flatMap(({ node, start }) => (node.isNamed() ? start : [])));
  return matches.filter(({ node, start }) => node.isNamed() || !starts.has(start));
}

/**
 * Another match at the same place, in which variables take none of the given texts. Beside a spread a variable has
 * a choice, and a filter may want a later one.
 */
export function findOtherMatch(
  { node }: Match,
  text: string,
  pattern: CompiledPattern,
  rejected: ReadonlyMap<string, readonly string[]>,
  extras: Extras = {},
): Match | undefined {
  const utils = { ...pattern.utils };
  for (const [name, texts] of rejected) {
    const plain = utils[variableUtil(name)];
    if (!plain) return undefined;
    utils[variableUtil(name)] = { all: [plain, { not: { regex: `^(?:${texts.map(escapeRegex).join('|')})$` } }] };
  }
  const found = node.find(configOf(pattern.readings, utils, extras));
  return found?.id() === node.id() ? toMatch(found, pattern, text) : undefined;
}

function configOf(rules: AstRule[], utils: Record<string, AstRule>, extras: Extras): NapiConfig {
  return { ...extras, rule: { any: rules }, utils: { ...extras.utils, ...utils } };
}

function toMatch(node: SgNode, pattern: CompiledPattern, text: string): Match | undefined {
  const captures = capturesOf(node, pattern, text);
  if (!captures) return undefined;
  const own = spanOf(node);
  const last = pattern.ends.map((marker) => node.getMatch(marker)).find(Boolean);
  // A named spread that ends a sequence is a part of the match.
  const named = (): number[] => [...captures].flatMap(([name, capture]) => (isPrivate(name) ? [] : capture.end));
  const end = last ? Math.max(spanOf(last).end, ...named()) : own.end;
  return { ...trimmed(text, { start: own.start, end }), node, captures };
}
