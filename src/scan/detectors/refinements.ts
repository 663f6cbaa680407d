import { contains, outermostFirst, sameSpan } from '../../model/span.ts';
import { allMatches } from '../../patterns/candidates.ts';
import type { Captures, Match } from '../../patterns/capture.ts';
import type { CompiledPattern } from '../../patterns/compile.ts';
import { agree } from '../../patterns/same-code.ts';
import { modelOf } from '../../semantic/model.ts';
import { groupBy, lastAtOrBefore, lazy } from '../../support/collections.ts';
import { tick } from '../../support/time-limit.ts';
import type { Node } from '../../syntax/node.ts';
import type { Tree } from '../../syntax/tree.ts';

export const REFINEMENTS = ['not', 'inside', 'not_inside', 'has', 'not_has'] as const;

export type Refinements = Record<(typeof REFINEMENTS)[number], CompiledPattern[]>;

/** For a match, the captures that it has in each way of meeting the refinements. */
export function refiner(refinements: Refinements, tree: Tree): (match: Match) => Iterable<Captures> {
  const all = (patterns: CompiledPattern[]): Match[] =>
    patterns.flatMap((each) => allMatches(each, tree)).sort(outermostFirst);
  const same = lazy(() => groupBy(all(refinements.not), ({ start }) => start));
  const [inside, notInside] = [refinements.inside, refinements.not_inside].map((each) =>
    enclosers(() => all(each)),
  ) as [Relation, Relation];
  const [has, notHas] = [refinements.has, refinements.not_has].map((each) => contents(() => all(each))) as [
    Relation,
    Relation,
  ];
  const model = modelOf(tree);
  function* joined(others: Iterable<Match>, captures: Captures): Generator<Captures> {
    for (const other of others) {
      tick();
      if (agree(other.captures, captures, model)) yield new Map([...other.captures, ...captures]);
    }
  }
  return function* (match) {
    // One unit of slack is a semicolon.
    const twins =
      same()
        .get(match.start)
        ?.filter(({ end }) => Math.abs(end - match.end) <= 1) ?? [];
    for (const outer of refinements.inside.length > 0 ? joined(inside(match), match.captures) : [match.captures]) {
      for (const captures of refinements.has.length > 0 ? joined(has(match), outer) : [outer]) {
        const isRuledOut = (others: Iterable<Match>, by: Captures): boolean => !joined(others, by).next().done;
        if (isRuledOut(twins, match.captures) || isRuledOut(notInside(match), match.captures)) return;
        if (!isRuledOut(notHas(match), captures)) yield captures;
      }
    }
  };
}

type Relation = (match: Match) => Iterable<Match>;

/** The matches around one, innermost first. Only its ancestors are asked, however many matches the file has. */
function enclosers(find: () => Match[]): Relation {
  const byNode = lazy(() => groupBy(find(), ({ node, reach }) => (reach > node.end ? node.parent : node)));
  return function* (match) {
    for (let node: Node | undefined = byNode().size > 0 ? match.node : undefined; node; node = node.parent) {
      const group = byNode().get(node) ?? [];
      for (let at = lastAtOrBefore(group, match.start, ({ start }) => start); at >= 0; at--) {
        const outer = group[at] as Match;
        if (match.end <= outer.reach && !sameSpan({ start: outer.start, end: outer.reach }, match)) yield outer;
      }
    }
  };
}

function contents(find: () => Match[]): Relation {
  const sorted = lazy(find);
  return function* (match) {
    for (let at = lastAtOrBefore(sorted(), match.start - 1, ({ start }) => start) + 1; ; at++) {
      const inner = sorted()[at];
      if (!inner || inner.start >= match.end) return;
      if (contains(match, inner) && !sameSpan(match, inner)) yield inner;
    }
  };
}
