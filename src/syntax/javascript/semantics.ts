import { words } from '../../support/text.ts';
import { formsOf } from '../forms.ts';
import { descendants, type Node } from '../node.ts';
import type { Binder, Import, Placement, Semantics } from '../semantics.ts';

const DECLARED: Binder = { target: 'name', place: 'block' };
const SELF_NAMED: Binder = { target: 'name', place: 'own' };
const PARAMETER: Binder = { target: 'pattern', value: 'value', type: 'type', place: 'function' };

export const semantics: Semantics = {
  names: ['identifier', 'type_identifier', 'shorthand_property_identifier', 'shorthand_property_identifier_pattern'],
  functions: words(`function_declaration function_expression generator_function generator_function_declaration
    arrow_function method_definition function_signature method_signature abstract_method_signature call_signature
    construct_signature function_type constructor_type class_static_block`),
  definitions: Object.fromEntries(
    words(`class_declaration abstract_class_declaration interface_declaration type_alias_declaration enum_declaration
      internal_module`).map((kind) => [kind, 'name']),
  ),
  blocks: words('statement_block for_statement for_in_statement switch_body catch_clause'),
  patterns: {
    array_pattern: '*',
    object_pattern: '*',
    rest_pattern: '*',
    pair_pattern: 'value',
    assignment_pattern: 'left',
    object_assignment_pattern: 'left',
  },
  binders: {
    variable_declarator: {
      target: 'name',
      value: 'value',
      type: 'type',
      place: ({ parent }) => (parent?.kind === 'variable_declaration' ? 'function' : 'block'),
    },
    formal_parameters: { target: '*', place: 'function' },
    required_parameter: PARAMETER,
    optional_parameter: PARAMETER,
    arrow_function: { target: 'parameter', place: 'own' },
    catch_clause: { target: 'parameter', place: 'own' },
    for_in_statement: { target: 'left', value: 'right', iterates: true, place: placeInLoop },
    assignment_expression: { target: 'left', value: 'right', place: 'assigned' },
    augmented_assignment_expression: { target: 'left', value: 'right', place: 'changed' },
    update_expression: { target: 'argument', place: 'changed' },
    function_declaration: DECLARED,
    generator_function_declaration: DECLARED,
    class_declaration: DECLARED,
    abstract_class_declaration: DECLARED,
    enum_declaration: DECLARED,
    internal_module: DECLARED,
    function_expression: SELF_NAMED,
    generator_function: SELF_NAMED,
    class: SELF_NAMED,
  },
  keysOf(target, pattern) {
    if (pattern.kind === 'pair_pattern') return [pattern.field('key')?.text.replace(/^["']|["']$/g, '') ?? '*'];
    if (pattern.kind === 'object_pattern') return target.kind.startsWith('shorthand_') ? [target.text] : [];
    return undefined;
  },
  members: {
    member_expression: ['object', 'property'],
    nested_type_identifier: ['module', 'name'],
  },
  calls: { call_expression: 'function', new_expression: 'constructor' },
  wrappers: words('parenthesized_expression non_null_expression as_expression satisfies_expression type_assertion'),
  links: ['subscript_expression', 'await_expression'],
  typesOnly: words(`type_annotation type_arguments type_parameters type_alias_declaration interface_declaration
    function_signature method_signature abstract_method_signature`),
  forms: formsOf({
    sequence: 'program statement_block else_clause finally_clause with_statement',
    if: 'if_statement',
    loop: 'while_statement for_statement',
    do: 'do_statement',
    each: 'for_in_statement',
    switch: 'switch_statement',
    try: 'try_statement',
    label: 'labeled_statement',
    return: 'return_statement',
    throw: 'throw_statement',
    break: 'break_statement',
    continue: 'continue_statement',
    through: 'expression_statement await_expression jsx_expression computed_property_name',
    record: 'object',
    list: 'array',
    spread: 'spread_element',
    index: 'subscript_expression',
    choice: 'ternary_expression',
    operation: 'binary_expression unary_expression sequence_expression',
    yield: 'yield_expression',
    self: 'this super',
    class: 'class class_declaration abstract_class_declaration',
    inert: `import_statement type_annotation type_arguments type_parameters interface_declaration
      type_alias_declaration jsx_closing_element`,
  }),
  numbers: ['number'],
  hasIntegers: false,
  importKinds: ['import_statement'],
  importsOf,
  loadedBy,
  modules: new Set(
    words('child_process crypto dgram dns fs http http2 https net os querystring tls v8 vm worker_threads zlib'),
  ),
  constructedBy: (node) => (node.kind === 'new_expression' ? node.field('constructor') : undefined),
};

function placeInLoop({ children }: Node): Placement {
  const has = (...keywords: string[]): boolean => children.some(({ kind }) => keywords.includes(kind));
  return has('var') ? 'function' : has('const', 'let', 'using') ? 'own' : 'assigned';
}

function moduleIn({ text }: Node): string[] {
  return text.replace(/^["'`](?:node:)?|["'`]$/g, '').split('/');
}

function loadedBy(expression: Node): string[] | undefined {
  const isAwaited = expression.kind === 'await_expression';
  const call = isAwaited ? expression.items[0] : expression;
  if (call?.kind !== 'call_expression') return undefined;
  const [callee, list] = call.items;
  const [argument, more] = callee?.text === 'require' || callee?.kind === 'import' ? (list?.items ?? []) : [];
  return argument && !more && /string$/.test(argument.kind) && argument.children.length === 0
    ? moduleIn(argument)
    : undefined;
}

function importsOf(statement: Node): Import[] {
  const nodes = [...descendants(statement, ({ kind }) => kind !== 'import_attribute')];
  const source = nodes.findLast(({ kind }) => kind === 'string') ?? statement.field('source');
  if (!source) return [];
  const module = moduleIn(source);
  const imports = nodes.flatMap((node): Import[] => {
    if (node.kind === 'import_specifier') {
      const [imported, local = imported] = node.items as [Node, Node?];
      if (imported.text === 'default')
        return [{ module, source, local: { name: local.text, node: local, path: module } }];
      const member = { name: imported.text, node: imported };
      return [{ module, source, member, local: { name: local.text, node: local, path: [...module, member.name] } }];
    }
    const isModule = node.kind === 'identifier' && node.parent?.kind !== 'import_specifier';
    return isModule ? [{ module, source, local: { name: node.text, node, path: module } }] : [];
  });
  return imports.length > 0 ? imports : [{ module, source }];
}
