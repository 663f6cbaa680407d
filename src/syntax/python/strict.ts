import type { SgNode } from '@ast-grep/napi';
import { type AstRule, kinds } from '../syntax.ts';

const named = (name: string): AstRule => ({ kind: 'keyword_argument', has: { field: 'name', pattern: name } });
const NOT_POSITIONAL = kinds('keyword_argument', 'list_splat', 'dictionary_splat', 'comment', 'line_continuation');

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
  { kind: 'lambda', inside: { kind: 'interpolation' } },
];

/** Counts what the grammar accepts and Python does not, such as a keyword argument given twice. */
export function strictErrors(root: SgNode): number {
  return root.findAll({ rule: { any: REJECTED } }).length;
}
