import type { Branch, Shape, Spread, Syntax } from '../syntax/syntax.ts';
import { hasKind } from '../syntax/syntax.ts';
import { privateName } from './holes.ts';

/** A child that has to be there, with the spreads that stand before it. */
export interface Step {
  shape: Shape;
  spreads: Spread[];
  /** In a flat list, where a comma beside a spread was dropped: an item must still start or end here. */
  startsItem?: boolean;
  endsItem?: boolean;
  /** The pattern ends its statement after this, so the code may not go on: `return;`. */
  isLast?: boolean;
  /** A statement that may stand deeper than its neighbours. */
  mayBeNested?: boolean;
}

/** How the children of a shape are matched. */
export interface Plan {
  steps: Step[];
  trailing: Spread[];
  /** A second way: these items wherever they stand, and then the rest with what is left. */
  anyOrder?: { items: Shape[]; rest: Plan };
}

const LOOSELY_NAMED = ['except_clause', 'expression_case', 'type_case', 'communication_case', 'default_case'];

const plans = new WeakMap<Branch, Plan>();
const OTHERS: Spread = { type: 'spread', name: privateName('OTHERS') };

export function planOf(shape: Branch, syntax: Syntax, isLoose: boolean): Plan {
  let plan = plans.get(shape);
  if (plan) return plan;
  plan = toSteps(shape, syntax.flat?.includes(shape.kind) ?? false);
  if (shape.kind === 'sequence' || /^(?:statement_)?block$/.test(shape.kind))
    markNested(plan, shape.kind === 'sequence', isLoose);
  plan.anyOrder = anyOrderOf(shape, syntax, isLoose);
  plans.set(shape, plan);
  return plan;
}

/** In a block, the last statement has to be its last, unless a spread follows. */
function markNested({ steps, trailing }: Plan, isSequence: boolean, isLoose: boolean): void {
  for (const [index, step] of steps.entries()) {
    const isOpenEnded =
      isSequence || isLoose || steps.slice(index + 1).some(({ spreads }) => spreads.length > 0) || trailing.length > 0;
    const isStatement = step.shape.type !== 'variable' && !isToken(step.shape, /^/);
    step.mayBeNested = isStatement && isOpenEnded && step.spreads.length > 0;
  }
}

function anyOrderOf(shape: Branch, { named = [], amongOthers = [] }: Syntax, isLoose: boolean): Plan['anyOrder'] {
  const { kind, children } = shape;
  const isAmong =
    amongOthers.includes(kind) ||
    shape.hasFreeOrder ||
    (isLoose && /^(?:class_body|implements_clause|decorated_definition|match_block)$/.test(kind));
  if (kind === 'sequence' || !(isAmong || isLoose || children.some(({ type }) => type === 'spread'))) return undefined;
  const items = children.filter((child) =>
    isAmong
      ? child.type !== 'spread' && !isToken(child, /^/)
      : hasKind(child, ...named) ||
        (isLoose && hasKind(child, ...(kind === 'object' ? ['spread_element'] : LOOSELY_NAMED))),
  );
  if (items.length === 0) return undefined;
  const rest = children.flatMap((child) =>
    !items.includes(child) ? child : isAmong && child === items[0] ? OTHERS : [],
  );
  return { items, rest: toSteps({ ...shape, children: rest.filter((child) => !isToken(child, /^,$/)) }, false) };
}

/** Kinds in which a semicolon tells one part from another. */
const MEANINGFUL_SEMICOLON = /^for_|array|token_tree|macro_arguments/;

/** Drops the separators that code may lack: those beside a spread that can be empty, and those that end a list. */
function toSteps({ kind, children }: Branch, flat: boolean): Plan {
  const steps: Step[] = [];
  let spreads: Spread[] = [];
  let droppedComma = false;
  for (const [index, shape] of children.entries()) {
    const [previous, next] = [children[index - 1], children[index + 1]];
    if (shape.type === 'spread') {
      spreads.push(shape);
    } else if (isToken(shape, /^,$/) && (mayBeEmpty(previous) || mayBeEmpty(next) || isEnd(next))) {
      const last = steps.at(-1);
      if (flat && last && last.shape === previous) last.endsItem = true;
      droppedComma = true;
      continue;
    } else if (!isToken(shape, /^;$/) || children.length === 1 || (next && MEANINGFUL_SEMICOLON.test(kind))) {
      steps.push({ shape, spreads, startsItem: flat && droppedComma && !isEnd(shape) });
      spreads = [];
    } else if (!next && spreads.length === 0 && kind !== 'sequence') {
      Object.assign(steps.at(-1) ?? {}, { isLast: true });
    }
    droppedComma = false;
  }
  return { steps, trailing: spreads };
}

function mayBeEmpty(shape: Shape | undefined): boolean {
  return shape?.type === 'spread' && !shape.oneItem;
}

function isEnd(shape: Shape | undefined): boolean {
  return shape === undefined || isToken(shape, /^[)\]}>]$/);
}

function isToken(shape: Shape, text: RegExp): boolean {
  return shape.type === 'token' && !shape.kind && text.test(shape.text);
}
