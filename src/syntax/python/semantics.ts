import { words } from '../../support/text.ts';
import { formsOf } from '../forms.ts';
import type { Node } from '../node.ts';
import type { Import, Semantics } from '../semantics.ts';
import { codeTokensOf } from '../tokens.ts';

export const semantics: Semantics = {
  names: ['identifier'],
  functions: ['function_definition', 'lambda'],
  definitions: { class_definition: 'name' },
  blocks: words('list_comprehension set_comprehension dictionary_comprehension generator_expression'),
  hiddenScopes: ['class_definition'],
  patterns: Object.fromEntries(
    words(`pattern_list tuple_pattern list_pattern list_splat_pattern dictionary_splat_pattern as_pattern_target`).map(
      (kind) => [kind, '*'],
    ),
  ),
  binders: {
    assignment: { target: 'left', value: 'right', type: 'type', place: 'function' },
    augmented_assignment: { target: 'left', value: 'right', place: 'function' },
    named_expression: { target: 'name', value: 'value', place: 'function' },
    for_statement: { target: 'left', value: 'right', iterates: true, place: 'function' },
    for_in_clause: { target: 'left', value: 'right', iterates: true, place: 'block' },
    as_pattern: { target: 'alias', value: 'subject', place: 'function' },
    parameters: { target: '*', place: 'function' },
    lambda_parameters: { target: '*', place: 'function' },
    typed_parameter: { target: '*', type: 'type', place: 'function' },
    default_parameter: { target: 'name', value: 'value', place: 'function' },
    typed_default_parameter: { target: 'name', value: 'value', type: 'type', place: 'function' },
    function_definition: { target: 'name', place: 'function' },
    class_definition: { target: 'name', place: 'function' },
    splat_pattern: { target: '*', place: 'function' },
    delete_statement: { target: '*', place: 'function' },
    dotted_name: {
      target: '*',
      place: ({ parent, items }) => (parent?.kind === 'case_pattern' && items.length === 1 ? 'function' : undefined),
    },
    global_statement: { target: '*', place: 'global' },
    nonlocal_statement: { target: '*', place: 'outer' },
  },
  keysOf: (_, { kind, parent }) =>
    kind === 'as_pattern_target' && parent?.parent?.kind === 'with_item' ? [] : undefined,
  members: { attribute: ['object', 'attribute'] },
  calls: { call: 'function' },
  wrappers: ['parenthesized_expression'],
  links: ['subscript', 'await'],
  forms: formsOf({
    sequence: 'module block else_clause finally_clause with_statement',
    if: 'if_statement',
    loop: 'while_statement',
    each: 'for_statement',
    match: 'match_statement',
    try: 'try_statement',
    return: 'return_statement',
    throw: 'raise_statement',
    break: 'break_statement',
    continue: 'continue_statement',
    through: 'expression_statement await',
    record: 'dictionary',
    list: 'list tuple expression_list',
    spread: 'list_splat dictionary_splat',
    index: 'subscript',
    choice: 'conditional_expression',
    test: 'not_operator comparison_operator',
    operation: 'binary_operator boolean_operator unary_operator',
    keyword: 'keyword_argument',
    comprehension: 'list_comprehension set_comprehension dictionary_comprehension generator_expression',
    delete: 'delete_statement',
    yield: 'yield',
    class: 'class_definition',
    inert: 'import_statement import_from_statement type global_statement nonlocal_statement',
  }),
  numbers: ['integer', 'float'],
  hasIntegers: true,
  hasStarImports: true,
  hasOuterSignatures: true,
  importKinds: ['import_statement', 'import_from_statement'],
  importsOf,
  modules: new Set(
    words(`asyncio base64 ctypes ftplib hashlib hmac importlib itertools logging marshal os pathlib pickle random re
      secrets shelve shlex shutil smtplib sqlite3 ssl subprocess sys telnetlib tempfile threading urllib`),
  ),
  formattingOf(node) {
    const [first, second] = node.items;
    if (!first || !second) return undefined;
    if (node.kind === 'binary_operator' && node.field('operator')?.kind === '%')
      return { style: 'percent', format: first, given: second.kind === 'tuple' ? second.items : [second] };
    const format = node.kind === 'call' && first.field('attribute')?.text === 'format' && first.field('object');
    return format ? { style: 'braces', format, given: second.items } : undefined;
  },
  constructedBy(node) {
    const callee = node.kind === 'call' ? node.field('function') : undefined;
    return callee && /^_*[A-Z]\w*$/.test((callee.field('attribute') ?? callee).text) ? callee : undefined;
  },
};

/** Each dot at the start gives an empty segment. */
function segmentsOf(name: Node): string[] {
  const tokens = codeTokensOf(name);
  const dots = tokens.findIndex(({ isNamed }) => isNamed);
  return tokens.flatMap(({ isNamed, text }, at) => (isNamed ? text : dots < 0 || at < dots ? '' : []));
}

function importsOf(statement: Node): Import[] {
  const from = statement.field('module_name');
  const names = statement.items.filter((item) => item !== from);
  return names.map((item) => {
    const [named = item, alias] = item.kind === 'aliased_import' ? item.items : [];
    if (!from) {
      const module = segmentsOf(named);
      const node = alias ?? named.items[0] ?? named;
      return { module, source: named, local: { name: node.text, node, path: alias ? module : module.slice(0, 1) } };
    }
    const [module, member, node] = [segmentsOf(from), { name: named.text, node: named }, alias ?? named];
    const local = member.name === '*' ? undefined : { name: node.text, node, path: [...module, member.name] };
    return { module, source: from, member, local };
  });
}
