import { outermostFirst } from '../model/span.ts';
import { modelOf } from '../semantic/model.ts';
import { ensure } from '../support/collections.ts';
import { descendants, type Node } from '../syntax/node.ts';
import { hasKind } from '../syntax/syntax.ts';
import { occurrencesOf } from '../syntax/tokens.ts';
import type { Tree } from '../syntax/tree.ts';
import { wordingOf } from '../syntax/words.ts';
import type { Match } from './capture.ts';
import type { CompiledPattern, CompiledReading } from './compile.ts';
import { isPrivate } from './holes.ts';
import { Matcher } from './matcher.ts';
import { meets } from './prefilter.ts';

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
  for (const reading of pattern.readings) {
    for (const node of only ?? (tree.isExhaustive ? descendants(tree.root) : candidatesFor(reading, tree)))
      if (!settled.has(node) && matcher.matchesAt(reading, node, take)) settled.add(node);
  }
}

/** The nodes at which a match may start: those around the reading's anchor, or else those of its kinds. */
function candidatesFor({ needs, kinds }: CompiledReading, tree: Tree): Iterable<Node> {
  const { root } = tree;
  const { anchor } = needs;
  if (
    !meets(
      needs,
      ensure(wordings, tree, () => wordingOf(root.source, tree.package?.join('.'))),
    )
  )
    return [];
  if (anchor === undefined) return [...descendants(root)].filter(({ kind }) => kinds?.includes(kind) ?? true);
  const known = ensure(surroundings, tree, () => new Map());
  return ensure(known, anchor, () => nodesAround(anchor, tree));
}

const wordings = new WeakMap<Tree, string>();
/** Many patterns have the same anchor. */
const surroundings = new WeakMap<Tree, Map<string, Set<Node>>>();

function nodesAround(anchor: string, tree: Tree): Set<Node> {
  const found = new Set<Node>();
  for (const name of modelOf(tree)?.names.localNamesFor(anchor) ?? [anchor]) {
    for (const inner of occurrencesOf(tree.root, name))
      for (let node: Node | undefined = inner; node && !found.has(node); node = node.parent) found.add(node);
  }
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
