import { LIMITS } from '../model/limits.ts';
import { ensure } from '../support/collections.ts';
import type { Node } from '../syntax/node.ts';

/**
 * One thing that a function does. `run` and `test` work out their node, and `give` keeps its value for `owner`.
 * `each` takes the next element of what was kept for it, and `case` matches what was kept for its `owner`.
 */
export interface Step {
  action: 'start' | 'end' | 'fail' | 'pass' | 'run' | 'test' | 'give' | 'each' | 'case' | 'throw' | 'catch';
  node: Node;
  owner?: Node;
  edges: { to: Step; label?: string }[];
  /** Where an exception goes, if a `try` is around it. */
  onError?: Step;
}

/** The ways through one function, or through the top of a file. The steps are roughly in the order in which they run. */
export interface FlowGraph {
  steps: Step[];
  start: Step;
  end: Step;
  /** Where the exceptions go that the function throws itself. */
  fail: Step;
}

/** A function is beyond a limit. */
export class TooLarge extends Error {}

/** An edge that has no end yet. */
export interface Loose {
  from: Step;
  label?: string;
}

/** A statement that a jump can leave: a loop, a switch or a labelled block, or a `try` with a `finally`. */
export type Around =
  | { node: Node; label?: string; takes: 'any' | 'break' | 'label'; breaks: Loose[]; continues: Loose[] }
  | { finalizer: Node; handler?: Step };

/** Lays steps one after another, and joins the edges that lead to each. */
export class Wiring {
  protected readonly steps: Step[] = [];
  protected loose: Loose[] = [];
  readonly #labels = new Map<string, Step>();

  protected place(step: Step): Step {
    if (this.steps.push(step) > LIMITS.flowStatements) throw new TooLarge();
    this.jump(step);
    this.loose = [{ from: step }];
    return step;
  }

  protected jump(to: Step): void {
    for (const { from, label } of this.loose) from.edges.push({ to, label });
    this.loose = [];
  }

  protected take(): Loose[] {
    return this.loose.splice(0);
  }

  /** Goes on where a step holds, and returns the edge for where it does not. */
  protected fork(from: Step, yes = 'yes', no = 'no'): Loose[] {
    this.loose = [{ from, label: yes }];
    return [{ from, label: no }];
  }

  protected labelled(name: Node): Step {
    return ensure(this.#labels, name.text, () => ({ action: 'pass', node: name, edges: [] }));
  }
}
