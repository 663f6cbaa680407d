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
