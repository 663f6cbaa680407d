import type { Filter, VariableFilter } from '../../model/rule.ts';
import type { Captures } from '../../patterns/captures.ts';
import { withinTimeLimit } from '../../support/time-limit.ts';
import { userRegex } from '../../support/user-regex.ts';

export function holds(filter: Filter, captures: Captures): boolean {
  if ('either' in filter) return filter.either.some((each) => holds(each, captures));
  if ('not' in filter) return !holds(filter.not, captures);
  const text = captures.get(filter.variable)?.text;
  return text !== undefined && holdsFor(filter, text);
}

export function variableFilters(filter: Filter): VariableFilter[] {
  if ('either' in filter) return filter.either.flatMap(variableFilters);
  return 'not' in filter ? variableFilters(filter.not) : [filter];
}

/** Runs work that applies the filters, under a time limit if one of them has a regular expression. */
export function guarded<V>(filters: readonly Filter[], size: number, work: () => V): V {
  const hasRegex = filters.flatMap(variableFilters).some(({ regex }) => regex !== undefined);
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
