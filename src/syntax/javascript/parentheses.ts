import type { Node } from '../node.ts';
import { isContinued, isOptionalChain } from './chains.ts';

const LOGICAL = /^(?:\|\||&&)$/;

/** Whether the grammar accepts an operand here that JavaScript would reject, or read as something else. */
export function needsParentheses(node: Node, origin?: Node): boolean {
  // `a?.b.c` skips `.c` where `(a?.b).c` fails.
  if (origin && isOptionalChain(node) && isContinued(node) && !isContinued(origin)) return true;
  const [own, outer] = [operatorOf(node), operatorOf(node.parent)];
  if ((own === '??' && LOGICAL.test(outer)) || (outer === '??' && LOGICAL.test(own))) return true;
  if (/^(?:[&|^]{1,2}|\?\?|[=!]==?)$/.test(own) && /^(?:as|satisfies)$/.test(`${node.next?.kind}`)) return true;
  if (node.kind === 'call_expression' && node.parent?.kind === 'new_expression') return true;
  if (/^(?:unary|await)_expression$/.test(node.kind) && node.next?.kind === '**') return true;

  const opening = /^(?:\{|(?:async\s+)?function\b|class\b)/.exec(node.text.slice(0, 20))?.[0];
  if (!opening || /statement|declaration/.test(node.kind)) return false;
  const start = node.start;
  for (let each: Node | undefined = node; each?.start === start; each = each.parent) {
    if (each.kind === 'expression_statement' || (opening === '{' && each.previous?.kind === '=>')) return true;
  }
  return false;
}

function operatorOf(node: Node | undefined): string {
  return node?.kind === 'binary_expression' ? (node.children.find((child) => !child.isNamed)?.kind ?? '') : '';
}
