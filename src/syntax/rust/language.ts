import type { SgNode } from '@ast-grep/napi';
import type { Island, Language } from '../language.ts';
import { also, branch, fallbacks, hasKind, kinds, type Place, type Shape, token } from '../syntax.ts';

const FIELD = /^(?:pub\S*\s+|mut\s+)?[\w$]+\s*:(?!:)/;
const RETURN_TYPE = { follows: { regex: '^->$' } };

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
      '*': kinds(
        'visibility_modifier',
        'function_modifiers',
        'attribute_item',
        'type_parameters',
        'type_arguments',
        'where_clause',
      ),
      function_item: [RETURN_TYPE],
      function_signature_item: [RETURN_TYPE],
      closure_expression: [RETURN_TYPE],
      let_declaration: [{ follows: { regex: '^:$' } }],
    },
    optionalTokens: 'async|unsafe|move|default|static|:|::|->',
    flat: ['token_tree'],
    respell,
    needsParentheses,
    tight: {
      within: ['field_expression', 'call_expression', 'arguments', 'macro_invocation'],
      closed: ['field_expression', 'call_expression', 'arguments'],
      comment: '/[/*]|#',
      before: { '(': ':', ')': ',' },
    },
  },
  islands: macroArguments,
};

function respell(shape: Shape, { parent, repeated }: Place): Shape[] {
  if (!parent) return [];
  const isName = hasKind(shape, 'identifier');
  if (parent.kind === 'closure_parameters' && (isName || repeated)) return [branch('parameter', shape)];
  if (!('kind' in shape)) return [];
  if (parent.kind === 'macro_invocation' && shape.type === 'branch' && shape.kind === 'token_tree') {
    // A macro takes any kind of bracket.
    const inner = shape.children.slice(1, -1);
    return ['()', '[]', '{}'].map(([open = '', close = '']) => branch(shape.kind, token(open), ...inner, token(close)));
  }
  if (parent.children[0] === shape && parent.kind === 'call_expression') return [branch('generic_function', shape)];
  if (parent.children[0] === shape && parent.kind === 'scoped_identifier' && shape.type === 'token') {
    return [branch('generic_type', token(shape.text))];
  }
  const isType = hasKind(shape, 'type_identifier', 'scoped_type_identifier');
  return isType && parent.kind !== 'generic_type' ? [branch('generic_type', shape)] : [];
}

function needsParentheses(node: SgNode, origin?: SgNode): boolean {
  // `a.f()` calls a method, and `(a.f)()` the value of a field.
  const isMethod = (each: SgNode): boolean =>
    each.field('field')?.kind() === 'field_identifier' && each.next()?.kind() === 'arguments';
  if (origin && isMethod(node) && !isMethod(origin)) return true;
  const isComparison = (each: SgNode | null): boolean =>
    each?.kind() === 'binary_expression' && /^(?:[=!<>]=|[<>])$/.test(each.field('operator')?.text() ?? '');
  if (node.kind() === 'type_cast_expression') return /^(?:[.?[<]|<<|arguments)$/.test(`${node.next()?.kind()}`);
  return isComparison(node) && isComparison(node.parent());
}

function macroArguments(root: SgNode): Island[] {
  return root.findAll({ rule: { kind: 'token_tree', inside: { kind: 'macro_invocation' } } }).map((tokens) => {
    const { start, end } = tokens.range();
    // An array takes `a, b` and `a; n`; a block takes statements and items.
    return { start: start.index + 1, end: end.index - 1, contexts: ['fn f() { [§\n] }', 'fn f() { §\n}'], loosen };
  });
}

/** Turns a macro's own syntax, such as `{ "key": value }` or `key => value`, into nested arrays. */
function loosen(code: string): string {
  const respelt: Record<string, string> = { '{': '[', '}': ']', ':': ',', ';': ',', '=>': ', ' };
  return code.replace(/"(?:[^"\\]|\\.)*"|'\\?.'|::|=>|[{}:;]/gs, (piece) => respelt[piece] ?? piece);
}
