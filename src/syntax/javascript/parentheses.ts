import type { SgNode } from '@ast-grep/napi';

const LOGICAL = /^(?:\|\||&&)$/;

/** Whether the grammar accepts an operand here that JavaScript would reject, or read as something else. */
export function needsParentheses(node: SgNode): boolean {
  const [own, outer] = [operatorOf(node), operatorOf(node.parent())];
  if ((own === '??' && LOGICAL.test(outer)) || (outer === '??' && LOGICAL.test(own))) return true;
  if (/^(?:[&|^]{1,2}|\?\?|[=!]==?)$/.test(own) && /^(?:as|satisfies)$/.test(`${node.next()?.kind()}`)) return true;
  if (node.kind() === 'call_expression' && node.parent()?.kind() === 'new_expression') return true;
  if (/^(?:unary|await)_expression$/.test(`${node.kind()}`) && node.next()?.kind() === '**') return true;

  const opening = /^(?:\{|(?:async\s+)?function\b|class\b)/.exec(node.text().slice(0, 20))?.[0];
  if (!opening || /statement|declaration/.test(`${node.kind()}`)) return false;
  const start = node.range().start.index;
  for (let each: SgNode | null = node; each?.range().start.index === start; each = each.parent()) {
    if (each.kind() === 'expression_statement' || (opening === '{' && each.prev()?.kind() === '=>')) return true;
  }
  return false;
}

function operatorOf(node: SgNode | null): string {
  return node?.kind() === 'binary_expression' ? (node.field('operator')?.text() ?? '') : '';
}
