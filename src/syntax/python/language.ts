import { words } from '../../support/text.ts';
import type { Language } from '../language.ts';
import { also, type Branch, branch, fallbacks, hasKind, isOnlySpreads, type Shape } from '../syntax.ts';
import { mend } from './mend.ts';
import { needsParentheses } from './parentheses.ts';
import { repair } from './repair.ts';
import { semantics } from './semantics.ts';
import { strictErrors } from './strict.ts';

// Written without spaces, `verify=False` is also an argument; `x = x` is only an assignment.
const KEYWORD = /^[\w$]+=[^=]/;

export const PYTHON: Language = {
  id: 'python',
  aliases: ['py', 'python3'],
  grammars: { '.py': 'python', '.pyi': 'python', '.pyw': 'python' },
  package: '@ast-grep/lang-python',
  tier: 'core',
  comment: '# §',
  strictErrors,
  semantics,
  repair,
  mend,
  hasWasm: true,
  syntax: {
    usual: ['§'],
    contexts: [
      also('f(§)', KEYWORD, 'keyword_argument'),
      also('f(§)', /^\*/, 'list_splat', 'dictionary_splat'),
      also('def f(§): pass', KEYWORD, 'default_parameter'),
      also('def f(§): pass', /^[\w$*]+\s*:/, 'typed_parameter', 'typed_default_parameter'),
      also('def f(§): pass', /^\*/, 'list_splat_pattern', 'dictionary_splat_pattern'),
      also('import §', /^\w+(?:\.\w+)+$/, 'dotted_name'),
      also('{§}', /^[^\n]*:/, 'pair'),
      also('try: pass\n§', /^(?:except|finally)\b/, 'except_clause', 'finally_clause'),
      also('if c: pass\n§', /^el(?:if|se)\b/, 'elif_clause', 'else_clause'),
      also('§\ndef f(): pass', /^@[^\n]*$/, 'decorator'),
      also('match c:\n §', /^case\b/, 'case_clause'),
      ...fallbacks(
        '(§)',
        '§\ndef f(): pass',
        '§ pass',
        '§: pass',
        'try: pass\n§ pass',
        'try: pass\n§: pass',
        '§\nfinally: pass',
        'def f() §: pass',
        'def f(a §): pass',
        'a §',
        'def f§: pass',
        '[a §]',
        '[a for a in b §]',
        'import §',
        'from § import a',
        'a[§]',
        'f§',
      ),
    ],
    sigil: 'µ',
    standIns: ['§: a', '**§', 'case §: pass'],
    comments: ['comment', 'line_continuation'],
    bodies: ['block'],
    bareBlock: 'block',
    strings: ['string'],
    joinedStrings: 'concatenated_string',
    bareLists: words(
      'comparison_operator concatenated_string dotted_name relative_import import_prefix slice expression_list pattern_list',
    ),
    amongOthers: ['with_clause', 'global_statement', 'nonlocal_statement'],
    named: ['keyword_argument', 'pair'],
    optional: {
      function_definition: ['type', 'type_parameter'],
      class_definition: ['type_parameter'],
      assignment: ['type'],
      typed_default_parameter: ['type'],
      decorated_definition: ['decorator'],
      try_statement: ['except_clause'],
    },
    optionalTokens: 'async|:|->',
    respell,
    needsParentheses,
  },
};

function respell(shape: Shape, parent: Branch | undefined): Shape[] {
  if (shape.type === 'branch' && shape.kind === 'default_parameter') {
    return [{ ...shape, kind: 'typed_default_parameter' }];
  }
  if (shape.type === 'branch' && shape.kind === 'argument_list') return loneGenerator(shape);
  const children = shape.type === 'branch' ? shape.children : [];
  const bases = hasKind(shape, 'class_definition')
    ? children.find((child) => hasKind(child, 'argument_list'))
    : undefined;
  const baseless = isOnlySpreads(bases)
    ? [branch('class_definition', ...children.filter((child) => child !== bases))]
    : [];
  if (hasKind(shape, 'tuple') && hasKind(parent, 'except_clause')) {
    const items = children.filter((child) => child.type !== 'spread' && (child.type !== 'token' || child.kind));
    return items.length === 1 && children.some(({ type }) => type === 'spread') ? items : [];
  }
  const isName = hasKind(shape, 'identifier', 'list_splat_pattern', 'dictionary_splat_pattern');
  if (hasKind(parent, 'parameters') && isName) return [branch('typed_parameter', shape)];
  if (hasKind(parent, 'block', 'sequence') && hasKind(shape, 'function_definition', 'class_definition')) {
    return [...baseless, ...[shape, ...baseless].map((each) => branch('decorated_definition', each))];
  }
  if (hasKind(parent, 'type') && hasKind(shape, 'identifier')) return [branch('subscript', shape)];
  return baseless;
}

/** In `sum(x for x in y)` the generator stands in place of the argument list. */
function loneGenerator({ children }: Branch): Shape[] {
  const holes = children.filter((child) => child.type === 'variable' || child.type === 'spread');
  const isAllHoles = children.every((child) => (child.type === 'token' ? !child.kind : 'name' in child));
  const variables = holes.filter((hole) => hole.type === 'variable');
  const taker = variables[0] ?? holes[0];
  const [open, close] = [children[0], children.at(-1)];
  if (!isAllHoles || variables.length > 1 || !taker || !open || !close) return [];
  return [branch('generator_expression', open, { type: 'spread', name: taker.name }, close)];
}
