import type { Scopes } from '../semantic/scopes.ts';
import type { Parameter } from '../syntax/functions.ts';
import type { Node } from '../syntax/node.ts';
import type { Callee } from './callees.ts';
import type { Marks, Question, Sink } from './marks.ts';
import type { Slot, State } from './state.ts';
import type { Value } from './values.ts';

/** What a function does with its inputs: its object, then its parameters, then the variables that it sees. */
export interface Summary {
  result: Value;
  /** The value that each input has afterwards, where the caller can tell. */
  changes: Map<number, Value>;
  /** What it puts into variables around it that were clean. */
  outer: State;
  reaches: Map<Sink, Value>;
  /** By parameter: what it passes when it calls that. */
  handed: Value[];
  thrown: Value;
}

/** One function while it is being followed. */
export interface Frame {
  readonly owner: Node;
  readonly scopes: Scopes;
  readonly question: Question;
  readonly marks: Marks;
  state: State;
  /** Works out an expression, with all that it does. `outer` is the expression that asks. */
  evaluate(node: Node, outer?: Node): Value;
  reach(sink: Sink, node: Node | undefined, value: Value): void;
  /** Follows a function that is written at this place, as if it may run here with these arguments. */
  enter(inner: Node, argumentAt: (parameter: Parameter, index: number) => Value): Value;
  /** Notes that a function with a name is made here. */
  define(inner: Node): void;
  calleeAt(expression: Node): Callee | undefined;
  /** Undefined for a function that calls itself, or is too large. */
  summaryOf(callee: Node, seen: readonly Slot[]): Summary | undefined;
}

/** The value of an expression, and what went into it where that is more. */
export interface Outcome {
  value: Value;
  operands?: Value;
  arguments?: Value;
  /** Nothing of what went in comes out, whatever the result is called. */
  isStopped?: boolean;
}

export interface Argument {
  node: Node;
  value: Value;
  name?: string;
  isSpread?: boolean;
}
