import type { GraphView, ViewEdge } from '../../graph/view.ts';
import { groupBy } from '../../support/collections.ts';
import { foldersAbove } from '../../support/paths.ts';

const MOST_FOLDERS = 24;

/**
 * Keeps the largest folders of a view by directory, and counts each other folder with its nearest ancestor among them.
 * Ids are paths, and the root is the empty string.
 */
export function mergeFolders({ nodes, edges }: GraphView): GraphView {
  const shown = largestFolders(nodes);
  const groupOf = (id: string): string => lineage(id).find((folder) => shown.has(folder)) ?? '';
  const between = edges
    .map((edge) => ({ ...edge, from: groupOf(edge.from), to: groupOf(edge.to) }))
    .filter(({ from, to }) => from !== to);
  return {
    nodes: [...groupBy(nodes, ({ id }) => groupOf(id))].map(([id, members]) => ({
      id,
      files: members.reduce((total, { files }) => total + files, 0),
      cycle: members.some(({ cycle }) => cycle),
    })),
    edges: [...groupBy(between, ({ from, to }) => `${from}\0${to}`).values()].map((same) => same.reduce(sum)),
  };
}

function largestFolders(nodes: GraphView['nodes']): Set<string> {
  const sizes = new Map<string, number>();
  for (const { id, files } of nodes) {
    for (const folder of lineage(id)) sizes.set(folder, (sizes.get(folder) ?? 0) + files);
  }
  // For each folder taken, the files that no folder taken below it has claimed. One with none left needs no box.
  const left = new Map<string, number>();
  for (const [folder, size] of [...sizes].sort(([a, m], [b, n]) => n - m || a.length - b.length)) {
    const holder = foldersAbove(folder).find((above) => left.has(above));
    const rest = holder === undefined ? 0 : (left.get(holder) ?? 0) - size;
    if (rest > 0 && left.size >= MOST_FOLDERS) break;
    if (holder !== undefined) left.set(holder, rest);
    if (holder !== undefined && rest === 0) left.delete(holder);
    left.set(folder, size);
  }
  return new Set(left.keys());
}

/** A node's folder and those that hold it, nearest first. */
function lineage(id: string): string[] {
  return id === '.' ? [''] : [id, ...foldersAbove(id)];
}

function sum(a: ViewEdge, b: ViewEdge): ViewEdge {
  return { ...a, count: a.count + b.count, cycle: a.cycle || b.cycle, kind: b.kind === 'load' ? b.kind : a.kind };
}
