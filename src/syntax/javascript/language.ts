import type { SgNode } from '@ast-grep/napi';
import type { Language } from '../language.ts';
import { also, fallbacks, kinds, type Syntax } from '../syntax.ts';
import { hollow } from './hollow.ts';
import { mend, mendAttributes } from './mend.ts';
import { needsParentheses } from './parentheses.ts';
import { respell } from './respell.ts';
import { oxcErrors } from './strict.ts';

const MEMBER = /^(?:(?:[\w$#]+\s+)*[\w$#]+|["'[].*)[?!]?\s*(?::|=(?![=>]))/s;
const WITHOUT_BODY = /^(?:export|async|function|class)\b[^{]*$/;

const SHARED = {
  usual: ['§'],
  sigil: '$',
  standIns: ['"§"', '§;', '§;;', 'case §:', '{§}'],
  comments: ['comment'],
  eitherQuote: ['string'],
  optionalTokens: 'export|async|await|static|readonly|abstract|declare|accessor|type|const|let|var|!|\\?\\.',
  respell,
  tight: {
    within: [
      'member_expression',
      'call_expression',
      'new_expression',
      'arguments',
      'assignment_expression',
      'binary_expression',
      'subscript_expression',
      'await_expression',
      'throw_statement',
    ],
    closed: ['member_expression', 'call_expression', 'arguments', 'subscript_expression'],
    comment: '/[/*]|<!--|-->',
    before: { '(': '[<?]', '[': '\\?', ')': ',' },
  },
  needsParentheses,
} satisfies Partial<Syntax>;

const SHARED_CONTEXTS = [
  also(
    '(§)',
    /^(?:\{|(?:async\s+)?function\b|class\b)/,
    'object',
    'function_expression',
    'generator_function',
    'class',
  ),
  also('({ § })', MEMBER, 'pair'),
  { text: '§', also: { when: /^for\s*\(\s*\$\$\$\w*\s*\)/, kinds: ['for_statement'], needsStandIns: true } },
  also('switch (c) { § }', /^default\s*:/, 'switch_default'),
  also('import { § } from "m"', /^[\w$]+\s+as\s+(?!\$)\w+$/, 'import_specifier'),
  also('export { § }', /^[\w$]+\s+as\s+(?!\$)\w+$/, 'export_specifier'),
  also('try {} § {}', /^(?:catch|finally)\b[^{]*$/, 'catch_clause', 'finally_clause'),
  also('§ {}', WITHOUT_BODY, 'function_declaration', 'export_statement'),
  ...fallbacks(
    'class C { § }',
    '({ § })',
    '§ {}',
    'class C { § {} }',
    'class C { §\nm() {} }',
    'try {} §',
    'try {} § {}',
    'if (c) {} §',
    'switch (c) { § }',
    'function f(§) {}',
    'class C § {}',
    'import { § } from "m"',
    'import § from "m"',
    'const { § } = c',
    'f(§)',
  ),
];

const JSX_CONTEXTS = [
  { text: '<a § />', also: { when: /^[\w$:-]+=["'{$]/, kinds: ['jsx_attribute'], needsStandIns: true } },
  also('<a § />', /^\{\s*\.\.\./, 'jsx_expression'),
  ...fallbacks('§</a>'),
];

const BODIES = ['statement_block', 'class_body', 'switch_body'];

export const JAVASCRIPT: Language = {
  id: 'javascript',
  aliases: ['js', 'jsx', 'node'],
  grammars: { '.js': 'JavaScript', '.jsx': 'JavaScript', '.mjs': 'JavaScript', '.cjs': 'JavaScript' },
  tier: 'core',
  comment: '// §',
  hollow,
  mend: mendAttributes,
  isValid,
  strictErrors,
  syntax: {
    ...SHARED,
    bodies: BODIES,
    contexts: [...SHARED_CONTEXTS, also('class C { § }', MEMBER, 'field_definition'), ...JSX_CONTEXTS],
    optional: { '*': kinds('decorator'), jsx_element: [{ regex: '^\\s*$' }] },
  },
};

export const TYPESCRIPT: Language = {
  id: 'typescript',
  aliases: ['ts', 'tsx'],
  grammars: { '.ts': 'TypeScript', '.tsx': 'Tsx', '.mts': 'TypeScript', '.cts': 'TypeScript' },
  tier: 'core',
  comment: '// §',
  hollow,
  mend,
  isValid,
  strictErrors,
  syntax: {
    ...SHARED,
    bodies: [...BODIES, 'interface_body', 'object_type', 'enum_body'],
    contexts: [
      ...SHARED_CONTEXTS,
      also('class C { § }', MEMBER, 'public_field_definition'),
      also('let §', /^[\w$]+\s*:/, 'variable_declarator'),
      also('let t: §', /^(?:new\s*)?[(<].*:.*=>/s, 'function_type', 'constructor_type'),
      also('interface I { § }', MEMBER, 'property_signature', 'index_signature'),
      also('function f(§) {}', /^(?:[\w$]+\s+)*[\w$.]+\??\s*:/, 'required_parameter', 'optional_parameter'),
      also(
        'let t: §',
        /^[\w$.]+\s*(?:$|<|\[\]|\|(?!\|))/,
        'predefined_type',
        'type_identifier',
        'nested_type_identifier',
        'generic_type',
        'array_type',
        'union_type',
      ),
      ...JSX_CONTEXTS,
      ...fallbacks(
        'let t: §',
        'interface I { § }',
        'let t §',
        'function f() § {}',
        'function f(): § {}',
        'function f<§>() {}',
        'function f<T §>() {}',
        'function f§() {}',
        'f§()',
        'type T<§> = t',
        'interface I § {}',
      ),
    ],
    optional: {
      '*': kinds(
        'accessibility_modifier',
        'override_modifier',
        'decorator',
        'type_annotation',
        'type_predicate_annotation',
        'asserts_annotation',
        'type_arguments',
        'type_parameters',
      ),
      jsx_element: [{ regex: '^\\s*$' }],
    },
  },
};

function isValid(text: string, grammar: string): boolean {
  return oxcErrors(text, grammar, false) === 0;
}

function strictErrors(root: SgNode, text: string, grammar: string): number {
  const nestedImports = root.findAll({ rule: { kind: 'import_statement', not: { inside: { kind: 'program' } } } });
  return nestedImports.length + oxcErrors(text, grammar, true);
}
