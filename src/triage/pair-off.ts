import { groupBy } from '../support/collections.ts';

/** A key for each side. An item without a key sits the round out. */
export type Round<A, B> = [(a: A) => string | undefined, (b: B) => string | undefined];

/** Pairs items of two lists one to one, by equal keys. Each round takes what the stricter rounds before it left. */
export function pairOff<A, B>(as: readonly A[], bs: readonly B[], rounds: readonly Round<A, B>[]): Map<A, B> {
  const pairs = new Map<A, B>();
  const [open, free] = [new Set(as), new Set(bs.toReversed())];
  for (const [keyOfA, keyOfB] of rounds) {
    if (open.size === 0 || free.size === 0) break;
    const candidates = groupBy(free, keyOfB);
    candidates.delete(undefined);
    for (const a of open) {
      const b = candidates.get(keyOfA(a))?.pop();
      if (b === undefined) continue;
      pairs.set(a, b);
      open.delete(a);
      free.delete(b);
    }
  }
  return pairs;
}
