import { contains } from '../model/span.ts';
import type { Binding } from '../semantic/bindings.ts';
import { alwaysPrecedes } from '../semantic/constants.ts';
import type { SemanticModel } from '../semantic/model.ts';
import { withoutLayout } from '../support/text.ts';
import { descendants, type Node } from '../syntax/node.ts';
import { isVariableName, parameterName, unwrapped } from '../syntax/semantics.ts';
import { mentions } from '../syntax/tokens.ts';
import type { Capture, Captures } from './capture.ts';
import { captureOf } from './capture.ts';
import { isPrivate } from './holes.ts';

/** Whether two captures are the same code, apart from layout and comments, and mean the same variable. */
export function isSameCode(first: Capture, second: Capture, model: SemanticModel | undefined): boolean {
  const [one, other] = [first.node && parameterName(first.node), second.node && parameterName(second.node)];
  // A parameter and a use of it have only the name in common.
  if (one && !other) return isSameCode(captureOf(one), second, model);
  const bare = (capture: Capture): Capture => {
    const inner = capture.node && unwrapped(capture.node, model?.scopes.semantics);
    return inner && inner !== capture.node ? captureOf(inner) : capture;
  };
  // Two casts of one value may differ in what matters.
  const [a, b] = [bare(first), other && !one ? captureOf(other) : bare(second)];
  return isEqual(a, b, model) && (a === first || b === second || isEqual(first, second, undefined));
}

function isEqual(a: Capture, b: Capture, model: SemanticModel | undefined): boolean {
  if (a.text === b.text) return !(a.node && b.node && model && isShadowed(a.node, b.node, model));
  if (a.text[0] !== b.text[0] || a.text.at(-1) !== b.text.at(-1)) return false;
  const [left, right] = [a, b].map(({ node, nodes }) => (node ? [node] : nodes?.()));
  if (!left || !right) return withoutLayout(a.text) === withoutLayout(b.text);
  const others = tokensOf(right);
  for (const token of tokensOf(left)) if (token !== others.next().value) return false;
  return others.next().done === true;
}

function* tokensOf(nodes: readonly Node[]): Generator<string> {
  const isWhole = ({ kind, children }: Node): boolean => children.length === 0 || /string|comment/.test(kind);
  for (const top of nodes) {
    for (const node of descendants(top, (each) => !isWhole(each))) {
      const isTrailing = node.kind === ',' && /^[)\]}]$/.test(node.next?.kind ?? '') && node.parent?.kind !== 'tuple';
      if (isWhole(node) && !node.isComment && !isTrailing) yield node.text;
    }
  }
}

/** Whether the later of two equal names uses a variable that was declared after the earlier. */
function isShadowed(a: Node, b: Node, { scopes }: SemanticModel): boolean {
  const [earlier, later] = a.start < b.start ? [a, b] : [b, a];
  if (a === b || !isVariableName(earlier, scopes.semantics) || !isVariableName(later, scopes.semantics)) return false;
  const variable = scopes.variableOf(later);
  const [first] = variable?.bindings ?? [];
  if (!first || first.name === later || first.name.start <= earlier.start) return false;
  return variable !== scopes.variableOf(earlier);
}

/** A variable means the same code in every pattern of a rule. */
export function agree(a: Captures, b: Captures, model: SemanticModel | undefined): boolean {
  for (const [name, capture] of a) {
    const other = isPrivate(name) ? undefined : b.get(name);
    if (other && !isSameCode(capture, other, model)) return false;
  }
  return true;
}

/** Whether a variable surely gets a new value between two places at which it is used. */
export function isReplaced(
  earlier: Node | undefined,
  later: Node | undefined,
  model: SemanticModel | undefined,
): boolean {
  if (!earlier || !later || !model || !isVariableName(later, model.scopes.semantics)) return false;
  const bindings = model.scopes.variableOf(later)?.bindings ?? [];
  const replaces = ({ name, binder, value, place }: Binding): boolean =>
    name.start > earlier.end &&
    value !== undefined &&
    value.end <= later.start &&
    place !== 'changed' &&
    !binder.kind.startsWith('augmented') &&
    !mentions(value, later.text) &&
    (contains(binder, later) || alwaysPrecedes(binder, later, model.scopes.semantics));
  return !bindings.some(({ name }) => name === later) && bindings.some(replaces);
}
