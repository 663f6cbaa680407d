import { words } from '../../support/text.ts';
import { formsOf } from '../forms.ts';
import type { Node } from '../node.ts';
import type { Binder, Import, Placement, Semantics } from '../semantics.ts';

const PARAMETER: Binder = { target: 'name', type: 'type', place: 'function' };
const SPECIFICATION: Binder = {
  target: 'name',
  value: 'value',
  type: 'type',
  place: (node) => (isAtTop(node) ? 'block' : 'later'),
};

export const semantics: Semantics = {
  names: ['identifier', 'package_identifier'],
  functions: words('function_declaration method_declaration func_literal function_type method_elem'),
  definitions: { type_spec: 'name', type_alias: 'name' },
  blocks: words(`block if_statement for_statement expression_switch_statement type_switch_statement expression_case
    type_case default_case communication_case`),
  patterns: { expression_list: '*' },
  binders: {
    short_var_declaration: { target: 'left', value: 'right', place: 'later' },
    var_spec: SPECIFICATION,
    const_spec: SPECIFICATION,
    parameter_declaration: PARAMETER,
    variadic_parameter_declaration: { target: 'name', place: 'function' },
    function_declaration: { target: 'name', place: 'block' },
    range_clause: { target: 'left', value: 'right', iterates: true, place: byOperator },
    receive_statement: { target: 'left', value: 'right', iterates: true, place: byOperator },
    type_switch_statement: { target: 'alias', value: 'value', place: 'own' },
    assignment_statement: { target: 'left', value: 'right', place: byOperator },
    inc_statement: { target: '*', place: 'changed' },
    dec_statement: { target: '*', place: 'changed' },
    // Whoever has its address can change it.
    unary_expression: { target: 'operand', place: ({ text }) => (text[0] === '&' ? 'changed' : undefined) },
  },
  members: { selector_expression: ['operand', 'field'], qualified_type: ['package', 'name'] },
  calls: { call_expression: 'function' },
  wrappers: ['parenthesized_expression'],
  links: ['index_expression', 'type_assertion_expression'],
  forms: formsOf({
    sequence: 'source_file block statement_list',
    if: 'if_statement',
    loop: 'for_statement',
    switch: 'expression_switch_statement type_switch_statement select_statement',
    label: 'labeled_statement',
    return: 'return_statement',
    break: 'break_statement',
    continue: 'continue_statement',
    goto: 'goto_statement',
    through: 'expression_statement literal_element composite_literal type_assertion_expression slice_expression',
    record: 'literal_value',
    list: 'expression_list',
    spread: 'variadic_argument',
    index: 'index_expression',
    operation: 'binary_expression unary_expression',
    inert: 'import_declaration type_declaration type_arguments',
  }),
  numbers: ['int_literal', 'float_literal'],
  hasIntegers: true,
  sharesVariables: true,
  returnsStatus: true,
  hasStarImports: true,
  hasOuterSignatures: true,
  importKinds: ['import_spec'],
  importsOf,
  modules: new Set(words('exec filepath fmt http ioutil md5 os rand reflect sha1 strconv strings syscall tls unsafe')),
  formattingOf(node) {
    const isSprintf = node.field('function')?.field('field')?.text === 'Sprintf';
    const [format, ...given] = (isSprintf && node.field('arguments')?.items) || [];
    return format && { style: 'percent', format, given };
  },
  constructedBy(node) {
    if (node.kind === 'composite_literal') return node.field('type');
    const isAllocation = node.kind === 'call_expression' && /^(?:new|make)$/.test(node.items[0]?.text ?? '');
    return isAllocation ? node.field('arguments')?.items[0] : undefined;
  },
};

function isAtTop({ parent }: Node): boolean {
  return (
    parent?.kind === 'source_file' || (parent !== undefined && /^(?:var|const)_/.test(parent.kind) && isAtTop(parent))
  );
}

function byOperator({ children }: Node): Placement {
  const operator = children.find(({ kind }) => kind.endsWith('='))?.kind;
  return operator === ':=' ? 'later' : operator === '=' ? 'assigned' : 'changed';
}

function importsOf(specification: Node): Import[] {
  const [source, alias] = [specification.field('path'), specification.field('name')];
  if (!source) return [];
  // By convention, a package is named after the end of its path, without a version or a `go-`.
  const last =
    source.text
      .slice(1, -1)
      .replace(/[./]v\d+$/, '')
      .split('/')
      .at(-1) ?? '';
  const module = [last.replace(/^go-|[-.]go$/g, '')];
  if (alias?.text === '.') return [{ module, source, member: { name: '*', node: alias } }];
  return [{ module, source, local: { name: alias?.text ?? module.join(), node: alias ?? source, path: module } }];
}
