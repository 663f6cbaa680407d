import { words } from '../../support/text.ts';
import type { Language } from '../language.ts';
import type { AstRule, Branch } from '../syntax.ts';
import { also, branch, fallbacks, hasKind, kinds, type Shape, token } from '../syntax.ts';
import { macroArguments } from './macros.ts';
import { mend } from './mend.ts';
import { needsParentheses } from './parentheses.ts';
import { semantics } from './semantics.ts';

const FIELD = /^(?:pub\S*\s+|mut\s+)?[\w$]+\s*:(?!:)/;

const CALL = { kind: 'call_expression', not: { regex: '^[A-Z]' } };
const ASSIGNED_CALL: AstRule = {
  any: kinds('assignment_expression', 'compound_assignment_expr'),
  has: { field: 'left', any: [CALL, { kind: 'parenthesized_expression', has: CALL }] },
};

export const RUST: Language = {
  id: 'rust',
  aliases: ['rs'],
  grammars: { '.rs': 'rust' },
  package: '@ast-grep/lang-rust',
  tier: 'core',
  comment: '// §',
  syntax: {
    usual: ['fn f() {\n§\n}', 'fn f() {\n§;\n}'],
    contexts: [
      also('§ {}', /^[^{]*\bfn\b[^{;]*$/, 'function_item'),
      also('fn f() { if c {} § }', /^else\b/, 'else_clause'),
      also('struct S { § }', FIELD, 'field_declaration'),
      also('fn f() { S { § } }', FIELD, 'field_initializer'),
      also('fn f(§) {}', FIELD, 'parameter'),
      also('fn f<§>() {}', FIELD, 'constrained_type_parameter'),
      also('fn f() where § {}', FIELD, 'where_predicate'),
      also('fn f() { if § {} }', /^let\s+[\w:]+\s*[({][^;]*$/, 'let_condition'),
      also('fn f(§) {}', /^&?\s*(?:mut\s+)?self$/, 'self_parameter'),
      also(
        'type T = §;',
        /^[&*]|^(?:impl|dyn)\b[^{]*$|^[\w$:]+\s*(?:$|<)/,
        'abstract_type',
        'dynamic_type',
        'generic_type',
        'reference_type',
        'pointer_type',
        'primitive_type',
        'type_identifier',
        'scoped_type_identifier',
      ),
      ...fallbacks(
        'fn f() { match c { § } }',
        'type T = §;',
        'struct S { § }',
        'trait T { § }',
        'fn f() { § {} }',
        'fn f() { if c {} § }',
        'fn f() { if § {} }',
        'fn f() { let § = c; }',
        'fn f() § {}',
        'fn f(a §) {}',
        'fn f() { let a §; }',
        'fn f§() {}',
        'fn f§ {}',
        'fn f<§>() {}',
        'enum E { § }',
        'struct S §',
        'enum E §',
        'fn f() { match c § }',
        'fn f() { S § }',
        'fn f<T §>() {}',
        '§ fn f() {}',
        'use §;',
      ),
    ],
    sigil: 'µ',
    standIns: ['§;', '§: a', '§ => a,', '§ => a', '§!();', '{§}'],
    comments: ['line_comment', 'block_comment'],
    bodies: ['block', 'declaration_list', 'field_declaration_list', 'match_block', 'enum_variant_list'],
    optional: {
      '*': [
        'visibility_modifier',
        'function_modifiers',
        'attribute_item',
        'type_parameters',
        'type_arguments',
        'where_clause',
      ],
      function_item: ['=return_type'],
      function_signature_item: ['=return_type'],
      closure_expression: ['=return_type'],
      let_declaration: ['=type'],
    },
    strings: ['string_literal', 'raw_string_literal'],
    bareLists: words('trait_bounds range_expression reference_expression reference_type'),
    named: words('field_initializer shorthand_field_initializer field_declaration field_pattern'),
    optionalTokens: 'async|unsafe|move|default|static|:|::|->',
    flat: ['token_tree'],
    respell,
    needsParentheses,
  },
  semantics,
  mend,
  island: macroArguments,
  hasWasm: true,
  strictErrors: ({ raw }) => raw().findAll({ rule: ASSIGNED_CALL }).length,
};

function respell(shape: Shape, parent: Branch | undefined): Shape[] {
  if (!parent) return [];
  const isName = hasKind(shape, 'identifier');
  if (parent.kind === 'closure_parameters' && isName) return [branch('parameter', shape)];
  if (!('kind' in shape)) return [];
  if (parent.kind === 'macro_invocation' && shape.type === 'branch' && shape.kind === 'token_tree') {
    // A macro takes any kind of bracket.
    const inner = shape.children.slice(1, -1);
    return ['()', '[]', '{}'].map(([open = '', close = '']) => ({
      ...shape,
      children: [token(open), ...inner, token(close)],
    }));
  }
  if (parent.children[0] === shape && parent.kind === 'call_expression') return [branch('generic_function', shape)];
  if (parent.children[0] === shape && parent.kind === 'scoped_identifier' && shape.type === 'token') {
    return [branch('generic_type', token(shape.text))];
  }
  const isType = hasKind(shape, 'type_identifier', 'scoped_type_identifier');
  return isType && parent.kind !== 'generic_type' ? [branch('generic_type', shape)] : [];
}
