import { uniqueBy } from '../support/collections.ts';
import { compareText } from '../support/text.ts';
import { findCycles } from './cycles.ts';
import type { ModuleGraph } from './graph.ts';
import { type GraphView, type ViewEdge, type ViewOptions, viewGraph } from './view.ts';

/** The imports and cycles that one graph has and the other lacks. `renames` gives the former path of a file. */
export function graphChanges(
  before: ModuleGraph,
  after: ModuleGraph,
  renames: ReadonlyMap<string, string>,
  options: ViewOptions,
): GraphView {
  const [old, now] = [viewGraph(before, options), viewGraph(after, options)];
  const formerly = (path: string): string => renames.get(path) ?? path;
  const keyOf = (paths: readonly string[]): string => paths.join('\0');
  const oldEdges = new Map(old.edges.map((edge) => [keyOf([edge.from, edge.to]), edge]));
  const keptEdges = new Set(now.edges.map(({ from, to }) => keyOf([from, to].map(formerly))));
  const edges = [
    ...now.edges.flatMap((edge): ViewEdge[] => {
      const earlier = oldEdges.get(keyOf([edge.from, edge.to].map(formerly)));
      return earlier ? (edge.cycle && !earlier.cycle ? [edge] : []) : [{ ...edge, change: 'added' }];
    }),
    ...[...oldEdges].flatMap(([key, edge]): ViewEdge[] =>
      keptEdges.has(key) ? [] : [{ ...edge, cycle: false, change: 'removed' }],
    ),
  ];
  const [oldCycles, newCycles] = [before, after].map((graph) => findCycles(graph).map(({ members }) => members)) as [
    string[][],
    string[][],
  ];
  // A tangle that has only shrunk is no new one, and one that has only grown is not gone.
  const isIn = (group: readonly string[], groups: readonly string[][]): boolean =>
    groups.some((other) => group.every((file) => other.includes(file)));
  const renamed = newCycles.map((group) => group.map(formerly));
  const touched = new Set(edges.flatMap(({ from, to }) => [from, to]));
  return {
    nodes: uniqueBy([...now.nodes, ...old.nodes], ({ id }) => id)
      .filter(({ id }) => touched.has(id))
      .sort((a, b) => compareText(a.id, b.id)),
    edges: edges.sort((a, b) => compareText(a.from, b.from) || compareText(a.to, b.to)),
    cycles: [
      ...newCycles
        .filter((group) => !isIn(group.map(formerly), oldCycles))
        .map((files) => ({ files, change: 'added' as const })),
      ...oldCycles
        .filter((group) => !renamed.some((other) => other.some((file) => group.includes(file))))
        .map((files) => ({ files, change: 'removed' as const })),
    ],
  };
}
