import { Node } from '../node.ts';

/** Between the nodes of a parsed script there is nothing but comments, keywords and marks. */
const TOKEN =
  /(\/\/.*|\/\*[\s\S]*?\*\/|<!--.*|-->.*)|\w+|\.\.\.|=>|\?\.|\+\+|--|[=!]==?|(?:\*\*|<<|>>>?|&&|\|\||\?\?|[-+*/%&|^<>])=?|\S/g;
const MARKUP_TOKEN = /(\/\/.*|\/\*[\s\S]*?\*\/)|<\/(?![/*])|\/>|\.\.\.|\S/g;

const MODIFIERS = new Map([
  ['private', 'accessibility_modifier'],
  ['protected', 'accessibility_modifier'],
  ['public', 'accessibility_modifier'],
  ['override', 'override_modifier'],
]);

/** The nodes, which are in order, with the tokens that stand around them between `start` and `end`. */
export function withTokens(source: string, start: number, end: number, nodes: Node[], isMarkup = false): Node[] {
  const all: Node[] = [];
  let position = start;
  const readUpTo = (limit: number): void => {
    while (position < limit && source.charCodeAt(position) <= 32) position++;
    if (position >= limit) return;
    const [gap, token] = [source.slice(position, limit), isMarkup ? MARKUP_TOKEN : TOKEN];
    for (let found = token.exec(gap); found; found = token.exec(gap)) {
      const kind = found[1] ? 'comment' : MODIFIERS.get(found[0]);
      all.push(new Node(source, kind ?? found[0], position + found.index, position + token.lastIndex, !!kind));
    }
  };
  for (const node of nodes) {
    readUpTo(node.start);
    all.push(node);
    position = node.end;
  }
  readUpTo(end);
  return all;
}
