import type { Category } from '../../model/flow.ts';
import type { Filter, VariableFilter } from '../../model/rule.ts';
import type { Capture, Captures, Match } from '../../patterns/capture.ts';
import type { CompiledPattern } from '../../patterns/compile.ts';
import { Matcher } from '../../patterns/matcher.ts';
import { agree } from '../../patterns/same-code.ts';
import { hasType, modelOf } from '../../semantic/model.ts';
import { holdsSensitive } from '../../semantic/sensitive.ts';
import { templateOf } from '../../semantic/templates.ts';
import { withinTimeLimit } from '../../support/time-limit.ts';
import { userRegex } from '../../support/user-regex.ts';
import { literalOf } from '../../syntax/literals.ts';
import { parameterName } from '../../syntax/semantics.ts';
import { languageOfGrammar } from '../../syntax/table.ts';
import { plainText } from '../../syntax/tokens.ts';
import type { Tree } from '../../syntax/tree.ts';

/** What filters need besides the captures. */
interface Surroundings {
  tree(): Tree;
  /** The filters' patterns that are valid in the tree's grammar, by their text. */
  patterns: Readonly<Record<string, CompiledPattern>>;
  /** Whether a capture is only what is written, and not also its value or the name that it declares. */
  isExact?: boolean;
}

export function holds(filter: Filter, captures: Captures, around: Surroundings): boolean {
  if ('either' in filter) return filter.either.some((each) => holds(each, captures, around));
  if ('not' in filter) return !holds(filter.not, captures, around);
  const capture = captures.get(filter.variable);
  if (!capture) return false;
  const { pattern, type, sensitive, template } = filter;
  return (
    (!sensitive || isSensitive(capture, sensitive, around.tree())) &&
    (!template || buildsString(capture, template, around.tree())) &&
    (holdsFor(filter, capture.text) ||
      (!around.isExact && otherTexts(capture, filter, around).some((text) => holdsFor(filter, text)))) &&
    (pattern?.some((written) => isMatchOf(around.patterns[written], capture, captures, around.tree())) ?? true) &&
    (type?.some((written) => hasType(capture.node, written, around.tree())) ?? true)
  );
}

function isSensitive({ node, nodes }: Capture, categories: readonly Category[], tree: Tree): boolean {
  const scopes = modelOf(tree)?.scopes;
  return !!scopes && (node ? [node] : (nodes?.() ?? [])).some((each) => holdsSensitive(each, categories, scopes));
}

function buildsString({ node }: Capture, expression: string, tree: Tree): boolean {
  const model = modelOf(tree);
  const template = node && model && templateOf(node, model, languageOfGrammar(tree.grammar));
  return template !== undefined && userRegex(expression).test(template);
}

export function filterPatterns(filters: readonly Filter[]): string[] {
  return filters.flatMap(variableFilters).flatMap(({ pattern }) => pattern ?? []);
}

/** Code is also itself without comments and line breaks, a parameter is its name, and a constant its value. */
function otherTexts({ node }: Capture, { regex }: VariableFilter, { tree }: Surroundings): string[] {
  if (!node) return [];
  const name = parameterName(node);
  const value = name ? undefined : modelOf(tree())?.constants.valueOf(node);
  if (value?.text === undefined) return name ? [name, node].map(plainText) : [plainText(node)];
  // A regular expression is about spelling: it must not take 0o644 for 420.
  if (!/string|bytes/.test(value.type)) return [regex === undefined ? value.text : (value.written ?? value.text)];
  const isLiteral = literalOf(node, languageOfGrammar(tree().grammar));
  return isLiteral && regex !== undefined ? [] : [`"${value.text}"`, `'${value.text}'`];
}

function isMatchOf(pattern: CompiledPattern | undefined, capture: Capture, captures: Captures, tree: Tree): boolean {
  const [only, more] = capture.node ? [capture.node] : (capture.nodes?.() ?? []);
  if (!pattern || !only) return false;
  const matcher = new Matcher(pattern, tree);
  const fits = (match: Match): boolean =>
    (!more || match.reach >= capture.end) && agree(match.captures, captures, matcher.model);
  return pattern.readings.some((reading) => matcher.matchesAt(reading, only, fits, true));
}

export function variableFilters(filter: Filter): VariableFilter[] {
  if ('either' in filter) return filter.either.flatMap(variableFilters);
  return 'not' in filter ? variableFilters(filter.not) : [filter];
}

/** Runs work that applies the filters, under a time limit if one of them has a regular expression. */
export function guarded<V>(filters: readonly Filter[], size: number, work: () => V): V {
  const hasRegex = filters.flatMap(variableFilters).some(({ regex, template }) => (regex ?? template) !== undefined);
  return hasRegex ? withinTimeLimit(size, work) : work();
}

function holdsFor(filter: VariableFilter, text: string): boolean {
  const number = toNumber(text);
  const bound = (limit: number | undefined, test: (limit: number) => boolean): boolean =>
    limit === undefined || test(limit);
  return (
    (filter.values?.some((value) => isValue(text, value)) ?? true) &&
    (filter.regex === undefined || userRegex(filter.regex).test(text)) &&
    bound(filter.less_than, (limit) => number < limit) &&
    bound(filter.less_than_or_equal, (limit) => number <= limit) &&
    bound(filter.greater_than, (limit) => number > limit) &&
    bound(filter.greater_than_or_equal, (limit) => number >= limit)
  );
}

/** `md5` also stands for the string "md5", and a quoted value for either kind of quote. */
function isValue(text: string, value: string): boolean {
  const content = (code: string): string | undefined => /^(["'`])(.*)\1$/s.exec(code)?.[2];
  return text === value || content(text) === (content(value) ?? value);
}

/** NaN, which fails every comparison, unless the text is a numeric literal. */
function toNumber(text: string): number {
  const literal =
    /^([-+]?)(0x[\da-f]+|0o[0-7]+|0b[01]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(?:[iuf](?:\d+|size)|[nfdul]+)?$/i;
  const [, sign, digits] = /^[-+\s]*[\d.]/.test(text) ? (literal.exec(text.replace(/[_\s]/g, '')) ?? []) : [];
  if (digits === undefined) return Number.NaN;
  return (sign === '-' ? -1 : 1) * Number(/^0[0-7]+$/.test(digits) ? `0o${digits}` : digits);
}
