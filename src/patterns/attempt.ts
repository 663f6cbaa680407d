import type { Leniency } from '../model/formula.ts';
import type { SemanticModel } from '../semantic/model.ts';
import type { Language } from '../syntax/language.ts';
import type { Constant } from '../syntax/literals.ts';
import type { Node } from '../syntax/node.ts';
import type { Branch, Shape } from '../syntax/syntax.ts';
import type { Capture, Next, Trail } from './capture.ts';

/** What the parts of the matcher need of each other, while one pattern is tried on one tree. */
export interface Attempt {
  language: Language;
  model: SemanticModel | undefined;
  /** Present when the pattern has Semgrep's meaning. */
  leniency: Leniency | undefined;
  /** Whether some variable stands twice in the pattern, so that what fails with one binding may pass with another. */
  repeats: boolean;
  /** Calls `next` for each way in which the shape matches the node, until that returns true. */
  match(shape: Shape, parent: Branch | undefined, node: Node, trail: Trail, next: Next): boolean;
  /** The same, without looking through parentheses or constants. */
  matchOutermost(shape: Shape, parent: Branch | undefined, node: Node, trail: Trail, next: Next): boolean;
  /** Goes on with the variable bound, unless it is bound to other code already. */
  bind(name: string, capture: Capture, trail: Trail, next: Next): boolean;
  valueOf(node: Node): Constant | undefined;
}
