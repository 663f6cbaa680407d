import { enclosing, type Node } from '../node.ts';

const BRACKETED =
  /^(?:parenthesized_|argument_list|parameters|list|tuple|set|dictionary|generator_|subscript|type_parameter)/;
const PIECE = /"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|#.*|\\\r?\n|[()[\]{}\n]/g;

/** Whether the grammar accepts an operand here that Python would reject. */
export function needsParentheses(node: Node): boolean {
  const [kind, outer] = [node.kind, `${node.parent?.kind}`];
  if (kind === 'named_expression') return !BRACKETED.test(outer) && !/^(?:if|while)_statement$|^elif/.test(outer);
  if (outer === 'await' && /_operator$|^await$/.test(kind)) return true;
  if (kind === 'yield')
    return !/^(?:parenthesized_expression|expression_statement|(?:augmented_)?assignment)$/.test(outer);
  if (/statement|definition|block|clause|module/.test(kind) || !hasBareLineEnd(node.text)) return false;
  return !enclosing(node, (each) => BRACKETED.test(each.kind) && each.start < node.start);
}

function hasBareLineEnd(code: string): boolean {
  let depth = 0;
  for (const [piece] of code.trim().matchAll(PIECE)) {
    if (piece === '\n' && depth === 0) return true;
    if (piece.length === 1 && piece !== '\n' && piece !== '#') depth += '([{'.includes(piece) ? 1 : -1;
  }
  return false;
}
