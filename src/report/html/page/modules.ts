import type { Arrow, Box, PageData, Picture } from '../data.ts';
import { byId, counted, fill, html, setAttributes, svg } from './dom.ts';
import { type ChangeFilter, NO_FILTER } from './filter.ts';

/** Below this scale the labels cannot be read, so the picture scrolls instead. */
const LEAST_SCALE = 0.65;

export function drawModules({ picture }: PageData, choose: ChangeFilter): void {
  if (!picture || picture.boxes.length === 0) {
    const why = picture ? 'The project has no modules.' : 'No check in this run needed the module graph.';
    fill(byId('legend'), why);
    byId('sheet').hidden = true;
    return;
  }
  const { top, width, height, boxes } = picture;
  const sheet = setAttributes(byId<SVGSVGElement>('picture'), { viewBox: `0 ${top} ${width} ${height}` });
  Object.assign(sheet.style, { maxWidth: `${width}px`, minWidth: `${width * LEAST_SCALE}px` });
  const arrows = picture.arrows.map((arrow) => ({ ...arrow, element: arrowShape(arrow, boxes) }));
  const shapes = boxes.map((box) => boxShape(box, () => choose({ ...NO_FILTER, path: box.folder })));

  const highlight = (index?: number): void => {
    const own = arrows.filter(({ from, to }) => from === index || to === index);
    const near = new Set([index, ...own.flatMap(({ from, to }) => [from, to])]);
    for (const arrow of arrows) arrow.element.classList.toggle('dim', index !== undefined && !own.includes(arrow));
    for (const [at, shape] of shapes.entries()) shape.classList.toggle('dim', index !== undefined && !near.has(at));
  };
  for (const [index, shape] of shapes.entries()) {
    for (const event of ['mouseenter', 'focusin']) shape.addEventListener(event, () => highlight(index));
    for (const event of ['mouseleave', 'focusout']) shape.addEventListener(event, () => highlight());
  }
  sheet.append(...arrows.map(({ element }) => element), ...shapes);
  drawLegend(picture);
}

function drawLegend({ boxes, omitted }: Picture): void {
  const hasCycle = boxes.some(({ cycle }) => cycle);
  fill(
    byId('legend'),
    'An arrow points at what is imported; a dashed one stands for lazy or type-only imports. ',
    hasCycle ? html('strong', {}, 'Red marks import cycles. ') : 'There are no import cycles. ',
    'Choose a folder to see its findings.',
    omitted > 0 && ` Left out: ${counted(omitted, 'lesser arrow')}.`,
  );
}

function boxShape({ folder, label, files, cycle, x, y, width, height }: Box, choose: () => void): SVGElement {
  const detail = `${counted(files, 'file')}${cycle ? ' · cycle' : ''}`;
  const shape = svg(
    'g',
    { class: cycle ? 'box cycle' : 'box', transform: `translate(${x} ${y})`, tabindex: 0, role: 'button' },
    svg('title', {}, `${folder || label}: ${detail}`),
    svg('rect', { width, height, rx: 7 }),
    svg('text', { x: width / 2, y: 20 }, label),
    svg('text', { x: width / 2, y: 36, class: 'detail' }, detail),
  );
  shape.addEventListener('click', choose);
  shape.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    choose();
  });
  return shape;
}

function arrowShape({ from, to, imports, cycle, isDeferred, points }: Arrow, boxes: readonly Box[]): Element {
  const classes = ['arrow', cycle && 'cycle', isDeferred && 'deferred'].filter(Boolean).join(' ');
  const thickness = Math.min(3, 1 + Math.log10(imports) * 0.8);
  const title = `${boxes[from]?.label} → ${boxes[to]?.label}: ${counted(imports, 'import')}`;
  return svg('path', { class: classes, d: curve(points), 'stroke-width': thickness }, svg('title', {}, title));
}

/** Passes through each point on the level. */
function curve(points: Arrow['points']): string {
  const steps = points.map(([x, y], index) => {
    const previous = points[index - 1];
    if (!previous) return `M${x} ${y}`;
    const middle = (previous[0] + x) / 2;
    return `C${middle} ${previous[1]} ${middle} ${y} ${x} ${y}`;
  });
  return steps.join('');
}
