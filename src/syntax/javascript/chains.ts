import type { Node } from '../node.ts';

const LINK = /^(?:member|subscript|call|non_null)_expression$/;

/** Whether a `?.` can cut this expression short. */
export function isOptionalChain(node: Node): boolean {
  for (let link: Node | undefined = node; link && LINK.test(link.kind); link = link.children[0]) {
    if (link.children.some(({ kind }) => kind === '?.')) return true;
  }
  return false;
}

/** Whether a member or a call follows it. */
export function isContinued({ parent, index }: Node): boolean {
  return (
    parent !== undefined &&
    index === 0 &&
    LINK.test(parent.kind) &&
    (parent.kind !== 'non_null_expression' || isContinued(parent))
  );
}
