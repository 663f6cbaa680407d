import { words } from '../../support/text.ts';
import { formsOf } from '../forms.ts';
import type { Node } from '../node.ts';
import type { Binder, Import, Semantics } from '../semantics.ts';
import { codeTokensOf } from '../tokens.ts';

const ITEM: Binder = { target: 'name', value: 'value', type: 'type', place: 'block' };

export const semantics: Semantics = {
  names: ['identifier', 'type_identifier'],
  shorthands: ['shorthand_field_identifier'],
  functions: ['function_item', 'function_signature_item', 'closure_expression'],
  definitions: {
    impl_item: 'type',
    ...Object.fromEntries(
      words('struct_item enum_item union_item trait_item type_item mod_item macro_definition').map((kind) => [
        kind,
        'name',
      ]),
    ),
  },
  blocks: words('block declaration_list match_arm if_expression while_expression for_expression'),
  patterns: Object.fromEntries(
    words(`tuple_pattern tuple_struct_pattern struct_pattern field_pattern slice_pattern ref_pattern mut_pattern
      reference_pattern or_pattern captured_pattern`).map((kind) => [kind, '*']),
  ),
  binders: {
    let_declaration: { target: 'pattern', value: 'value', type: 'type', place: 'fresh' },
    let_condition: { target: 'pattern', value: 'value', place: 'fresh' },
    for_expression: { target: 'pattern', value: 'value', iterates: true, place: 'own' },
    match_pattern: { target: '*', place: 'block' },
    parameter: { target: 'pattern', type: 'type', place: 'function' },
    closure_parameters: { target: '*', place: 'function' },
    const_item: ITEM,
    static_item: ITEM,
    function_item: {
      target: 'name',
      place: ({ parent }) => (/^(?:impl|trait)_item$/.test(parent?.parent?.kind ?? '') ? undefined : 'block'),
    },
    mod_item: { target: 'name', place: 'block' },
    struct_item: { target: 'name', place: 'block' },
    assignment_expression: { target: 'left', value: 'right', place: 'assigned' },
    compound_assignment_expr: { target: 'left', value: 'right', place: 'changed' },
    reference_expression: { target: 'value', place: ({ items }) => (items.length > 1 ? 'changed' : undefined) },
  },
  keysOf: (_, { kind }) => (kind === 'mut_pattern' ? [] : undefined),
  members: {
    field_expression: ['value', 'field'],
    scoped_identifier: ['path', 'name'],
    scoped_type_identifier: ['path', 'name'],
  },
  calls: { call_expression: 'function' },
  wrappers: ['parenthesized_expression'],
  links: words('await_expression try_expression index_expression generic_function'),
  forms: formsOf({
    sequence: 'source_file block else_clause unsafe_block async_block',
    if: 'if_expression',
    loop: 'while_expression loop_expression',
    each: 'for_expression',
    match: 'match_expression',
    return: 'return_expression',
    break: 'break_expression',
    continue: 'continue_expression',
    through: `expression_statement await_expression try_expression reference_expression generic_function
      type_cast_expression struct_expression`,
    record: 'field_initializer_list',
    list: 'tuple_expression array_expression',
    spread: 'base_field_initializer',
    index: 'index_expression',
    operation: 'binary_expression unary_expression',
    macro: 'macro_invocation',
    self: 'self',
    class: 'impl_item trait_item',
    inert: 'use_declaration type_arguments struct_item enum_item type_item attribute_item macro_definition',
  }),
  hasBlockValues: true,
  numbers: ['integer_literal', 'float_literal'],
  hasIntegers: true,
  hasStarImports: true,
  importKinds: ['use_declaration'],
  importsOf: (statement) => statement.fields('argument').flatMap((argument) => importsIn(argument, [], argument)),
  hasShortPaths: true,
  modules: new Set(),
  formattingOf(node) {
    const macro = node.field('macro');
    const isFormat = (macro?.field('name') ?? macro)?.text === 'format';
    const [format, ...given] = (isFormat && node.items.at(-1)?.island?.items) || [];
    return format && { style: 'braces', format, given };
  },
  convertedBy(node) {
    const [callee, given] = node.kind === 'call_expression' ? node.items : [];
    if (callee?.field('path')?.text === 'String' && callee.field('name')?.text === 'from') return given?.items[0];
    const isConversion = /^(?:as_str|as_ref|to_string|to_owned|into|clone)$/.test(callee?.field('field')?.text ?? '');
    return isConversion ? callee?.field('value') : undefined;
  },
  constructedBy(node) {
    if (node.kind === 'struct_expression') return node.field('name');
    const callee = node.kind === 'call_expression' ? node.field('function') : undefined;
    const isConstructor = /^(?:new|default|from|open|connect)$|^(?:new|with|from)_/.test(
      callee?.field('name')?.text ?? '',
    );
    return isConstructor ? callee?.field('path') : undefined;
  },
};

function importsIn(node: Node, prefix: readonly string[], source: Node): Import[] {
  const pathTo = (end: Node | undefined): string[] =>
    [...prefix, ...(end ? codeTokensOf(end) : []).map(({ text }) => text)]
      .filter((each) => each !== '::')
      .filter((each, at) => each !== 'self' || at === 0);
  if (node.kind === 'use_list') return node.items.flatMap((item) => importsIn(item, prefix, source));
  if (node.kind === 'scoped_use_list') {
    return node.fields('list').flatMap((list) => importsIn(list, pathTo(node.field('path')), source));
  }
  if (node.kind === 'use_wildcard') return [{ module: pathTo(node.items[0]), source, member: { name: '*', node } }];
  const [named = node, alias] = node.kind === 'use_as_clause' ? node.items : [];
  const path = pathTo(named);
  const name = path.at(-1) ?? '';
  // `use a::b::{self}` spells the name only before its braces.
  const local = { name: alias?.text ?? name, node: alias ?? (named.kind === 'self' ? source : named), path };
  return [{ module: path.slice(0, -1), source, member: { name, node: named }, local }];
}
