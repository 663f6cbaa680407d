import { contains, type Span, sameSpan } from '../../model/span.ts';
import type { Capture } from '../../patterns/capture.ts';
import { isPrivate } from '../../patterns/holes.ts';
import { agree } from '../../patterns/same-code.ts';
import type { SemanticModel } from '../../semantic/model.ts';
import { lastAtOrBefore, uniqueBy } from '../../support/collections.ts';
import { spanIndex } from '../../support/span-index.ts';
import { tick } from '../../support/time-limit.ts';
import type { Found } from '../detectors/detector.ts';

/** What a part of a formula finds. */
export interface Range extends Found {
  sort: 'code' | 'inside' | 'text';
}

/** The ranges of either list that lie within one of the other, with the variables of both. */
export function intersect(a: readonly Range[], b: readonly Range[], model: SemanticModel | undefined): Range[] {
  const within = (inners: readonly Range[], outers: readonly Range[]): Range[] => {
    const around = spanIndex(outers);
    return inners.flatMap((inner) =>
      around(inner)
        .filter((outer) => (inner.sort !== 'inside' || outer.sort === 'inside') && agreeOn(inner, outer, model))
        .map((outer) => ({ ...inner, captures: new Map([...named(outer), ...inner.captures]) })),
    );
  };
  return distinct([...within(a, b), ...within(b, a)]);
}

/** Code is ruled out by the same range, by an `inside` around it, and by text that it holds or lies in. */
export function subtract(kept: readonly Range[], others: readonly Range[], model: SemanticModel | undefined): Range[] {
  const around = spanIndex(others);
  const texts = others.filter(({ sort }) => sort === 'text').sort((a, b) => a.start - b.start);
  return kept.filter((range) => {
    const isSame = (other: Range): boolean =>
      other.sort !== 'code' || sameSpan(withoutSemicolon(other), withoutSemicolon(range));
    const first = lastAtOrBefore(texts, range.start - 1, ({ start }) => start) + 1;
    const held = texts
      .slice(first, lastAtOrBefore(texts, range.end, ({ start }) => start) + 1)
      .filter((text) => contains(range, text));
    return ![...around(withoutSemicolon(range)).filter(isSame), ...held].some((other) => agreeOn(range, other, model));
  });
}

export function distinct(ranges: readonly Range[]): Range[] {
  const keyOf = (range: Range): string =>
    `${range.start}-${range.end} ${range.sort} ${named(range)
      .map(([name, { start, end }]) => `${name}${start}-${end}`)
      .sort()}`;
  return uniqueBy(ranges, keyOf);
}

function named({ captures }: Range): [string, Capture][] {
  return [...captures].filter(([name]) => !isPrivate(name));
}

function agreeOn(a: Range, b: Range, model: SemanticModel | undefined): boolean {
  tick();
  // Numbered groups belong to their own expression.
  return agree(new Map(named(a).filter(([name]) => /\D/.test(name))), b.captures, model);
}

function withoutSemicolon({ start, end, node }: Range): Span {
  return { start, end: node?.source[end - 1] === ';' ? end - 1 : end };
}
