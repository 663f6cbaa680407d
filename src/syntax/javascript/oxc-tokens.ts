import { interned } from '../../support/text.ts';
import { Node } from '../node.ts';

/** Between the nodes of a parsed script there is nothing but comments, keywords and marks. */
const TOKEN = /\w+|\.\.\.|=>|\?\.|\+\+|--|[=!]==?|(?:\*\*|<<|>>>?|&&|\|\||\?\?|[-+*/%&|^<>])=?|\S/y;
const MARKUP_TOKEN = /<\/(?![/*])|\/>|\.\.\.|\S/y;
const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\/|<!--.*|-->.*/y;

const MODIFIERS = new Map([
  ['private', 'accessibility_modifier'],
  ['protected', 'accessibility_modifier'],
  ['public', 'accessibility_modifier'],
  ['override', 'override_modifier'],
]);

/** Children are gathered here, so that each list is made once, at its own size. */
const gathered: Node[] = [];
let count = 0;

/** The nodes, which are in order, with the tokens that stand around them between `start` and `end`. */
export function withTokens(
  source: string,
  start: number,
  end: number,
  nodes: readonly Node[],
  isMarkup = false,
): Node[] {
  count = 0;
  let position = start;
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at] as Node;
    gatherTokens(source, position, node.start, isMarkup);
    gathered[count++] = node;
    position = node.end;
  }
  gatherTokens(source, position, end, isMarkup);
  const all = gathered.slice(0, count);
  // The list must not keep a tree alive.
  while (count > 0) (gathered as unknown[])[--count] = undefined;
  return all;
}

function gatherTokens(source: string, start: number, limit: number, isMarkup: boolean): void {
  for (let at = start; at < limit; ) {
    const code = source.charCodeAt(at);
    if (code <= 32 || (code > 127 && /\s/.test(source.charAt(at)))) at++;
    else {
      const token = tokenAt(source, at, limit, isMarkup);
      gathered[count++] = token;
      at = token.end;
    }
  }
}

function tokenAt(source: string, start: number, limit: number, isMarkup: boolean): Node {
  const first = source.charAt(start);
  const isAlone =
    start + 1 === limit || (first !== '/' && source.charCodeAt(start + 1) <= 32) || '(){}[],;'.includes(first);
  if (isAlone) return new Node(source, first, start, start + 1, false);
  const gap = source.slice(start, limit);
  COMMENT.lastIndex = 0;
  if ((first === '/' || (!isMarkup && (first === '<' || first === '-'))) && COMMENT.test(gap))
    return new Node(source, 'comment', start, start + COMMENT.lastIndex, true);
  const token = isMarkup ? MARKUP_TOKEN : TOKEN;
  token.lastIndex = 0;
  token.test(gap);
  const text = interned(gap.slice(0, token.lastIndex));
  const modifier = MODIFIERS.get(text);
  return new Node(source, modifier ?? text, start, start + text.length, modifier !== undefined);
}
