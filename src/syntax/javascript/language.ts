import { words } from '../../support/text.ts';
import type { Language } from '../language.ts';
import type { Node } from '../node.ts';
import { unwrapped } from '../semantics.ts';
import { also, fallbacks, type Syntax } from '../syntax.ts';
import { occurrencesOf } from '../tokens.ts';
import type { Tree } from '../tree.ts';
import { keywordAttributes } from './mend.ts';
import { needsParentheses } from './parentheses.ts';
import { repair } from './repair.ts';
import { respell } from './respell.ts';
import { semantics } from './semantics.ts';

const MEMBER = /^(?:(?:[\w$#]+\s+)*[\w$#]+|["'[].*)[?!]?\s*(?::|=(?![=>]))/s;
const WITHOUT_BODY = /^(?:export|async|function|class)\b[^{]*$/;

const SHARED = {
  usual: ['§'],
  sigil: '$',
  standIns: ['"§"', '§;', '§;;', 'case §:', '{§}'],
  comments: ['comment'],
  strings: ['string', 'template_string'],
  bareKey: 'property_identifier',
  markup: { element: 'jsx_element', text: 'jsx_text' },
  bareLists: ['sequence_expression'],
  amongOthers: ['lexical_declaration', 'using_declaration', 'variable_declaration', 'named_imports', 'import_clause'],
  named: words(`pair pair_pattern shorthand_property_identifier shorthand_property_identifier_pattern
    object_assignment_pattern method_definition jsx_attribute property_signature field_definition
    public_field_definition export_specifier`),
  optionalTokens: 'export|async|await|static|readonly|abstract|declare|accessor|type|const|let|var|!|\\?\\.?',
  respell,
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
  isScript: true,
  strictErrors,
  semantics,
  repair,
  mend: keywordAttributes,
  syntax: {
    ...SHARED,
    bodies: BODIES,
    contexts: [...SHARED_CONTEXTS, also('class C { § }', MEMBER, 'field_definition'), ...JSX_CONTEXTS],
    optional: { '*': ['decorator'] },
  },
};

export const TYPESCRIPT: Language = {
  id: 'typescript',
  aliases: ['ts', 'tsx'],
  grammars: { '.ts': 'TypeScript', '.tsx': 'Tsx', '.mts': 'TypeScript', '.cts': 'TypeScript' },
  tier: 'core',
  comment: '// §',
  isScript: true,
  strictErrors,
  semantics,
  repair,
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
      '*': [
        'accessibility_modifier',
        'override_modifier',
        'decorator',
        'type_annotation',
        'type_predicate_annotation',
        'asserts_annotation',
        'type_arguments',
        'type_parameters',
      ],
    },
  },
};

/** oxc lets an import stand in a function. And `delete f()` is valid, but deletes nothing. */
function strictErrors({ tree }: { tree(): Tree }): number {
  const { root } = tree();
  const isNested = ({ parent }: Node): boolean => parent?.kind === 'import_statement' && parent.parent !== root;
  const deletesNothing = ({ kind, next }: Node): boolean =>
    kind === 'delete' && !!next && !/^(?:member|subscript)_expression$/.test(unwrapped(next, semantics).kind);
  return (
    occurrencesOf(root, 'import').filter(isNested).length + occurrencesOf(root, 'delete').filter(deletesNothing).length
  );
}
