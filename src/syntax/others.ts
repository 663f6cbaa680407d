import type { Language } from './language.ts';
import { also, fallbacks, type Syntax } from './syntax.ts';

function optional(
  id: string,
  aliases: string[],
  extensions: string[],
  syntax: Partial<Syntax>,
  comment = '// §',
): Language {
  return {
    id,
    aliases,
    grammars: Object.fromEntries(extensions.map((extension) => [extension, id])),
    package: `@ast-grep/lang-${id}`,
    tier: 'optional',
    comment,
    syntax: { usual: ['§\n'], contexts: [], sigil: 'µ', standIns: ['§;', 'int §'], comments: ['comment'], ...syntax },
  };
}

function builtIn(id: string, grammar: string, extensions: string[], comment: string, contexts: string[]): Language {
  return {
    id,
    aliases: [],
    grammars: Object.fromEntries(extensions.map((extension) => [extension, grammar])),
    tier: 'named',
    comment,
    syntax: { usual: ['§'], contexts: fallbacks(...contexts), sigil: 'µ', comments: ['comment'] },
  };
}

const C_LIKE: Partial<Syntax> = {
  usual: ['void f() {\n§;\n}', '§\n'],
  contexts: fallbacks('struct S {\n§\n};', 'void f() { switch (c) {\n§\n} }', 'void f() { try {} § }'),
  bodies: ['compound_statement', 'field_declaration_list'],
};

const CLASS_BASED: Partial<Syntax> = {
  usual: ['class C { void f() {\n§;\n} }', 'class C { Object o = §; }', 'class C {\n§\n}', '§\n', '§;\n'],
  contexts: [
    also('class C { void f() { try {} § } }', /^(?:catch|finally)\b/, 'catch_clause', 'finally_clause'),
    also('class C {\n§;\n}', /^[\w$<>]+\s+[\w$]/, 'field_declaration'),
    ...fallbacks('class C {\n§;\n}', 'class C {\n§\nvoid f() {} }'),
  ],
  bodies: ['block', 'class_body', 'declaration_list'],
};

/** Languages with patterns but no module graph, one row each. */
export const OTHER_LANGUAGES: readonly Language[] = [
  optional('java', [], ['.java'], {
    ...CLASS_BASED,
    sigil: '$',
    comments: ['line_comment', 'block_comment'],
    optional: {
      '*': ['modifiers', 'type_arguments', 'type_parameters', 'throws'],
      modifiers: ['annotation', 'marker_annotation'],
    },
  }),
  optional(
    'ruby',
    ['rb'],
    ['.rb', '.rake', '.gemspec'],
    {
      contexts: fallbacks('{ § }', 'begin\n§\nend', 'case c\n§\nend'),
      bodies: ['body_statement', 'then', 'block_body'],
      strings: ['string'],
    },
    '# §',
  ),
  optional('c', [], ['.c', '.h'], C_LIKE),
  optional('cpp', ['c++', 'cc', 'cxx'], ['.cpp', '.cc', '.cxx', '.hpp', '.hh', '.hxx'], C_LIKE),
  optional('csharp', ['c#', 'cs'], ['.cs'], {
    ...CLASS_BASED,
    optional: { '*': ['modifier', 'attribute_list', 'type_parameter_list'] },
  }),
  optional('php', [], ['.php'], {
    usual: ['<?php\n§;\n'],
    contexts: fallbacks('<?php class C {\n§\n}', '<?php try {} §', '<?php [§];'),
    standIns: ['$§', '§;'],
    bodies: ['compound_statement', 'declaration_list'],
    optional: { '*': ['visibility_modifier', 'static_modifier', 'attribute_list'] },
  }),
  optional('kotlin', ['kt'], ['.kt', '.kts'], {
    contexts: fallbacks('class C {\n§\n}\n', 'fun f() { try {} § }\n'),
    comments: ['line_comment', 'multiline_comment'],
    optional: { '*': ['modifiers', 'type_arguments', 'type_parameters'] },
  }),
  optional('swift', [], ['.swift'], {
    contexts: fallbacks('class C {\n§\n}\n', 'do {} §\n'),
    comments: ['comment', 'multiline_comment'],
    optional: { '*': ['modifiers', 'type_annotation', 'type_parameters'] },
  }),
  builtIn('html', 'Html', ['.html', '.htm'], '<!-- § -->', ['<a §></a>']),
  builtIn('css', 'Css', ['.css'], '/* § */', ['a { § }', 'a { §; }', 'a { b: §; }']),
];
