import type { Branch, Shape, Spread } from '../syntax/syntax.ts';

/** A child that has to be there, with the spreads that stand before it. */
export interface Step {
  shape: Shape;
  spreads: Spread[];
  /** In a flat list, where a comma beside a spread was dropped: an item must still start or end here. */
  startsItem?: boolean;
  endsItem?: boolean;
  /** The pattern ends its statement after this, so the code may not go on: `return;`. */
  isLast?: boolean;
}

/** Kinds in which a semicolon tells one part from another. */
const MEANINGFUL_SEMICOLON = /^for_|array|token_tree/;

/** Drops the separators that code may lack: those beside a spread that can be empty, and those that end a list. */
export function toSteps({ kind, children }: Branch, flat: boolean): { steps: Step[]; trailing: Spread[] } {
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
