import type { Span } from '../../model/span.ts';
import type { Reparse } from '../language.ts';
import { joined, locate, type Node } from '../node.ts';

/** Kinds that the grammar makes of an annotation, and not of the same code elsewhere. */
const TYPE_ONLY = ['generic_type', 'union_type', 'member_type', 'constrained_type', 'splat_type'];
const STARRED = /^(?:call|attribute|subscript|(?:binary|boolean|comparison)_operator|conditional_expression)$/;

export const RESHAPED: readonly string[] = [...TYPE_ONLY, 'list_splat', 'type_alias_statement', 'print_statement'];

export function repair(children: Node[], parent: Node, reparse: Reparse): Node[] {
  if (parent.kind === 'as_pattern' && children[0]) children[0].role = 'subject';
  const reread = (span: Span, context: string, code: string): Node | undefined => {
    const tree = reparse(span, context, code);
    return tree.errors().length === 0 ? locate(tree.root, span) : undefined;
  };
  const asExpression = (span: Span): Node | undefined => reread(span, '(§)', parent.source.slice(span.start, span.end));
  const repaired = (node: Node): Node | undefined => {
    if (parent.kind === 'type' && TYPE_ONLY.includes(node.kind)) return asExpression(node);
    if (node.source[node.start] === '*' && STARRED.test(node.kind)) {
      // It reads `*a.b()` as a call of a member of `*a`.
      let star = node;
      while (star.children[0]) star = star.children[0];
      const operand = asExpression({ start: star.next?.start ?? node.start, end: node.end });
      return operand && joined(star.kind === '*' ? 'list_splat' : 'dictionary_splat', [star, operand]);
    }
    // It takes `type(m).x = 1` for a type alias, and `print(a), b` for a statement of Python 2.
    const isMisread = /^(?:type_alias|print)_statement$/.test(node.kind) && /^(?:type|print)\s*[([.]/.test(node.text);
    const statement = isMisread ? reread(node, '§', `_${node.text.slice(1)}`) : undefined;
    return statement?.parent?.kind === 'expression_statement' ? statement.parent : statement;
  };
  return children.map((child) => repaired(child) ?? child);
}
