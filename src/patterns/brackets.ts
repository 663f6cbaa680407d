const OPENER: Record<string, string> = { ')': '(', ']': '[', '}': '{' };

/**
 * The offset of a bracket that has no partner, if there is one. Strings and comments are skipped by the rules that
 * most languages share, so this only explains a failure of the real parser and never causes one.
 */
export function unbalancedBracket(code: string): number | undefined {
  const open: number[] = [];
  const pieces = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n()]|\\.)*'|'[()]'|`[^`]*`|(?:\/\/|# ).*|[()[\]{}]/g;
  for (const { 0: piece, index } of code.matchAll(pieces)) {
    if (/^[([{]$/.test(piece)) open.push(index);
    else if (piece.length === 1 && code[open.pop() ?? -1] !== OPENER[piece]) return index;
  }
  return open.pop();
}
