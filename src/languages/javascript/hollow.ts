import { contains, type Edit, outermostFirst, type Span } from '../../model/span.ts';
import { lastAtOrBefore } from '../../support/collections.ts';
import { outline } from './braces.ts';

/**
 * The innermost block around each anchor stays as it is. Of the rest, blocks that hold no anchor are emptied and
 * comments go. An anchor in a comment does not count, so if there is no other, everything goes.
 */
export function hollow(text: string, anchors: readonly number[], grammar: string): Edit[] | undefined {
  const found = outline(text, grammar !== 'TypeScript');
  if (!found) return undefined;
  const { blocks, comments } = found;
  const startOf = ({ start }: Span): number => start;
  const kept = new Set<number>();
  const onTheWay = new Set<number>();
  for (const anchor of anchors) {
    if (anchor < (comments[lastAtOrBefore(comments, anchor, startOf)]?.end ?? 0)) continue;
    let index = lastAtOrBefore(blocks, anchor, startOf);
    while (index >= 0 && (blocks[index] as Span).end <= anchor) index = blocks[index]?.parent ?? -1;
    if (index < 0) return undefined;
    kept.add(index);
    for (let outer = index; outer >= 0 && !onTheWay.has(outer); outer = blocks[outer]?.parent ?? -1)
      onTheWay.add(outer);
  }
  if (kept.size === 0) return [{ start: 0, end: text.length, text: '' }];

  const parts: (Span & { text?: string })[] = [
    ...blocks.flatMap(({ start, end, parent }, index) => {
      if (kept.has(index)) return [{ start, end }];
      return onTheWay.has(index) || (parent >= 0 && !onTheWay.has(parent)) ? [] : [{ start, end, text: '{}' }];
    }),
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
