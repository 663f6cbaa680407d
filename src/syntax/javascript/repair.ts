import type { Span } from '../../model/span.ts';
import { inRole, joined, Node } from '../node.ts';
import { withTokens } from './oxc-tokens.ts';

const POSTFIX = /^(?:call|member|subscript|non_null|instantiation)_expression$/;
const OPERATION = /^(?:await|unary|binary|update|ternary|assignment)_expression$/;
const ROLES = ['function', 'arguments', 'object', 'property', 'index', 'left', 'right', 'argument', 'operator'];

/** Makes the grammar's tree that of `oxc-tree.ts`, for patterns and for files that oxc rejects. */
export function repair(children: Node[], { kind, source, start, end }: Node): Node[] {
  if (/^(?:string|import|accessibility_modifier|override_modifier|predefined_type)$/.test(kind)) return [];
  if (kind === 'asserts')
    return children.flatMap((child) => (child.kind === 'type_predicate' ? child.children : child));
  if (/^(?:opting|omitting|adding)_type_annotation$/.test(kind))
    return withTokens(source, start, end, children.slice(1));
  if (kind === 'template_string' || kind === 'template_literal_type') {
    return children.filter((child) => child.kind === 'template_substitution' || child.kind === 'template_type');
  }
  if (kind === 'jsx_element') return withWholeTexts(children, source);
  return children.map((child) => {
    const { start, end } = child;
    if (child.kind === 'optional_chain') return new Node(source, '?.', start, end, false);
    if (child.kind === 'empty_statement' && kind === 'for_statement' && child !== children.at(-1))
      return new Node(source, ';', start, end, false);
    if (child.kind === 'default' && kind.endsWith('_specifier'))
      return new Node(source, 'identifier', start, end, true);
    if (child.kind === 'type_identifier' && child.text === 'bigint')
      return new Node(source, 'predefined_type', start, end, true);
    return child.kind === 'readonly_type' ? withNarrowReadonly(child) : rebound(child);
  });
}

/** The TypeScript grammar takes `using a = b` for an assignment, and a namespace for an expression. */
function asDeclaration(statement: Node): Node {
  const [first, ...rest] = statement.children;
  if (first?.kind === 'internal_module' && rest.length === 0) return first;
  const [keyword, assignment] = first?.kind === 'await_expression' ? first.children : [undefined, first];
  const [word, ...parts] = assignment?.kind === 'assignment_expression' ? assignment.children : [];
  if (word?.kind !== 'using' || !parts[0]) return statement;
  const declarator = joined(
    'variable_declarator',
    parts.map((part, at) => inRole(at === 0 ? 'name' : part.isNamed ? 'value' : undefined, part)),
  );
  return joined('using_declaration', [...(keyword ? [keyword] : []), word, declarator, ...rest]);
}

/** The grammar takes `await f<T>()` for a call of `await f`, and `a && b!` for `(a && b)!`. */
function rebound(node: Node): Node {
  if (node.kind === 'expression_statement') return asDeclaration(node);
  if (!POSTFIX.test(node.kind)) return node;
  const [operation] = node.children;
  const operand = operation?.children.at(-1);
  if (!operation || !operand?.isNamed || !OPERATION.test(operation.kind)) return node;
  const [receiver, ...rest] = withRoles(node);
  const before = withRoles(operation).slice(0, -1);
  const { role } = operand;
  const inner = rebound(joined(node.kind, [inRole(receiver?.role, operand), ...rest]));
  return joined(operation.kind, [...before, inRole(role, inner)]);
}

/** It also takes `readonly A[] | B` for `readonly (A[] | B)`. */
function withNarrowReadonly(node: Node): Node {
  const [keyword, operand] = node.children;
  const [first, ...rest] = operand && /^(?:union|intersection)_type$/.test(operand.kind) ? operand.children : [];
  if (!keyword || !operand || !first) return node;
  return joined(operand.kind, [withNarrowReadonly(joined(node.kind, [keyword, first])), ...rest]);
}

function withRoles(node: Node): readonly Node[] {
  for (const role of ROLES) for (const child of node.fields(role)) child.role = role;
  return node.children;
}

/** The grammar splits a text at each entity. */
function withWholeTexts(children: Node[], source: string): Node[] {
  const all: Node[] = [];
  for (const child of children) {
    if (child.kind === 'jsx_text' || child.kind === 'html_character_reference') continue;
    const last = all.at(-1);
    if (last) all.push(...jsxText(source, { start: last.end, end: child.start }));
    all.push(child);
  }
  return all;
}

/** The text between tags. Blanks at its ends count unless a line ends in them. */
export function jsxText(source: string, { start, end }: Span): Node[] {
  const text = source.slice(start, end);
  const [before, after] = [text.length - text.trimStart().length, text.length - text.trimEnd().length];
  const from = text.slice(0, before).includes('\n') ? start + before : start;
  const to = text.slice(text.length - after).includes('\n') ? end - after : end;
  return from < to ? [new Node(source, 'jsx_text', from, to, true)] : [];
}
