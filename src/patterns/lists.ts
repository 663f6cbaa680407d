import { descendants, type Node } from '../syntax/node.ts';
import type { Branch, Shape, Spread } from '../syntax/syntax.ts';
import type { Attempt } from './attempt.ts';
import { captureOf, captureOfRun, isSeparator, type Next, NOTHING, type Trail } from './capture.ts';
import { isPrivate } from './holes.ts';
import { isOptional } from './optional.ts';
import { expressionOf, matchWithin } from './statements.ts';
import { type Plan, planOf, type Step } from './steps.ts';

/** Matches the children of a shape with those of a node of its kind. */
export function matchChildren(attempt: Attempt, shape: Branch, node: Node, trail: Trail, next: Next): boolean {
  const plan = planOf(shape, attempt.language.syntax, attempt.leniency !== undefined);
  if (new Row(attempt, shape, plan, node, node.children, next).from(0, 0, trail)) return true;
  const { anyOrder } = plan;
  if (!anyOrder) return false;
  const taken = new Set<Node>();
  const takeFrom = (at: number, bound: Trail): boolean => {
    const wanted = anyOrder.items[at];
    if (!wanted) {
      const rest = node.children.filter((child) => !taken.has(child));
      return new Row(attempt, shape, anyOrder.rest, node, rest, next).from(0, 0, bound);
    }
    return node.children.some((child) => {
      if (!child.isNamed || taken.has(child)) return false;
      taken.add(child);
      const isDone = attempt.matchOutermost(wanted, shape, child, bound, (more) => takeFrom(at + 1, more));
      taken.delete(child);
      return isDone;
    });
  };
  return takeFrom(0, trail);
}

/** Matches several nodes in a row, of which this is the first. */
export function matchSequence(attempt: Attempt, shape: Branch, first: Node, next: Next): boolean {
  const plan = planOf(shape, attempt.language.syntax, attempt.leniency !== undefined);
  const [step] = plan.steps;
  const { parent } = first;
  if (step && step.spreads.length > 0 && attempt.leniency) {
    // Semgrep's range starts where the leading `...` does: at the first statement of a block.
    const isFirst = parent?.items[0] === first && (!parent.parent || /block$|_case$|default$/.test(parent.kind));
    return isFirst && new Row(attempt, shape, plan, parent, parent.children, next).from(0, first.index, undefined);
  }
  if (!step || !parent) return false;
  // To Semgrep, Go's `if a := b; c {}` is a statement and then an `if`.
  const isInitializer = attempt.leniency && parent.kind === 'if_statement' && first.plays('initializer');
  const [row, position] = isInitializer ? [parent.parent ?? parent, parent.index] : [parent, first.index + 1];
  const goOn: Next = (trail) => new Row(attempt, shape, plan, row, row.children, next).from(1, position, trail);
  if (attempt.matchOutermost(step.shape, shape, first, undefined, goOn)) return true;
  const [wanted, awaiting] = [
    expressionOf(step.shape),
    first.kind === 'expression_statement' ? first.items[0] : undefined,
  ];
  const awaited = /^await(?:_expression)?$/.test(awaiting?.kind ?? '') ? awaiting?.items[0] : undefined;
  return (
    wanted?.type === 'branch' &&
    awaited !== undefined &&
    attempt.matchOutermost(wanted, step.shape as Branch, awaited, undefined, goOn)
  );
}

/** One try at matching the steps of a plan with a row of siblings. */
class Row {
  readonly #attempt: Attempt;
  readonly #shape: Branch;
  readonly #plan: Plan;
  readonly #parent: Node;
  readonly #nodes: readonly Node[];
  readonly #next: Next;
  /** For a step after a spread, the position from which it is known to fail. */
  readonly #hopeless: number[] = [];
  #ends = 0;

  constructor(attempt: Attempt, shape: Branch, plan: Plan, parent: Node, nodes: readonly Node[], next: Next) {
    this.#attempt = attempt;
    this.#shape = shape;
    this.#plan = plan;
    this.#parent = parent;
    this.#nodes = nodes;
    this.#next = next;
  }

  from(index: number, position: number, trail: Trail): boolean {
    const step = this.#plan.steps[index];
    if (!step) return this.#finish(position, trail);
    if (step.spreads.length > 0) return this.#search(step, index, position, trail);
    for (let at = position; at < this.#nodes.length; at++) {
      if (this.#take(step, at, trail, (bound) => this.from(index + 1, at + 1, bound))) return true;
      const isLater = this.#shape.kind === 'sequence' && expressionOf(step.shape)?.type === 'branch';
      if (
        isLater &&
        matchWithin(this.#attempt, step.shape, this.#nodes[at] as Node, trail, (bound) =>
          this.from(index + 1, at + 1, bound),
        )
      )
        return true;
      if (!isOptional(this.#attempt, this.#parent, this.#nodes[at] as Node)) break;
    }
    return false;
  }

  /** A step after a spread, which passes over as little as it can. */
  #search(step: Step, index: number, position: number, trail: Trail): boolean {
    const nodes = this.#nodes;
    const isOneItem = step.spreads.every(({ oneItem }) => oneItem);
    const [limit, endsBefore] = [this.#hopeless[index] ?? nodes.length, this.#ends];
    for (let at = position; at < limit; at++) {
      const goOn: Next = (bound) =>
        this.#fill(step.spreads, position, at, bound, (more) => this.from(index + 1, at + 1, more));
      if (this.#take(step, at, trail, goOn)) return true;
      if (
        step.mayBeNested &&
        this.#searchWithin(step, index, at, (bound, then) => this.#fill(step.spreads, position, at, bound, then), trail)
      )
        return true;
      if (isOneItem && step.spreads.length === 1 && isSeparator(nodes[at])) break;
    }
    const isForGood =
      !this.#attempt.repeats && this.#ends === endsBefore && !step.spreads.some(({ oneItem }) => oneItem);
    if (isForGood) this.#hopeless[index] = Math.min(limit, position);
    return false;
  }

  /** A later statement may stand in a nested block, and an expression within a larger one. */
  #searchWithin(
    step: Step,
    index: number,
    at: number,
    fill: (trail: Trail, next: Next) => boolean,
    trail: Trail,
  ): boolean {
    const attempt = this.#attempt;
    const top = this.#nodes[at] as Node;
    const functions =
      this.#shape.kind === 'sequence' || attempt.leniency ? [] : (attempt.language.semantics?.functions ?? []);
    const wanted = expressionOf(step.shape) ?? step.shape;
    for (const inner of descendants(top, ({ kind }) => !functions.includes(kind))) {
      if (inner === top || !inner.isNamed) continue;
      const goOn: Next = (bound) =>
        fill({ end: captureOf(inner).end, rest: bound }, (more) => this.#after(index + 1, inner, at, more));
      if (attempt.matchOutermost(wanted, this.#shape, inner, trail, goOn)) return true;
    }
    return false;
  }

  /** Goes on after a nested match: with what follows it in each block around it, and then in this row. */
  #after(index: number, inner: Node, at: number, trail: Trail): boolean {
    const step = this.#plan.steps[index];
    const { bodies = [] } = this.#attempt.language.syntax;
    for (
      let node = inner;
      step && isNamedShape(step.shape) && node !== this.#nodes[at] && node.parent;
      node = node.parent
    ) {
      const { parent } = node;
      if (!bodies.includes(parent.kind) && !/case|default$/.test(parent.kind)) continue;
      // Any number of the next steps may be in this block, and the rest after it.
      for (let count = 1; isNamedShape(this.#plan.steps[index + count - 1]?.shape); count++) {
        const plan = { steps: this.#plan.steps.slice(index, index + count), trailing: [] };
        const goOn: Next = (bound) =>
          (this.#plan.steps[index + count]?.spreads.length ?? 1) > 0 && this.#after(index + count, parent, at, bound);
        const row = new Row(this.#attempt, { ...this.#shape, kind: 'sequence' }, plan, parent, parent.children, goOn);
        if (row.from(0, node.index + 1, trail)) return true;
      }
      if (step.spreads.length === 0) return false;
    }
    return step || this.#plan.trailing.length > 0 ? this.from(index, at + 1, trail) : this.#end(trail);
  }

  #take({ shape, startsItem, endsItem }: Step, at: number, trail: Trail, next: Next): boolean {
    const node = this.#nodes[at] as Node;
    if (startsItem && !/^[,([{]$/.test(this.#beside(at, -1))) return false;
    if (endsItem && !/^[,)\]}]$/.test(this.#beside(at, 1))) return false;
    // The parentheses of an `if` are no operand's.
    const match = this.#shape.kind === 'sequence' ? this.#attempt.matchOutermost : this.#attempt.match;
    return match.call(this.#attempt, shape, this.#shape, node, trail, next);
  }

  #beside(at: number, direction: number): string {
    let other = at + direction;
    while (this.#nodes[other]?.isComment) other += direction;
    return this.#nodes[other]?.kind ?? '';
  }

  #finish(position: number, trail: Trail): boolean {
    const nodes = this.#nodes;
    const { trailing, steps } = this.#plan;
    if (this.#shape.kind === 'sequence') {
      const last = captureOf(nodes[position - 1] as Node).end;
      const end = nodes.findLastIndex((node) => node.isNamed) + 1;
      // A named spread that ends a sequence is a part of the match.
      const isPart = trailing.some(({ name }) => this.#attempt.leniency || !isPrivate(name)) && end > position;
      const reach = trailing.length > 0 && end > position ? captureOf(nodes[end - 1] as Node).end : last;
      const ended = { end: isPart ? reach : last, reach, rest: trail };
      return this.#fill(trailing, position, end, ended, (bound) => this.#end(bound));
    }
    if (trailing.length > 0) return this.#fill(trailing, position, nodes.length, trail, (bound) => this.#end(bound));
    let at = position;
    while (at < nodes.length && isOptional(this.#attempt, this.#parent, this.#nodes[at] as Node)) at++;
    if (at === nodes.length) return this.#end(trail);
    // The code may go on where the pattern ends, but not with more of a list.
    const { kind } = this.#parent;
    const continuesList =
      kind !== 'assert_statement' && nodes.slice(position, at + 1).some((node) => node.kind === ',');
    const isBare = this.#attempt.language.syntax.bareLists?.includes(kind);
    return !steps.at(-1)?.isLast && !continuesList && !isBare && this.#end(trail);
  }

  #end(trail: Trail): boolean {
    this.#ends++;
    return this.#next(trail);
  }

  /** Binds spreads to the nodes between two steps. Side by side, each takes one item and the last that may the rest. */
  #fill(spreads: readonly Spread[], from: number, to: number, trail: Trail, next: Next): boolean {
    const nodes = this.#nodes;
    const [only] = spreads;
    if (!only) return next(trail);
    if (spreads.length === 1) {
      const capture = captureOfRun(nodes, from, to);
      return !(only.oneItem && capture === NOTHING) && this.#attempt.bind(only.name, capture, trail, next);
    }
    const isFlat = this.#attempt.language.syntax.flat?.includes(this.#parent.kind);
    const starts = nodes.flatMap((node, at) => {
      const startsItem = isFlat ? at === from || nodes[at - 1]?.kind === ',' : node.isNamed;
      return at >= from && at < to && startsItem && !node.isComment && !isSeparator(node) ? at : [];
    });
    let spare = starts.length - spreads.filter(({ oneItem }) => oneItem).length;
    if (spare < 0) return false;
    const greedy = spreads.findLast(({ oneItem }) => !oneItem);
    const bindAll = spreads.reduce(
      (before, spread) => {
        const count = spread.oneItem ? 1 : spread === greedy ? spare : Math.min(1, spare);
        if (!spread.oneItem) spare -= count;
        const [first = to] = starts.splice(0, count);
        const capture = captureOfRun(nodes, first, starts[0] ?? to);
        return (then: Next) => before((bound) => this.#attempt.bind(spread.name, capture, bound, then));
      },
      (then: Next) => then(trail),
    );
    return (greedy !== undefined || starts.length === 0) && bindAll(next);
  }
}

function isNamedShape(shape: Shape | undefined): boolean {
  return shape !== undefined && (shape.type !== 'token' || shape.kind !== undefined);
}
