import { contains, type Edit, outermostFirst, type Span } from '../../model/span.ts';
import { lastAtOrBefore } from '../../support/collections.ts';
import { outline } from './braces.ts';

/** A stretch that stays as it is, unless it has a text to take its place. */
type Part = Span & { text?: string };

/**
 * The innermost block around each anchor stays as it is, or at the top level its statement. Of the rest, top-level
 * statements and comments go, and blocks are emptied, unless they lead to an anchor. One in a comment does not count.
 */
export function hollow(text: string, anchors: readonly number[], grammar: string): Edit[] | undefined {
  const found = outline(text, grammar !== 'TypeScript');
  if (!found) return undefined;
  const { blocks, comments, starts } = found;
  const startOf = ({ start }: Span): number => start;
  const statementAt = (index: number): Span => ({ start: starts[index] ?? 0, end: starts[index + 1] ?? text.length });
  const kept: Part[] = [];
  const neededBlocks = new Set([-1]);
  const neededStatements = new Set<number>();
  for (const anchor of anchors) {
    if (anchor < (comments[lastAtOrBefore(comments, anchor, startOf)]?.end ?? 0)) continue;
    let index = lastAtOrBefore(blocks, anchor, startOf);
    while (index >= 0 && (blocks[index] as Span).end <= anchor) index = blocks[index]?.parent ?? -1;
    const statement = lastAtOrBefore(starts, anchor, (start) => start);
    neededStatements.add(statement);
    kept.push(blocks[index] ?? statementAt(statement));
    for (; !neededBlocks.has(index); index = blocks[index]?.parent ?? -1) neededBlocks.add(index);
  }

  const parts: Part[] = [
    ...kept,
    ...starts.flatMap((_, index) => (neededStatements.has(index) ? [] : { ...statementAt(index), text: '' })),
    ...blocks
      .filter(({ parent }, index) => !neededBlocks.has(index) && neededBlocks.has(parent))
      .map(({ start, end }) => ({ start, end, text: '{}' })),
    // A comment that spans lines ends a statement as a line end does.
    ...comments.map(({ start, end }) => ({ start, end, text: text.slice(start, end).includes('\n') ? '\n' : ' ' })),
  ];
  const edits: Edit[] = [];
  let outer: Span = { start: 0, end: 0 };
  for (const part of parts.sort(outermostFirst)) {
    if (contains(outer, part)) continue;
    outer = part;
    if (part.text !== undefined) edits.push({ ...part, text: part.text });
  }
  return edits;
}
