import { inRole, joined, type Node } from '../node.ts';

/** A run of children that the grammars put in a node of its own. Without a closing token it runs to the end. */
type Group = readonly [kind: string, role: string | undefined, opening: string, closing?: string];

const ARGUMENTS: Group = ['arguments', 'arguments', '(', ')'];
const PARAMETERS: Group = ['formal_parameters', 'parameters', '(', ')'];
const CONDITION: Group = ['parenthesized_expression', 'condition', '(', ')'];
const TARGET: Group = ['parenthesized_expression', 'left', '(', ')'];
const COMPUTED: Group = ['computed_property_name', 'key', '[', ']'];

/** By kind. */
const GROUPS: Readonly<Record<string, readonly Group[]>> = {
  abstract_method_signature: [COMPUTED, PARAMETERS],
  arrow_function: [PARAMETERS],
  assignment_expression: [TARGET],
  augmented_assignment_expression: [TARGET],
  call_expression: [ARGUMENTS],
  call_signature: [PARAMETERS],
  class_static_block: [['statement_block', 'body', '{', '}']],
  construct_signature: [PARAMETERS],
  constructor_type: [PARAMETERS],
  do_statement: [CONDITION],
  field_definition: [COMPUTED],
  function_declaration: [PARAMETERS],
  function_expression: [PARAMETERS],
  function_signature: [PARAMETERS],
  function_type: [PARAMETERS],
  generator_function: [PARAMETERS],
  generator_function_declaration: [PARAMETERS],
  if_statement: [CONDITION, ['else_clause', 'alternative', 'else']],
  method_definition: [COMPUTED, PARAMETERS],
  method_signature: [COMPUTED, PARAMETERS],
  new_expression: [ARGUMENTS],
  pair: [COMPUTED],
  pair_pattern: [COMPUTED],
  property_signature: [COMPUTED],
  public_field_definition: [COMPUTED],
  switch_statement: [
    ['parenthesized_expression', 'value', '(', ')'],
    ['switch_body', 'body', '{', '}'],
  ],
  try_statement: [['finally_clause', 'finalizer', 'finally']],
  type_assertion: [['type_arguments', undefined, '<', '>']],
  update_expression: [['parenthesized_expression', 'argument', '(', ')']],
  while_statement: [CONDITION],
  with_statement: [CONDITION],
};

/** Puts runs of a node's children into the nodes that the grammars have for them and oxc has not. */
export function regroup(kind: string, children: Node[], isTyped: boolean): Node[] {
  const groups = GROUPS[kind];
  for (let at = 0; groups && at < groups.length; at++) group(children, groups[at] as Group);
  if (kind === 'import_statement' || kind === 'export_statement') groupModuleClauses(kind, children);
  else if (kind === 'jsx_expression') groupUntil(children, 'spread_element', '...', ['}']);
  else if (kind === 'interface_declaration') groupUntil(children, 'extends_type_clause', 'extends', ['interface_body']);
  else if (kind === 'for_statement') moveSemicolon(children);
  else if (kind === 'object_type' && indexOfToken(children, '[') >= 0) groupMappedType(children);
  else if (kind === 'type_parameter') {
    groupUntil(children, 'constraint', 'extends', ['=']);
    groupUntil(children, 'default_type', '=', []);
  } else if (kind === 'class' || kind === 'class_declaration' || kind === 'abstract_class_declaration') {
    if (isTyped) groupUntil(children, 'extends_clause', 'extends', ['implements', 'class_body']);
    groupUntil(children, 'implements_clause', 'implements', ['class_body']);
    const first = children.find((child) => /^(?:extends|(?:extends|implements)_clause)$/.test(child.kind));
    if (first) groupUntil(children, 'class_heritage', first.kind, ['class_body']);
  }
  return children;
}

function group(children: Node[], { 0: kind, 1: role, 2: opening, 3: closing }: Group): void {
  const from = indexOfToken(children, opening);
  if (from < 0) return;
  const to = closing ? indexOfToken(children, closing, from) + 1 : children.length;
  replace(children, from, to, kind, role);
}

/** From a child of one kind up to the first of some others, or to the end. */
function groupUntil(children: Node[], kind: string, first: string, after: readonly string[]): void {
  const from = children.findIndex((child) => child.kind === first);
  if (from < 0) return;
  let to = from + 1;
  while (to < children.length && !after.includes((children[to] as Node).kind)) to++;
  while ((children[to - 1] as Node).isComment) to--;
  replace(children, from, to, kind);
}

/** The declaration that starts a `for` has its semicolon. */
function moveSemicolon(children: Node[]): void {
  const at = children.findIndex(({ role, kind }) => role === 'initializer' && kind.endsWith('_declaration'));
  const declaration = children[at];
  if (!declaration) return;
  const rest = children.splice(at + 1, indexOfToken(children, ';', at) - at);
  children[at] = joined(declaration.kind, [...declaration.children, ...rest], 'initializer');
}

function groupMappedType(children: Node[]): void {
  replace(children, indexOfToken(children, '[') + 1, indexOfToken(children, ']'), 'mapped_type_clause');
  const isOptional = children[indexOfToken(children, ']') + 1]?.kind !== ':';
  const first = children[indexOfToken(children, ']') + 1];
  if (first && first.kind !== '}' && first.kind !== ';') {
    const to = children.findLastIndex((child) => child.isNamed && !child.isComment) + 1;
    const kind = !isOptional
      ? 'type_annotation'
      : first.kind === '?'
        ? 'opting_type_annotation'
        : `${first.kind === '-' ? 'omitting' : 'adding'}_type_annotation`;
    replace(children, children.indexOf(first), to, kind);
  }
  const from = children.findIndex((child, at) => at > 0 && !child.isComment);
  groupUntil(children, 'index_signature', (children[from] as Node).kind, [';', '}']);
}

function groupModuleClauses(kind: string, children: Node[]): void {
  const attributes = children.findIndex((child) => child.kind === 'with' || child.kind === 'assert');
  if (attributes >= 0) {
    replace(children, indexOfToken(children, '{', attributes), indexOfToken(children, '}', attributes) + 1, 'object');
    replace(children, attributes, attributes + 2, 'import_attribute');
  }
  group(children, [kind === 'import_statement' ? 'named_imports' : 'export_clause', undefined, '{', '}']);
  const hasToken = (token: string): boolean => indexOfToken(children, token) >= 0;
  if (kind === 'export_statement' && hasToken('*') && hasToken('as'))
    groupUntil(children, 'namespace_export', '*', ['from']);
  if (kind === 'import_statement' && hasToken('require'))
    groupUntil(children, 'import_require_clause', 'identifier', [';']);
  const first =
    kind === 'import_statement' && hasToken('from') && children.find((each) => each.isNamed && !each.isComment);
  if (first) groupUntil(children, 'import_clause', first.kind, ['from']);
}

function indexOfToken(children: readonly Node[], token: string, from = 0): number {
  for (let at = from; at < children.length; at++) if (children[at]?.kind === token && !children[at]?.isNamed) return at;
  return -1;
}

function replace(children: Node[], from: number, to: number, kind: string, role?: string): void {
  if (to > from) children.splice(from, to - from, inRole(role, joined(kind, children.slice(from, to))));
}

/** oxc's keys are nearly always in the order of the text. */
export function insertInOrder(parts: Node[], node: Node, role: string): void {
  node.role ??= role;
  let at = parts.length;
  for (; at > 0 && (parts[at - 1] as Node).start > node.start; at--) parts[at] = parts[at - 1] as Node;
  parts[at] = node;
}
