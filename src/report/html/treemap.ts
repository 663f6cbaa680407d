import { hierarchy, treemap } from 'd3-hierarchy';
import type { Hotspot } from '../../model/insight.ts';
import { groupBy } from '../../support/collections.ts';
import { folderOf } from '../../support/paths.ts';
import type { Tile, Treemap } from './data.ts';

const [WIDTH, HEIGHT, MOST_FILES, TITLE] = [1200, 560, 80, 18];

interface Branch {
  path: string;
  spot?: Hotspot;
  children?: Branch[];
}

/** The hottest files by folder, each as large as its number of commits. */
export function treemapOf(hotspots: readonly Hotspot[]): Treemap | undefined {
  if (hotspots.length === 0) return undefined;
  const folders = [...groupBy(hotspots.slice(0, MOST_FILES), ({ file }) => folderOf(file))];
  const children = folders.map(([path, spots]) => ({
    path,
    children: spots.map((spot) => ({ path: spot.file, spot })),
  }));
  const root = hierarchy<Branch>({ path: '', children })
    .sum(({ spot }) => spot?.commits ?? 0)
    .sort((a, b) => (b.value ?? 0) - (a.value ?? 0));
  const laid = treemap<Branch>()
    .size([WIDTH, HEIGHT])
    .round(true)
    .paddingInner(({ depth }) => (depth === 0 ? 5 : 2))
    .paddingTop(({ depth }) => (depth === 1 ? TITLE : 0))(root);
  const tiles = laid
    .descendants()
    .slice(1)
    .map(
      ({ x0, y0, x1, y1, data: { path, spot } }): Tile => ({
        path,
        x: x0,
        y: y0,
        width: x1 - x0,
        height: y1 - y0,
        file: spot && { commits: spot.commits, findings: spot.findings, weight: spot.heat / spot.commits - 1 },
      }),
    );
  return { width: WIDTH, height: HEIGHT, tiles };
}
