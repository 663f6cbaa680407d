import type { Capture, Captures } from '../patterns/capture.ts';
import type { Piece } from './layout.ts';

// Brackets and commas that a template does not show, because they depend on what was captured.

const mark = (text: string, gap = ''): Piece => ({ gap, text });

/** In `sum(x for x in y)` the generator shares the call's parentheses. Unless it is alone in brackets, it needs its own. */
export function withWholeGenerators(pieces: readonly Piece[], captures: Captures): Piece[] {
  return pieces.flatMap((piece, at) => {
    const nodes = captures.get(piece.name ?? '')?.nodes?.() ?? [];
    const isBare =
      nodes.length > 1 && nodes[0]?.parent?.kind === 'generator_expression' && nodes[0].previous?.kind === '(';
    if (
      !isBare ||
      nodes.at(-1)?.next?.kind !== ')' ||
      /^(?:\(\)|\[\]|\{\})$/.test(`${pieces[at - 1]?.text}${pieces[at + 1]?.text}`)
    )
      return piece;
    return [mark('(', piece.gap), { ...piece, gap: '', keepsGap: false }, mark(')')];
  });
}

function isFromCollection(capture: Capture | undefined): boolean {
  return /^(?:tuple|list|set|array)(?:_expression|_pattern|_type)?$/.test(capture?.nodes?.()[0]?.parent?.kind ?? '');
}

/** Puts a comma into each tuple of the template that is left with one item, and would so become that item. */
export function withTuplesKept(template: readonly Piece[], kept: readonly Piece[], captures: Captures): Piece[] {
  const [before, after] = [groupsIn(template), groupsIn(kept)];
  const result = [...kept];
  for (const [index, { open, close, outer }] of [...after.entries()].sort(([, a], [, b]) => b.close - a.close)) {
    const previous = kept[open - 1];
    const isCall =
      previous !== undefined &&
      kept[open]?.gap === '' &&
      (previous.name !== undefined || /[\w)\]>!]$/.test(previous.text));
    const hasComma = ({ text, name }: Piece): boolean =>
      name
        ? (captures
            .get(name)
            ?.nodes?.()
            .some(({ kind }) => kind === ',') ?? false)
        : text === ',';
    const wasTuple = before[index]?.outer.some(({ text, name }) =>
      name ? isFromCollection(captures.get(name)) : text === ',',
    );
    if (wasTuple && !isCall && outer.some(({ text }) => text !== '') && !outer.some(hasComma))
      result.splice(close, 0, mark(','));
  }
  return result;
}

/** Each pair of parentheses, with the pieces that stand in no further brackets within it. */
function groupsIn(pieces: readonly Piece[]): { open: number; close: number; outer: Piece[] }[] {
  const groups: ReturnType<typeof groupsIn> = [];
  const open: { at: number; outer: Piece[] }[] = [];
  for (const [at, piece] of pieces.entries()) {
    const inner = !piece.name && /^[)\]}]$/.test(piece.text) ? open.pop() : undefined;
    if (inner && piece.text === ')') groups.push({ open: inner.at, close: at, outer: inner.outer });
    open.at(-1)?.outer.push(piece);
    if (!piece.name && /^[([{]$/.test(piece.text)) open.push({ at, outer: [] });
  }
  return groups;
}
