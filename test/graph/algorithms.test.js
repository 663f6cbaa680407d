import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cyclicGroups, distancesFrom, shortestCycle } from '../../src/graph/algorithms.ts';

const SEEDED = { seed: 1, numRuns: 300 };
const SIZE = 8;
const NODES = [...Array(SIZE).keys()];
const graphs = fc.array(fc.array(fc.nat(SIZE - 1), { maxLength: 3 }), { minLength: SIZE, maxLength: SIZE });

/** The length of the shortest non-empty way between any two nodes, by Floyd and Warshall's method. */
function lengthsIn(graph) {
  const lengths = NODES.map((from) => NODES.map((to) => (graph[from].includes(to) ? 1 : Infinity)));
  for (const via of NODES) {
    for (const row of lengths) for (const to of NODES) row[to] = Math.min(row[to], row[via] + lengths[via][to]);
  }
  return lengths;
}

test('a group holds exactly the nodes that reach each other', () => {
  const property = fc.property(graphs, (graph) => {
    const lengths = lengthsIn(graph);
    const expected = NODES.map((a) => NODES.filter((b) => lengths[a][b] + lengths[b][a] < Infinity).join()).filter(
      Boolean,
    );
    const groups = cyclicGroups(NODES, (node) => graph[node]).map((group) => group.sort().join());
    expect(groups.sort()).toEqual([...new Set(expected)].sort());
  });
  fc.assert(property, SEEDED);
});

test('cycles and distances are the shortest', () => {
  const property = fc.property(graphs, (graph) => {
    const [lengths] = lengthsIn(graph);
    const cycle = shortestCycle(0, (node) => graph[node]);
    expect(cycle.length ? cycle.length - 1 : Infinity).toBe(lengths[0]);
    expect(cycle.slice(1).every((node, index) => graph[cycle[index]].includes(node))).toBe(true);
    const distances = distancesFrom([0], (node) => graph[node]);
    expect(NODES.map((node) => distances.get(node) ?? Infinity)).toEqual([0, ...lengths.slice(1)]);
  });
  fc.assert(property, SEEDED);
});

test('a ring deeper than any call stack', () => {
  const size = 100_000;
  const next = (node) => [(node + 1) % size];
  expect(cyclicGroups([0], next).map((group) => group.length)).toEqual([size]);
  expect(shortestCycle(0, next)).toHaveLength(size + 1);
});
