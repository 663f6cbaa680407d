import type { Node } from '../syntax/node.ts';
import { enclosing } from '../syntax/node.ts';
import { unwrapped } from '../syntax/semantics.ts';
import type { Branch, Shape } from '../syntax/syntax.ts';
import type { Attempt } from './attempt.ts';
import { type Next, NOTHING, type Trail, textIn } from './capture.ts';

const BINARY = /^(?:binary_expression|(?:binary|boolean|comparison)_operator|union_type)$/;

/**
 * Matches a chain of one operator, such as `a && b && c`, by its operands: in a row for `&&` and `||`, and in any
 * order for `&` and `|`, with a spread among them or in a Semgrep rule.
 */
export function matchOperands(attempt: Attempt, shape: Branch, node: Node, trail: Trail, next: Next): boolean {
  const { leniency, language } = attempt;
  const operator = shape.children[1]?.type === 'token' && shape.children.length === 3 ? shape.children[1].text : '';
  const joins = (each: Node): boolean =>
    BINARY.test(each.kind) && each.items.length === 2 && each.children.some(({ kind }) => kind === operator);
  if (!BINARY.test(shape.kind) || !joins(node)) return false;
  const isLogical = /^(?:&&|\|\||and|or)$/.test(operator);
  const wanted = operandsOfShape(shape, operator);
  const hasSpread = wanted.some(({ type }) => type === 'spread');
  if (leniency?.symmetric_eq && /^[=!]==?$/.test(operator)) {
    const [left, right] = node.items as [Node, Node];
    const pair = (a: Node, b: Node): boolean =>
      attempt.match(shape.children[0] as Shape, shape, a, trail, (bound) =>
        attempt.match(shape.children[2] as Shape, shape, b, bound, next),
      );
    return pair(left, right) || pair(right, left);
  }
  const isFree = (/^[&|^]$/.test(operator) && (leniency || hasSpread)) || (isLogical && leniency?.commutative_boolop);
  if (leniency?.ac_matching === false || !(isFree || isLogical || (hasSpread && operator === '+'))) return false;
  const operands: Node[] = [];
  for (const pending = [node]; pending.length > 0; ) {
    const each = pending.pop() as Node;
    const inner = unwrapped(each, language.semantics);
    if (joins(inner)) pending.push(...inner.items.toReversed());
    else operands.push(each);
  }

  const inRow = (index: number, at: number, bound: Trail): boolean => {
    const part = wanted[index];
    if (!part) return at === operands.length && next(bound);
    if (
      part.type !== 'spread' &&
      operands[at] &&
      attempt.match(part, shape, operands[at], bound, (more) => inRow(index + 1, at + 1, more))
    )
      return true;
    if (part.type !== 'spread' && (part.type !== 'variable' || operator === '+')) return false;
    for (let to = at + (part.type === 'spread' ? 0 : 2); to <= operands.length; to++) {
      const [first, last] = [operands[at], operands[to - 1]] as [Node, Node];
      // Operands from both sides of a parenthesis are no piece of code.
      const top = to > at ? enclosing(first, (outer) => outer.end >= last.end) : undefined;
      const isSplit = (each: Node): boolean => enclosing(each, (outer) => outer === top || !joins(outer)) !== top;
      if (to > at + 1 && !leniency && (isSplit(first) || isSplit(last))) continue;
      const run = to > at ? textIn(node.source, { start: first.start, end: last.end }) : NOTHING;
      if (attempt.bind(part.name, run, bound, (more) => inRow(index + 1, to, more))) return true;
    }
    return false;
  };
  const needed = wanted
    .filter(({ type }) => type !== 'spread')
    .sort((a, b) => Number(a.type === 'variable') - Number(b.type === 'variable'));
  let tries = MOST_ORDERS;
  const inAnyOrder = (index: number, left: readonly Node[], bound: Trail): boolean => {
    const part = needed[index];
    if (!part) return tries-- > 0 && next(bound);
    return left.some(
      (each) =>
        tries > 0 &&
        attempt.match(part, shape, each, bound, (more) =>
          inAnyOrder(
            index + 1,
            left.filter((other) => other !== each),
            more,
          ),
        ),
    );
  };
  return isFree ? needed.length <= operands.length && inAnyOrder(0, operands, trail) : inRow(0, 0, trail);
}

/** Variables can take operands in very many orders, which all give the same range. */
const MOST_ORDERS = 200;

function operandsOfShape(shape: Shape, operator: string): Shape[] {
  const [left, middle, right] = shape.type === 'branch' && BINARY.test(shape.kind) ? shape.children : [];
  if (!left || !right || middle?.type !== 'token' || middle.text !== operator) return [shape];
  return [...operandsOfShape(left, operator), ...operandsOfShape(right, operator)];
}
