import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../model/span.ts';
import { withoutLayout } from '../support/text.ts';
import { kindOf, spanOf } from '../syntax/ast-grep.ts';
import type { CompiledPattern } from './compile.ts';
import type { Gap } from './emit.ts';
import { trimmed } from './spelling.ts';

/** What a metavariable matched. */
export interface Capture extends Span {
  text: string;
  /** The node, when the capture is exactly one. */
  node?: SgNode;
  /** Tokens beside an operator in a flat list. They are that operator's operand only if they parse as one node. */
  isOperand?: boolean;
  /** What follows such a spread in a fix needs care. */
  endsInComment?: 'line' | 'block';
}

export type Captures = Map<string, Capture>;

/** Returns undefined when a variable that is used twice matched different code. Spans are those of `text`. */
export function capturesOf(match: SgNode, pattern: CompiledPattern, text: string): Captures | undefined {
  const captures: Captures = new Map();
  const found = [...fromEnvironment(match, pattern, text), ...fromTexts(match, pattern)];
  for (const gap of pattern.gaps) {
    const filled = fromGap(match, gap, text);
    if (!filled) return undefined;
    found.push(...filled);
  }
  for (const [name, capture] of found) {
    const earlier = captures.get(name);
    if (!earlier) captures.set(name, capture);
    else if (withoutLayout(earlier.text) !== withoutLayout(capture.text)) return undefined;
  }
  // Some readings have no place for a spread, such as one that opens a sequence.
  for (const { name } of pattern.holes) if (!captures.has(name)) captures.set(name, captureOf([], text));
  return captures;
}

/** The captures that ast-grep itself has bound. */
export function fromEnvironment(
  match: SgNode,
  { holes }: Pick<CompiledPattern, 'holes'>,
  text: string,
): [string, Capture][] {
  return holes.flatMap(({ name, marks }): [string, Capture][] => {
    if (marks === '$$$') {
      const nodes = match.getMultipleMatches(name);
      return nodes.length > 0 ? [[name, captureOf(withoutSeparators(nodes), text)]] : [];
    }
    const node = match.getMatch(name);
    return node ? [[name, { ...captureOf([node], text), node }]] : [];
  });
}

function fromTexts(match: SgNode, { texts }: CompiledPattern): [string, Capture][] {
  return texts.flatMap(({ marker, regex, names }) => {
    const node = match.getMatch(marker);
    const groups = node && new RegExp(regex, 'd').exec(node.text());
    if (!groups) return [];
    const { start } = spanOf(node);
    return names.map((name, index): [string, Capture] => {
      const [from, to] = groups.indices?.[index + 1] ?? [0, 0];
      return [name, { start: start + from, end: start + to, text: groups[index + 1] ?? '' }];
    });
  });
}

/** Empty when the gap belongs to another reading; undefined when it holds too few items. */
function fromGap(match: SgNode, gap: Gap, text: string): [string, Capture][] | undefined {
  const [before, after, parent] = [gap.before, gap.after, gap.parent].map((marker) => marker && match.getMatch(marker));
  if (!before && !after && !parent) return [];
  const end = after ? spanOf(after).start : Infinity;
  const isInside = (node: SgNode | null | undefined): node is SgNode => !!node && spanOf(node).start < end;
  const siblings = (): SgNode[] => (parent || (before || after || match).parent())?.children() ?? [];
  const first = before ? before.next() : siblings()[0];
  const last = after ? after.prev() : siblings().findLast((node) => node.isNamed());

  const [only] = gap.spreads;
  if (only && gap.spreads.length === 1) {
    // Only the edges are visited, as a gap may span thousands of statements.
    let [from, to] = [first, last];
    while (isInside(from) && (isSeparator(from) || (isComment(from) && isSeparator(from.next())))) from = from.next();
    while (to && isSeparator(to)) to = to.prev();
    const nodes = isInside(from) && to && spanOf(from).start <= spanOf(to).start ? [from, to] : [];
    const isOperand =
      gap.flat && only.oneItem && [before, after].some((side) => side && !/^[,()[\]{}]$/.test(kindOf(side)));
    return [[only.name, { ...captureOf(nodes, text), isOperand }]];
  }
  const nodes: SgNode[] = [];
  for (let node = first; isInside(node); node = node.next()) nodes.push(node);
  return shareOut(itemsOf(nodes, gap.flat), gap, text);
}

/** Where spreads stand side by side, each takes one item and the last that may takes the rest. */
function shareOut(items: SgNode[][], { spreads }: Gap, text: string): [string, Capture][] | undefined {
  let spare = items.length - spreads.filter(({ oneItem }) => oneItem).length;
  if (spare < 0) return undefined;
  const greedy = spreads.findLast(({ oneItem }) => !oneItem);
  return spreads.map((spread) => {
    const count = spread.oneItem ? 1 : spread === greedy ? spare : Math.min(1, spare);
    if (!spread.oneItem) spare -= count;
    return [spread.name, captureOf(items.splice(0, count).flat(), text)];
  });
}

function itemsOf(nodes: readonly SgNode[], flat = false): SgNode[][] {
  if (!flat) return nodes.filter((node) => node.isNamed() && !isComment(node)).map((node) => [node]);
  const items: SgNode[][] = [[]];
  for (const node of nodes) {
    if (kindOf(node) === ',') items.push([]);
    else items.at(-1)?.push(node);
  }
  return items.filter((item) => item.length > 0);
}

function captureOf(nodes: readonly SgNode[], text: string): Capture {
  const [first, last] = [nodes[0], nodes.at(-1)];
  if (!first || !last) return { start: 0, end: 0, text: '' };
  const whole = { start: spanOf(first).start, end: spanOf(last).end };
  const isStringContent = /content|fragment|escape/.test(kindOf(first) + kindOf(last));
  const bare = trimmed(text, whole);
  // In markup, a space counts unless a line ends in it.
  const counts = (node: SgNode, blanks: string): boolean =>
    isStringContent || (kindOf(node) === 'jsx_text' && !blanks.includes('\n'));
  const span = {
    start: counts(first, text.slice(whole.start, bare.start)) ? whole.start : bare.start,
    end: counts(last, text.slice(bare.end, whole.end)) ? whole.end : bare.end,
  };
  const endsInComment = isComment(last) ? (last.text().startsWith('/*') ? 'block' : 'line') : undefined;
  return { ...span, text: text.slice(span.start, span.end), endsInComment };
}

function withoutSeparators(nodes: readonly SgNode[]): SgNode[] {
  const isContent = (node: SgNode): boolean => !isSeparator(node);
  return nodes.slice(nodes.findIndex(isContent), nodes.findLastIndex(isContent) + 1);
}

function isSeparator(node: SgNode | null): boolean {
  return node !== null && /^[,;\n]$/.test(kindOf(node));
}

function isComment(node: SgNode): boolean {
  return kindOf(node).endsWith('comment');
}
