import { type Node, walk } from '../node.ts';

/** The grammar splits these where that parses, and Go does not. */
const FUSED = ['--', '++', '<-', '&&', '&^'];
const HEADED = /^(?:if|for|expression_switch|type_switch)_statement$/;

/** Whether the grammar accepts an operand here that Go would reject, or read as something else. */
export function needsParentheses(node: Node): boolean {
  if (FUSED.includes(node.source.slice(node.start - 1, node.start + 1))) return true;
  // `1.a` starts with a fraction.
  if (node.kind === 'int_literal' && node.source[node.end] === '.') return true;
  return isInHead(node) && hasBareLiteral(node);
}

function isEnclosed({ parent, start }: Node): boolean {
  return parent?.children.some((mark) => '([{'.includes(mark.kind) && mark.start < start) ?? false;
}

/** Between the keyword and the block of an `if`, a `for` or a `switch`, a brace opens that block. */
function isInHead(node: Node): boolean {
  for (let inner = node; inner.parent && !isEnclosed(inner); inner = inner.parent)
    if (HEADED.test(inner.parent.kind)) return true;
  return false;
}

function hasBareLiteral(top: Node): boolean {
  let isFound = false;
  walk(top, (node) => {
    if (node !== top && isEnclosed(node)) return false;
    isFound ||=
      node.kind === 'composite_literal' &&
      /^(?:type_identifier|qualified_type|generic_type)$/.test(`${node.items[0]?.kind}`);
    return !isFound;
  });
  return isFound;
}
