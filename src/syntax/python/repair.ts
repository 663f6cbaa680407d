import type { Span } from '../../model/span.ts';
import type { Reparse } from '../language.ts';
import { inRole, joined, type Node } from '../node.ts';

/** Kinds that the grammar makes of an annotation, and not of the same code elsewhere. */
const TYPE_ONLY = ['generic_type', 'union_type', 'member_type', 'constrained_type', 'splat_type'];
const STARRED = /^(?:call|attribute|subscript|(?:binary|boolean|comparison)_operator|conditional_expression)$/;

export function repair(children: Node[], parent: Node, reparse: Reparse): Node[] {
  if (parent.kind === 'as_pattern' && children[0]) children[0].role = 'subject';
  for (let at = 0; at < children.length; at++) {
    const child = children[at] as Node;
    const other = repaired(child, parent, reparse);
    if (other) children[at] = inRole(child.role, other);
  }
  return children;
}

function repaired(node: Node, parent: Node, reparse: Reparse): Node | undefined {
  if (parent.kind === 'type' && TYPE_ONLY.includes(node.kind)) return asExpression(node.source, node, reparse);
  if (node.source[node.start] === '*' && STARRED.test(node.kind)) return asSplat(node, reparse);
  return node.kind === 'type_alias_statement' || node.kind === 'print_statement'
    ? asStatement(node, reparse)
    : undefined;
}

/** The grammar reads `*a.b()` as a call of a member of `*a`. */
function asSplat(node: Node, reparse: Reparse): Node | undefined {
  let star = node;
  while (star.children[0]) star = star.children[0];
  const operand = asExpression(node.source, { start: star.end, end: node.end }, reparse);
  return operand && joined(star.kind === '*' ? 'list_splat' : 'dictionary_splat', [star, inRole(undefined, operand)]);
}

/** It takes `type(m).x = 1` for a type alias, and `print(a), b` for a statement of Python 2. */
function asStatement(node: Node, reparse: Reparse): Node | undefined {
  if (!/^[([.]/.test(node.items[0]?.text ?? '')) return undefined;
  const tree = reparse(node, '§', `_${node.text.slice(1)}`);
  return tree.errors().length === 0 ? tree.root.items[0] : undefined;
}

function asExpression(source: string, span: Span, reparse: Reparse): Node | undefined {
  const tree = reparse(span, '(§)', source.slice(span.start, span.end));
  const brackets = tree.errors().length === 0 ? tree.root.items[0]?.items[0] : undefined;
  return brackets?.items[0];
}
