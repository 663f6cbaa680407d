import type { Reparse } from '../language.ts';
import { inRole, joined, locate, Node } from '../node.ts';

export function repair(children: Node[], parent: Node, reparse: Reparse): Node[] {
  for (let at = 0; at < children.length; at++) {
    const child = children[at] as Node;
    const other = repaired(child, parent, reparse);
    if (other) children[at] = inRole(child.role, other);
  }
  return children.some(isStatementList)
    ? children.flatMap((child) => (isStatementList(child) ? child.children : child))
    : children;
}

function isStatementList({ kind }: Node): boolean {
  return kind === 'statement_list';
}

function repaired(node: Node, parent: Node, reparse: Reparse): Node | undefined {
  if (node.kind === 'type_conversion_expression') return asGenericCall(node);
  // `new` takes a type or a value, and a name may be either.
  if (node.kind === 'type_identifier' && parent.kind === 'argument_list' && parent.parent?.items[0]?.text === 'new')
    return new Node(node.source, 'identifier', node.start, node.end, true);
  if (parent.kind !== 'source_file' || node.kind !== 'expression_statement') return undefined;
  // Outside a function, as in an example, the grammar takes a call for a conversion.
  const expression = locate(reparse(node, 'func f() {\n§\n}', node.text).root, node);
  return expression.parent?.kind === node.kind ? expression.parent : undefined;
}

/** The grammar reads `f[T](a)` as a conversion. It is nearly always a call, and the two look alike. */
function asGenericCall(conversion: Node): Node | undefined {
  const [type, ...list] = conversion.children;
  const [name, types] = type?.kind === 'generic_type' ? type.children : [];
  if (!name || !types || list.length === 0) return undefined;
  const renamed = ({ source, start, end }: Node, kind: string, role: string): Node =>
    inRole(role, new Node(source, kind, start, end, true));
  const [module, dot, member] = name.children;
  const callee =
    module && dot && member
      ? joined(
          'selector_expression',
          [renamed(module, 'identifier', 'operand'), dot, renamed(member, 'field_identifier', 'field')],
          'function',
        )
      : renamed(name, 'identifier', 'function');
  return joined('call_expression', [
    callee,
    inRole('type_arguments', types),
    joined(
      'argument_list',
      list.map((each) => inRole(undefined, each)),
      'arguments',
    ),
  ]);
}
