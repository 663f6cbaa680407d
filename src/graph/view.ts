import { isWritten } from '../modules/facts.ts';
import { ensure, groupBy } from '../support/collections.ts';
import { isWithin } from '../support/files.ts';
import { folderOf } from '../support/paths.ts';
import { compareText } from '../support/text.ts';
import { distancesFrom } from './algorithms.ts';
import { findCycles, loadsAtOnce } from './cycles.ts';
import type { ModuleGraph } from './graph.ts';

export interface ViewOptions {
  /** A file or a folder. Only what it imports and what imports it is shown. */
  focus?: string;
  /** `down` is what the focus imports, `up` what imports it. Both by default. */
  direction?: 'up' | 'down';
  /** The most imports between the focus and a file. Without a focus, it counts from the files that nothing imports. */
  depth?: number;
  by?: 'file' | 'directory';
}

interface ViewNode {
  /** A path. The root folder is `.`. */
  id: string;
  /** The number of files that it stands for. */
  files: number;
  /** One of them is in a cycle that `circular_dependency` reports. */
  cycle: boolean;
}

export interface ViewEdge {
  from: string;
  to: string;
  /** The strongest of the imports that it stands for. */
  kind: 'load' | 'lazy' | 'type';
  /** The number of pairs of files that it stands for. */
  count: number;
  cycle: boolean;
  /** In a comparison. An edge without it is shown for being part of a new cycle. */
  change?: 'added' | 'removed';
}

export interface GraphView {
  nodes: ViewNode[];
  edges: ViewEdge[];
  /** In a comparison: the groups of files that have come to import each other, or no longer do. */
  cycles?: { files: string[]; change: 'added' | 'removed' }[];
}

const KINDS: readonly ViewEdge['kind'][] = ['load', 'lazy', 'type'];

/** The project's own modules and the imports between them, sorted by path. */
export function viewGraph(graph: ModuleGraph, options: ViewOptions = {}): GraphView {
  const groups = new Map(findCycles(graph).flatMap(({ members }) => members.map((path) => [path, members] as const)));
  const all = fileEdges(graph, groups);
  const parsed = [...graph.modules.values()].filter(({ facts }) => facts).map(({ path }) => path);
  const files = narrow([...new Set([...parsed, ...all.map(({ to }) => to)])], all, options);
  const edges = all.filter(({ from, to }) => files.has(from) && files.has(to));
  const byDirectory = options.by === 'directory';
  const idOf = (path: string): string => (byDirectory ? folderOf(path) || '.' : path);
  const nodes = [...groupBy(files, idOf)].map(([id, paths]) => ({
    id,
    files: paths.length,
    cycle: paths.some((path) => groups.has(path)),
  }));
  const lifted = edges.map((edge) => ({ ...edge, from: idOf(edge.from), to: idOf(edge.to) }));
  return {
    nodes: nodes.sort((a, b) => compareText(a.id, b.id)),
    edges: merge(byDirectory ? lifted.filter(({ from, to }) => from !== to) : edges).sort(
      (a, b) => compareText(a.from, b.from) || compareText(a.to, b.to),
    ),
  };
}

function fileEdges(graph: ModuleGraph, groups: ReadonlyMap<string, unknown>): ViewEdge[] {
  const edges = [...graph.modules.values()].flatMap(({ path: from, links }) =>
    links
      .filter(({ fact }) => isWritten(fact))
      .flatMap((link) => {
        const kind = link.fact.kind === 'lazy' ? 'lazy' : loadsAtOnce(graph, link) ? 'load' : 'type';
        const inCycle = (to: string): boolean =>
          kind === 'load' && groups.has(from) && groups.get(from) === groups.get(to);
        return link.targets
          .filter((to) => graph.modules.has(to))
          .map((to): ViewEdge => ({ from, to, kind, count: 1, cycle: inCycle(to) }));
      }),
  );
  return merge(edges).map((edge) => ({ ...edge, count: 1 }));
}

function merge(edges: readonly ViewEdge[]): ViewEdge[] {
  const merged = new Map<string, ViewEdge>();
  for (const edge of edges) {
    const sum = ensure(merged, `${edge.from}\0${edge.to}`, () => ({ ...edge, count: 0 }));
    sum.count += edge.count;
    sum.cycle ||= edge.cycle;
    if (KINDS.indexOf(edge.kind) < KINDS.indexOf(sum.kind)) sum.kind = edge.kind;
  }
  return [...merged.values()];
}

function narrow(files: string[], edges: readonly ViewEdge[], { focus, direction, depth }: ViewOptions): Set<string> {
  if (focus === undefined && depth === undefined) return new Set(files);
  const outgoing = groupBy(edges, ({ from }) => from);
  const incoming = groupBy(edges, ({ to }) => to);
  const starts = files.filter((path) => (focus === undefined ? !incoming.has(path) : isWithin(focus, path)));
  const down = distancesFrom(
    starts,
    (path) => outgoing.get(path)?.map(({ to }) => to) ?? [],
    direction === 'up' ? 0 : depth,
  );
  const up = distancesFrom(
    starts,
    (path) => incoming.get(path)?.map(({ from }) => from) ?? [],
    direction === 'down' ? 0 : depth,
  );
  return new Set([...down.keys(), ...up.keys()]);
}
