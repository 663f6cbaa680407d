import type { Language } from '../language.ts';
import {
  type AstRule,
  also,
  type Branch,
  branch,
  fallbacks,
  hasKind,
  kinds,
  type Shape,
  type Syntax,
  token,
} from '../syntax.ts';
import { mend } from './mend.ts';
import { needsParentheses } from './parentheses.ts';
import { repair } from './repair.ts';
import { semantics } from './semantics.ts';

const CALL = { kind: 'call_expression' };

/** What the grammar accepts and Go does not. */
const REJECTED: AstRule[] = [
  {
    any: [CALL, { kind: 'parenthesized_expression', has: CALL }],
    inside: {
      any: [
        ...kinds('inc_statement', 'dec_statement'),
        { kind: 'unary_expression', regex: '^&' },
        { kind: 'expression_list', precedes: { regex: '^[^\\w"]{0,2}=$' } },
      ],
    },
  },
  { kind: 'variadic_argument', precedes: { pattern: '$_', not: { kind: 'comment' }, stopBy: 'end' } },
  {
    any: kinds('defer_statement', 'go_statement'),
    not: { has: { any: kinds('call_expression', 'type_conversion_expression') } },
  },
];
const NAME_AND_TYPE = /^[\w$]+(?:,\s*[\w$]+)*\s+(?:[*[]|map\b|func\b|chan\b)/;

const syntax: Syntax = {
  // At the top of a file `fmt.Println(a)` would be a conversion, so a function's body comes first.
  usual: ['func f() {\n§\n}\n', '§\n'],
  contexts: [
    also('§\n', /^func\s+[\w$]|^func\s*\([^)]*\)\s*[\w$]+\(/, 'function_declaration', 'method_declaration'),
    also('var v = T{§}\n', /^[^\n]*:(?!=)/, 'keyed_element'),
    also('type T struct {\n§\n}\n', NAME_AND_TYPE, 'field_declaration'),
    also('var §\n', NAME_AND_TYPE, 'var_spec'),
    also('var v = T§\n', /^\{[^{;]*:(?!=)/, 'literal_value'),
    also('func f() { for § {} }\n', /^[^\n{]*;[^\n{]*;[^\n{]*(?:\+\+|--)$/, 'for_clause'),
    also('func f(§) {}\n', NAME_AND_TYPE, 'parameter_declaration'),
    also('var v §\n', /^\*?[\w$.]+$/, 'type_identifier', 'qualified_type', 'pointer_type'),
    also('import §\n', /^(?:[\w$.]+\s+)?"[^"]*"$/, 'import_spec'),
    ...fallbacks(
      'type T struct {\n§\n}\n',
      'type T interface {\n§\n}\n',
      'var v §\n',
      'func f(§) {}\n',
      'func f() {\n§ {}\n}\n',
      'func f() { switch c {\n§\n} }\n',
      'func f() { switch c.(type) {\n§\n} }\n',
      'func f() { select {\n§\n} }\n',
      'func f() { for § {} }\n',
      'func f() { if c {} § }\n',
      'func f() { return § }\n',
      'type T struct §\n',
      'var §\n',
      'type §\n',
      'func f§ {}\n',
      'var v = T§\n',
      'var v = f§\n',
    ),
  ],
  sigil: 'µ',
  standIns: ['"§"', '§ a', 'case §:', '§()', '{§}'],
  comments: ['comment'],
  bodies: ['block', 'field_declaration_list'],
  strings: ['interpreted_string_literal', 'raw_string_literal'],
  bareLists: ['expression_list'],
  amongOthers: ['import_spec_list'],
  named: ['keyed_element', 'field_declaration'],
  optional: {
    '*': ['type_parameter_list', 'type_arguments'],
    function_declaration: ['=result'],
    method_declaration: ['=result'],
    func_literal: ['=result'],
    import_spec: ['=name'],
    var_spec: ['=type'],
    const_spec: ['=type'],
  },
  optionalTokens: ';',
  needsParentheses,
  respell(shape, parent) {
    if (shape.type === 'branch' && shape.kind === 'call_expression') return genericCalls(shape);
    if (shape.type === 'branch' && shape.kind === 'import_declaration' && !parent) {
      // Most imports stand in a group.
      const [, spec] = shape.children;
      const [only, more] =
        spec?.type === 'branch' ? spec.children.filter((child) => hasKind(child, 'import_spec')) : [];
      if (!spec || hasKind(spec, 'import_spec_list'))
        return only && !more ? [branch(shape.kind, token('import'), only)] : [];
      return [{ ...(spec.type === 'branch' ? spec : branch('import_spec', spec)), within: 'import_spec_list' }];
    }
    const isType = hasKind(shape, 'type_identifier', 'qualified_type');
    return isType && parent && parent.kind !== 'generic_type' ? [branch('generic_type', shape)] : [];
  },
};

export const GO: Language = {
  id: 'go',
  aliases: ['golang'],
  grammars: { '.go': 'go' },
  package: '@ast-grep/lang-go',
  tier: 'core',
  comment: '// §',
  syntax,
  semantics,
  repair,
  mend,
  hasWasm: true,
  strictErrors: ({ raw }) => raw().findAll({ rule: { any: REJECTED } }).length,
};

/** The grammar reads `f[T](a, b)` as a call of an element. */
function genericCalls({ children: [callee, list, ...rest] }: Branch): Shape[] {
  const parts = callee?.type === 'branch' && callee.kind === 'selector_expression' ? callee.children : [callee];
  const isNamed = parts.every((part) => part?.type === 'token');
  return callee && isNamed && list?.type === 'branch' && rest.length === 0
    ? [branch('call_expression', branch('index_expression', callee), list)]
    : [];
}
