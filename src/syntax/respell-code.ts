import type { SgNode } from '@ast-grep/napi';

/** Respells each word that the expression finds, except in strings and comments: by default with `_` for its first letter. */
export function respellCode(
  text: string,
  word: RegExp,
  parse: (text: string) => SgNode,
  respell = (found: string): string => `_${found.slice(1)}`,
): string {
  if (text.search(word) < 0) return text;
  const root = parse(text);
  return text.replace(word, (found: string, offset: number) => (isInProse(root, offset) ? found : respell(found)));
}

function isInProse(root: SgNode, offset: number): boolean {
  for (let node: SgNode | undefined = root; node; ) {
    if (/^(?:string|(?:raw_)?string_literal|string_fragment|jsx_text)$|comment$/.test(String(node.kind()))) return true;
    node = node.children().find((child) => child.range().end.index > offset);
  }
  return false;
}
