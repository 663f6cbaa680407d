import { outermostFirst } from '../model/span.ts';
import { ensure } from '../support/collections.ts';
import { LeftOut } from '../syntax/left-out.ts';
import { meaningOf } from '../syntax/meaning.ts';
import { descendants, type Node, smallestAround } from '../syntax/node.ts';
import { nodesAt } from '../syntax/scopes.ts';
import { hasKind } from '../syntax/syntax.ts';
import type { Tree } from '../syntax/tree.ts';
import type { Match } from './capture.ts';
import type { CompiledPattern, CompiledReading } from './compile.ts';
import { isPrivate } from './holes.ts';
import { Matcher } from './matcher.ts';
import { meets, sightingsOf } from './prefilter.ts';

/** After this many nodes that an excerpt could not settle, the rest wait for the larger one. */
const MOST_GATHERED = 200;

/**
 * Gives `take` each way in which the pattern matches. Once it returns true, the other ways at that node are left out.
 * With `only`, no other nodes are tried.
 */
export function eachMatch(
  pattern: CompiledPattern,
  tree: Tree,
  take: (match: Match) => boolean,
  only?: readonly Node[],
): void {
  const matcher = new Matcher(pattern, tree);
  const settled = new Set<Node>();
  // All that an excerpt lacks is gathered first, so that one larger excerpt will do.
  const missing: number[][] = [];
  const allLeftOut = (): LeftOut => new LeftOut([...new Set(missing.flat())]);
  for (const reading of pattern.readings) {
    for (const node of only ?? (tree.isExhaustive ? descendants(tree.root) : candidatesFor(reading, tree))) {
      try {
        if (!settled.has(node) && matcher.matchesAt(reading, node, take)) settled.add(node);
      } catch (error) {
        if (!(error instanceof LeftOut)) throw error;
        missing.push(error.offsets);
        if (missing.length === MOST_GATHERED) throw allLeftOut();
      }
    }
  }
  if (missing.length > 0) throw allLeftOut();
}

/** The nodes at which a match may start: those around the reading's anchor, or else those of its kinds. */
function candidatesFor({ needs, kinds }: CompiledReading, tree: Tree): Iterable<Node> {
  const { root } = tree;
  const { anchor } = needs;
  if (!meets(needs, root.source)) return [];
  if (!anchor) return kinds ? tree.nodesOf(kinds) : descendants(root);
  const { offsets, isRenameable } = sightingsOf(anchor, root.source);
  const own = offsets.filter((start) => start >= root.start && start < root.end);
  const renamed = isRenameable ? [...(meaningOf(tree)?.aliases.localNamesFor(anchor.text) ?? [])].slice(1) : [];
  const found = new Set<Node>();
  const inners = [
    ...own.map((start) => smallestAround(root, { start, end: start + anchor.text.length })),
    ...renamed.flatMap((name) => nodesAt(root, name)),
  ];
  for (const inner of inners)
    for (let node: Node | undefined = inner; node && !found.has(node); node = node.parent) found.add(node);
  return found;
}

/** Every match, in the order of the file: at each node, one for each way in which the named variables can be bound. */
export function allMatches(pattern: CompiledPattern, tree: Tree): Match[] {
  const named = pattern.holes.filter(({ name }) => !isPrivate(name));
  const hasOneEnd = pattern.readings.every(({ shape }) => !hasKind(shape, 'sequence'));
  const found = new Map<string, Match>();
  eachMatch(pattern, tree, (match) => {
    const places = named.map(({ name }) => match.captures.get(name)).map((each) => `${each?.start}-${each?.end}`);
    ensure(found, `${match.start}-${match.reach} ${places}`, () => match);
    return named.length === 0 && hasOneEnd;
  });
  return [...found.values()].sort(outermostFirst);
}
