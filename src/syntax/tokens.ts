import { contains, type Edit, type Span } from '../model/span.ts';
import { type Node, smallestAround, walk } from './node.ts';
import { offsetsOf } from './words.ts';

/** The smallest nodes that have text, in the order of the file. A comment is one of them, and so is a string. */
export function tokensOf(top: Node): Node[] {
  const tokens: Node[] = [];
  walk(top, (node) => {
    const isString = node.kind.includes('string') && node.kind !== 'concatenated_string';
    const isToken = isString || node.isComment || node.children.length === 0;
    if (isToken && node.end > node.start) tokens.push(node);
    return !isToken;
  });
  return tokens;
}

export function codeTokensOf(top: Node): Node[] {
  return tokensOf(top).filter(({ isComment }) => !isComment);
}

const OPENS = /^(?:[([.]|::|\?\.|!|#|@)$/;
const CLINGS = /^(?:[()[\].,;:!?]|::|\?\.)$/;

/** The code of a node on one line and without its comments. Where it has neither, that is its text. */
export function plainText(node: Node): string {
  const { text, source } = node;
  if (!/[\n#]|\/\*|\s\./.test(text)) return text;
  let [plain, previous] = ['', undefined as Node | undefined];
  for (const token of codeTokensOf(node)) {
    const gap = previous ? source.slice(previous.end, token.start) : '';
    const isTight = OPENS.test(previous?.kind ?? '') || CLINGS.test(token.kind);
    plain += (/^ *$/.test(gap) && token.kind !== '.' ? gap : isTight ? '' : ' ') + token.text;
    previous = token;
  }
  return plain;
}

/**
 * The smallest node at each place below `top` where the word stands, which may be a comment or a string. The text only
 * says where to look, so that the rest of the tree need not be made.
 */
export function occurrencesOf(top: Node, word: string, entersIslands = true): Node[] {
  let latest = top;
  return offsetsOf(word, top.source, top.start, top.end).map((start) => {
    const span = { start, end: start + word.length };
    // Going on from the last place keeps this linear in a deep tree.
    while (latest !== top && !contains(latest, span)) latest = latest.parent ?? top;
    latest = smallestAround(latest, span, entersIslands);
    return latest;
  });
}

/** Whether the code of a node has the word, as a token or in a string. */
export function mentions(top: Node, word: string): boolean {
  return occurrencesOf(top, word).some((node) => !isInComment(node));
}

export function isInComment({ isComment, parent }: Node): boolean {
  return isComment || parent?.isComment === true;
}

/** For each opening bracket among the tokens, the index of the one that closes it. */
export function closersOf(tokens: readonly Node[]): Map<number, number> {
  const [closers, open] = [new Map<number, number>(), [] as number[]];
  for (const [at, { kind }] of tokens.entries()) {
    if (kind === '(' || kind === '[' || kind === '{') open.push(at);
    else if (kind === ')' || kind === ']' || kind === '}') closers.set(open.pop() ?? -1, at);
  }
  return closers;
}

/** An edit that takes a stretch out of the parser's sight. */
export function blanked({ start, end }: Span): Edit {
  return { start, end, text: ' '.repeat(end - start) };
}

/** An edit that makes an ordinary name of a word. */
export function respelt({ start }: Node): Edit {
  return { start, end: start + 1, text: '_' };
}
