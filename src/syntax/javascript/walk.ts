import type { Node } from 'oxc-parser';
import { oxc } from './oxc.ts';

/**
 * Visits oxc's tree without recursion, and past parentheses. `enter` gets what it returned for the node's parent, and the field of the
 * parent that holds the node. It returns undefined to skip the node's children.
 */
export function walk<State>(
  root: Node,
  initial: State,
  enter: (node: Node, state: State, parent: Node, field: string) => State | undefined,
): void {
  const { visitorKeys } = oxc();
  const [nodes, states] = [[root], [initial]];
  for (let parent = nodes.pop(); parent; parent = nodes.pop()) {
    const state = states.pop() as State;
    for (const field of visitorKeys[parent.type] ?? []) {
      const value = (parent as unknown as Record<string, Node | (Node | null)[] | null>)[field];
      if (!value) continue;
      const count = Array.isArray(value) ? value.length : 1;
      for (let at = 0; at < count; at++) {
        let node = Array.isArray(value) ? value[at] : value;
        while (node?.type === 'ParenthesizedExpression') node = node.expression;
        const inner = node ? enter(node, state, parent, field) : undefined;
        if (!node || inner === undefined) continue;
        nodes.push(node);
        states.push(inner);
      }
    }
  }
}
