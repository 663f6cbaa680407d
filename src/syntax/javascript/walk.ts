import type { Node } from 'oxc-parser';
import type { Span } from '../../model/span.ts';
import { lazy } from '../../support/collections.ts';
import { oxc, realised } from './oxc.ts';

const NONE: readonly string[] = [];
const fieldsByType = lazy(() => new Map(Object.entries(oxc().visitorKeys)));

/**
 * Visits oxc's tree without recursion, and past parentheses. `enter` gets what it returned for the node's parent, and the field of the
 * parent that holds the node. It returns undefined to skip the node's children. A statement of a list
 * that is not `isWanted` is not even read.
 */
export function walk<State>(
  root: Node,
  initial: State,
  enter: (node: Node, state: State, parent: Node, field: string) => State | undefined,
  isWanted?: (statement: Span) => boolean,
): void {
  const fields = fieldsByType();
  const [nodes, states] = [[root], [initial]];
  for (let parent = nodes.pop(); parent; parent = nodes.pop()) {
    const state = states.pop() as State;
    for (const field of fields.get(parent.type) ?? NONE) {
      const value = (parent as unknown as Record<string, Node | (Node | null)[] | null>)[field];
      if (!value) continue;
      const count = Array.isArray(value) ? value.length : 1;
      for (let at = 0; at < count; at++) {
        let node = Array.isArray(value) ? value[at] : value;
        if (node && isWanted && Array.isArray(value) && (field === 'body' || field === 'consequent') && !isWanted(node))
          continue;
        node &&= realised(node);
        while (node?.type === 'ParenthesizedExpression') node = node.expression;
        const inner = node ? enter(node, state, parent, field) : undefined;
        if (!node || inner === undefined) continue;
        nodes.push(node);
        states.push(inner);
      }
    }
  }
}
