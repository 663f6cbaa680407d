import type { SgNode } from '@ast-grep/napi';
import { type AstRule, kinds } from '../syntax.ts';

const named = (name: string): AstRule => ({ kind: 'keyword_argument', has: { field: 'name', pattern: name } });
const NOT_POSITIONAL = kinds('keyword_argument', 'list_splat', 'dictionary_splat', 'comment', 'line_continuation');

const TARGET_LISTS = ['expression_list', 'tuple', 'list', 'parenthesized_expression'];
const HOLDS_TARGETS: AstRule = {
  any: [{ kind: 'delete_statement' }, { kind: 'as_pattern_target' }],
};

const ANNOTATED: AstRule = { kind: 'assignment', has: { kind: 'type' } };

const REJECTED: AstRule[] = [
  { all: [named('$NAME'), { follows: { ...named('$NAME'), stopBy: 'end' } }] },
  {
    any: kinds('keyword_argument', 'dictionary_splat'),
    inside: { kind: 'argument_list' },
    precedes: { pattern: '$_', not: { any: NOT_POSITIONAL }, stopBy: 'end' },
  },
  {
    kind: 'augmented_assignment',
    any: [{ inside: { kind: 'assignment' } }, { has: { any: kinds('assignment', 'augmented_assignment') } }],
  },
  {
    any: kinds('default_parameter', 'typed_default_parameter'),
    precedes: { any: [{ kind: 'identifier' }, { kind: 'typed_parameter', regex: '^[^*]' }], stopBy: { regex: '^\\*' } },
    not: { follows: { regex: '^\\*', stopBy: 'end' } },
  },
  { kind: 'await', inside: { kind: 'function_definition', regex: '^def', stopBy: { kind: 'function_definition' } } },
  { kind: 'dictionary_splat', not: { inside: { any: kinds('dictionary', 'argument_list') } } },
  { kind: 'list_splat', inside: { any: kinds('list_splat', 'dictionary_splat', 'interpolation', 'keyword_argument') } },
  {
    any: [{ kind: 'augmented_assignment' }, ANNOTATED],
    has: { field: 'left', any: kinds('pattern_list', 'tuple_pattern', 'list_pattern') },
  },
  { all: [ANNOTATED, { any: [{ inside: { kind: 'assignment' } }, { has: { kind: 'assignment' } }] }] },
  { kind: 'lambda', inside: { kind: 'interpolation' } },
  {
    pattern: '$_',
    not: { any: kinds('identifier', 'attribute', 'subscript', 'comment', ...TARGET_LISTS) },
    inside: { any: [HOLDS_TARGETS, { any: kinds(...TARGET_LISTS), inside: HOLDS_TARGETS }] },
  },
  // Before Python 3.12, the code in an f-string can have neither the string's own quotes, nor `\` or `#`.
  { kind: 'interpolation', regex: '[\\\\#]' },
  ...['"', "'"].flatMap((quote) => [
    { kind: 'interpolation', regex: `${quote}|\\n`, inside: { regex: `^\\w*${quote}[^${quote}]` } },
    { kind: 'interpolation', regex: quote.repeat(3), inside: { regex: `^\\w*${quote}` } },
  ]),
];

/** Counts what the grammar accepts and Python does not, such as a keyword argument given twice. */
export function strictErrors({ raw }: { raw(): SgNode }): number {
  return raw().findAll({ rule: { any: REJECTED } }).length;
}
