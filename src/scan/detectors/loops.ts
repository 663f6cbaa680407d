import { isMapping } from '../../support/collections.ts';

const SIDEWAYS = ['precedes', 'follows'];
const RELATIONS = [...SIDEWAYS, 'has', 'inside'];

/** How many searches over an open number of nodes an ast-grep rule nests in each other. */
export function loopsIn(rule: unknown, utils: Readonly<Record<string, unknown>> = {}): number {
  const known = new Map<string, number>();
  const ofUtil = (id: string): number => {
    if (known.has(id)) return known.get(id) ?? 0;
    // A util that uses itself finds this entry.
    known.set(id, 1);
    return known.set(id, count(utils[id])).get(id) ?? 0;
  };
  const count = (value: unknown): number => {
    if (typeof value !== 'object' || value === null) return 0;
    const inner = Object.entries(value).map(([key, each]) => {
      if (key === 'matches') return ofUtil(String(each));
      const isOpen = RELATIONS.includes(key) && isMapping(each) && (each.stopBy ?? 'neighbor') !== 'neighbor';
      return count(each) + Number(isOpen);
    });
    return Math.max(0, ...inner);
  };
  return count(rule);
}

const OPPOSITES: Readonly<Record<string, string>> = {
  has: 'inside',
  inside: 'has',
  precedes: 'follows',
  follows: 'precedes',
};

/** A util that leads back to itself both ways along the tree, so that ast-grep would never come to an end. */
export function endlessUtil(utils: Readonly<Record<string, unknown>> = {}): string | undefined {
  return Object.keys(utils).find((id) => {
    const seen = new Set<string>();
    const returns = (value: unknown, ways: ReadonlySet<string>): boolean => {
      if (typeof value !== 'object' || value === null) return false;
      return Object.entries(value).some(([key, each]) => {
        if (key !== 'matches') return returns(each, key in OPPOSITES ? new Set([...ways, key]) : ways);
        if (each === id && [...ways].some((way) => ways.has(OPPOSITES[way] ?? ''))) return true;
        const visit = `${each} ${[...ways].sort()}`;
        return !seen.has(visit) && seen.add(visit) && returns(utils[String(each)], ways);
      });
    };
    return returns(utils[id], new Set());
  });
}
