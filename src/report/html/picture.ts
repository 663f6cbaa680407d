import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from '@dagrejs/dagre';
import type { ModuleGraph } from '../../graph/graph.ts';
import { type ViewEdge, viewGraph } from '../../graph/view.ts';
import { groupBy } from '../../support/collections.ts';
import { nameOf } from '../../support/paths.ts';
import { shorten } from '../../support/text.ts';
import type { Arrow, Box, Picture } from './data.ts';
import { mergeFolders } from './folders.ts';

/** More than this is a tangle to the eye, and slow to lay out. */
const MOST_ARROWS = 48;
const LONGEST_LABEL = 20;
/** In pixels, for the page's 13px monospace font. */
const CHARACTER_WIDTH = 8;
const BOX = { height: 46, padding: 16, leastWidth: 124 };
const MARGIN = 16;
const SPACING = { nodesep: 12, edgesep: 8, ranksep: 56, marginx: MARGIN, marginy: MARGIN };

export function pictureOf(graph: ModuleGraph): Picture {
  const { nodes, edges } = mergeFolders(viewGraph(graph, { by: 'directory' }));
  const drawn = strongest(edges);
  // Dagre keeps ids as keys of plain objects, where a folder named `constructor` would do harm.
  const indexOf = (folder: string): number => nodes.findIndex(({ id }) => id === folder);
  const sheet = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  sheet.setGraph({ rankdir: 'LR', acyclicer: 'greedy', ...SPACING });
  // With boxes of one width, the gaps between the columns are free for the arrows to bend in.
  const width = Math.max(BOX.leastWidth, ...nodes.map(({ id }) => labelOf(id).length * CHARACTER_WIDTH + BOX.padding));
  for (const index of nodes.keys()) sheet.setNode(`${index}`, { width, height: BOX.height });
  for (const { from, to, count } of drawn) {
    sheet.setEdge(`${indexOf(from)}`, `${indexOf(to)}`, { weight: Math.ceil(Math.log2(count + 1)) });
  }
  if (nodes.length > 0) layout(sheet);

  const boxes = nodes.map(({ id, files, cycle }, index): Box => {
    const { x = 0, y = 0, height } = sheet.node(`${index}`);
    const corner = { x: Math.round(x - width / 2), y: Math.round(y - height / 2) };
    return { folder: id, label: labelOf(id), files, cycle, ...corner, width, height };
  });
  const arrows = drawn.map(({ count, cycle, kind, ...ends }): Arrow => {
    const [from, to] = [indexOf(ends.from), indexOf(ends.to)];
    const points = route(boxes[from] as Box, sheet.edge(`${from}`, `${to}`).points ?? [], boxes[to] as Box);
    return { from, to, imports: count, cycle, isDeferred: kind !== 'load', points };
  });
  return { ...frameAround(boxes, arrows), boxes, arrows, omitted: edges.length - drawn.length };
}

/** The size that dagre gives leaves out the arrows that pass above or below all boxes. */
function frameAround(boxes: readonly Box[], arrows: readonly Arrow[]): Pick<Picture, 'top' | 'width' | 'height'> {
  const ys = [
    ...boxes.flatMap(({ y, height }) => [y, y + height]),
    ...arrows.flatMap(({ points }) => points.map(([, y]) => y)),
  ];
  const top = Math.min(MARGIN, ...ys) - MARGIN;
  const right = Math.max(0, ...boxes.map(({ x, width }) => x + width));
  return { top, width: right + MARGIN, height: Math.max(0, ...ys) + MARGIN - top };
}

/** From the side of one box to the side of the other, straight through the columns between them. */
function route(from: Box, points: readonly Point[], to: Box): Arrow['points'] {
  const direction = Math.sign(to.x - from.x);
  const half = (direction * from.width) / 2;
  // Arrows that go back keep below the middle, apart from those that go forward.
  const side = ({ x, y, width, height }: Box, by: number): [number, number] => [
    x + width / 2 + by,
    y + height / 2 + (direction < 0 ? height / 4 : 0),
  ];
  // Between its two ends, dagre gives a point in each gap and one in each column, in turn.
  const columns = points.slice(1, -1).filter((_, index) => index % 2 === 1);
  const crossings = columns.flatMap(({ x, y }) => [x - half, x + half].map((at): [number, number] => [at, y]));
  return [side(from, half), ...crossings, side(to, -half)];
}

/** Each folder's main arrow, so that none floats free; then those in cycles; then the others by weight. */
function strongest(edges: readonly ViewEdge[]): ViewEdge[] {
  const byWeight = edges.toSorted((a, b) => b.count - a.count);
  const ends = byWeight.flatMap((edge) => [edge.from, edge.to].map((folder) => ({ folder, edge })));
  const mains = [...groupBy(ends, ({ folder }) => folder).values()].flatMap(([first]) => first?.edge ?? []);
  return [...new Set([...mains, ...byWeight.filter(({ cycle }) => cycle), ...byWeight])].slice(0, MOST_ARROWS);
}

/** A long path loses its first folders. */
function labelOf(folder: string): string {
  if (folder.length <= LONGEST_LABEL) return folder || '(root)';
  const slash = folder.indexOf('/', folder.length - LONGEST_LABEL + 1);
  return slash < 0 ? shorten(nameOf(folder), LONGEST_LABEL) : `…${folder.slice(slash)}`;
}
