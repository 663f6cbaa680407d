import type { Scopes } from '../semantic/scopes.ts';
import type { Node } from '../syntax/node.ts';
import type { Callee } from './callees.ts';
import type { Summary } from './frame.ts';
import type { Marks, Question, Sink } from './marks.ts';
import type { Slot } from './state.ts';
import type { Taint, Value } from './values.ts';

/** What the functions of a file share while one rule is followed through it. */
export interface Shared {
  scopes: Scopes;
  question: Question;
  marks: Marks;
  reached: Map<Sink, Map<Node | undefined, Value>>;
  summaries: Map<Node, { seen: readonly Slot[]; summary?: Summary }[]>;
  callees: Map<Node, Callee | undefined>;
  tooLarge: Set<Node>;
}

/** A sink that a value reaches. */
export interface Arrival {
  sink: Sink;
  /** Those that meet what the sink requires. */
  taints: readonly Taint[];
}

export interface Answer {
  arrivals: Arrival[];
  /** The functions that were beyond a limit. */
  tooLarge: Node[];
}
