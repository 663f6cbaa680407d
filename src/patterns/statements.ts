import { descendants, type Node } from '../syntax/node.ts';
import type { Branch, Shape } from '../syntax/syntax.ts';
import type { Attempt } from './attempt.ts';
import type { Next, Trail } from './capture.ts';

const SIMPLE_STATEMENT =
  /^(?:(?:expression|return|throw|raise|assert|assignment|export|go|defer|send|print)_statement|(?:lexical|variable|short_var|var|const|let)_declaration)$/;

export function expressionOf(shape: Shape): Shape | undefined {
  return shape.type === 'branch' && shape.kind === 'expression_statement' ? shape.children[0] : undefined;
}

/** Matches a statement that is an expression with any simple statement that holds that expression. */
export function matchWithin(attempt: Attempt, statement: Shape, node: Node, trail: Trail, next: Next): boolean {
  const { language, leniency } = attempt;
  const inner = expressionOf(statement);
  if (!inner || !(SIMPLE_STATEMENT.test(node.kind) || (language.id === 'rust' && node.parent?.kind === 'block')))
    return false;
  const { bodies = [] } = language.syntax;
  const enters = (each: Node): boolean =>
    !bodies.includes(each.kind) && (leniency?.implicit_deep_exprstmt !== false || each === node);
  for (const part of descendants(node, enters)) {
    if (part.isNamed && attempt.matchOutermost(inner, statement as Branch, part, trail, next)) return true;
  }
  return false;
}
