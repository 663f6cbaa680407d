import type { Span } from '../model/span.ts';
import { trimmed } from '../model/span.ts';
import type { Node } from '../syntax/node.ts';

/** What a metavariable matched. */
export interface Capture extends Span {
  text: string;
  /** The node, when the capture is exactly one. */
  node?: Node;
  /** The nodes of a spread. */
  nodes?(): readonly Node[];
  /** Its text is a part of a string's value, and does not stand in the code like that. */
  isDerived?: boolean;
  /** What follows such a spread in a fix needs care. */
  endsInComment?: 'line' | 'block';
}

export type Captures = Map<string, Capture>;

/** Code that means what a part of the pattern says, in other words. */
export interface Respelling extends Span {
  /** That part of the pattern. */
  written: string;
  /** What the code stands for, where that part has holes. */
  value?: string;
  through: 'alias' | 'constant' | 'literal';
  /** The finding does not tell of it. */
  isQuiet?: boolean;
}

export interface Match extends Span {
  /** For a sequence, its first node. */
  node: Node;
  /** Where it ends with a nameless spread at the end of a sequence. */
  reach: number;
  captures: Captures;
  respellings: Respelling[];
}

/** What a match under way has learnt, latest first. It is never changed, so going back costs nothing. */
export type Trail =
  | {
      name?: string;
      capture?: Capture;
      respelling?: Respelling /** Where the variable last stood. */;
      latest?: Node;
      end?: number;
      reach?: number;
      rest: Trail;
    }
  | undefined;

/** Takes a way in which the pattern matches so far. Returns true to stop the search for other ways. */
export type Next = (trail: Trail) => boolean;

export const NOTHING: Capture = { start: 0, end: 0, text: '' };

export function captureOf(node: Node): Capture {
  return node.kind === 'jsx_text'
    ? { start: node.start, end: node.end, text: node.text, node }
    : { ...textIn(node.source, trimmed(node.source, node)), node };
}

export function textIn(source: string, { start, end }: Span): Capture {
  return { start, end, text: source.slice(start, end) };
}

/** The nodes from `from` up to `to`, without the separators at their ends. */
export function captureOfRun(nodes: readonly Node[], from: number, to: number): Capture {
  let [first, last] = [from, to - 1];
  while (first <= last && (isSeparator(nodes[first]) || (nodes[first]?.isComment && isSeparator(nodes[first + 1]))))
    first++;
  while (last >= first && isSeparator(nodes[last])) last--;
  const [a, b] = [nodes[first], nodes[last]];
  if (!a || !b || last < first) return NOTHING;
  const endsInComment = b.isComment ? (b.source.startsWith('/*', b.start) ? 'block' : 'line') : undefined;
  const span = { start: captureOf(a).start, end: captureOf(b).end };
  return { ...textIn(a.source, span), endsInComment, nodes: () => nodes.slice(first, last + 1) };
}

export function isSeparator(node: Node | undefined): boolean {
  return node !== undefined && (node.kind === ',' || node.kind === ';' || node.kind === '\n');
}
