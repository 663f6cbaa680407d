import type { PageData, Tile } from '../data.ts';
import { byId, counted, fill, setAttributes, svg } from './dom.ts';
import type { ChangeFilter } from './filter.ts';

const LETTER_WIDTH = 7;

export function drawTreemap({ treemap }: PageData, choose: ChangeFilter): void {
  for (const id of ['hotspots', 'to-hotspots']) byId(id).hidden = !treemap;
  if (!treemap) return;
  const picture = setAttributes(byId<SVGElement>('treemap'), { viewBox: `0 0 ${treemap.width} ${treemap.height}` });
  fill(picture, ...treemap.tiles.map((tile) => drawTile(tile, choose)));
}

function drawTile({ path, x, y, width, height, file }: Tile, choose: ChangeFilter): SVGElement {
  const room = Math.floor((width - 8) / LETTER_WIDTH);
  const label = (text: string, line: number, kind: string): SVGElement | false =>
    room >= 4 &&
    height >= 16 * line + 2 &&
    svg('text', { x: x + (file ? 5 : 1), y: y + 15 * line - (file ? 0 : 2), class: kind }, text);
  if (!file) {
    const name = path ? `${path}/` : './';
    return svg(
      'g',
      {},
      svg('title', {}, name),
      label(name.length > room ? `…${name.slice(1 - room)}` : name, 1, 'folder'),
    );
  }
  const cut = (text: string): string => (text.length > room ? `${text.slice(0, room - 1)}…` : text);
  const figures = `${counted(file.commits, 'commit')}, ${counted(file.findings, 'finding')}`;
  const tone = file.weight >= 10 ? 'P0' : file.weight >= 5 ? 'P1' : file.weight > 0 ? 'P2' : 'good';
  const tile = svg(
    'g',
    { class: `tile ${tone}`, ...(file.findings > 0 && { role: 'button', tabindex: 0 }) },
    svg('title', {}, `${path}: ${figures}`),
    svg('rect', { x, y, width, height, rx: 3 }),
    label(cut(path.slice(path.lastIndexOf('/') + 1)), 1, 'name'),
    label(cut(counted(file.commits, 'commit')), 2, 'figure'),
    file.findings > 0 && label(cut(counted(file.findings, 'finding')), 3, 'figure'),
  );
  if (file.findings > 0) {
    tile.addEventListener('click', () => choose({ path }));
    tile.addEventListener('keydown', ({ key }) => key === 'Enter' && choose({ path }));
  }
  return tile;
}
