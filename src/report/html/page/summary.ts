import type { Notice } from '../../../model/report.ts';
import { SEVERITIES } from '../../../model/severity.ts';
import type { PageData } from '../data.ts';
import { byId, counted, figure, fill, html, svg } from './dom.ts';

const MOST_NOTICES = 500;
/** So few are shown at once; more would push the findings off the screen. */
const FEW_NOTICES = 3;

export function drawSummary({ summary, notices, version }: PageData): void {
  const { score, files, fixable, suppressed, baselined, fixed = 0 } = summary;
  const total = SEVERITIES.reduce((sum, severity) => sum + summary[severity], 0);
  const asides = Object.entries({ fixed, fixable, suppressed, baselined })
    .filter(([, count]) => count > 0)
    .map(([what, count]) => `${figure(count)} ${what}`);
  const headline = `${total === 0 ? 'No findings' : counted(total, 'finding')} in ${counted(files, 'file')}`;
  fill(
    byId('score'),
    dial(score),
    html('p', {}, html('strong', {}, headline), html('span', {}, [`Score ${score}/100`, ...asides].join(' · '))),
  );
  drawNotices(notices);
  fill(byId('footer'), `Made by Forge ${version}`);
}

function dial(score: number): Element {
  const ring = { cx: 36, cy: 36, r: 31, pathLength: 100 };
  return svg(
    'svg',
    { viewBox: '0 0 72 72', class: score >= 90 ? 'good' : score >= 60 ? 'P2' : 'P0', 'aria-hidden': 'true' },
    svg('circle', { ...ring, class: 'track' }),
    svg('circle', { ...ring, 'stroke-dasharray': `${score} 100`, transform: 'rotate(-90 36 36)' }),
    svg('text', { x: 36, y: 44 }, `${score}`),
  );
}

function drawNotices(notices: readonly Notice[]): void {
  const items = notices
    .slice(0, MOST_NOTICES)
    .map(({ file, message }) => html('li', {}, file && html('code', {}, file), ` ${message}`));
  const rest = notices.length - items.length;
  const box = fill(
    byId<HTMLDetailsElement>('notices'),
    html('summary', {}, `${counted(notices.length, 'notice')}: this report may be incomplete`),
    html('ul', {}, ...items, rest > 0 && html('li', {}, `The JSON report lists ${figure(rest)} more.`)),
  );
  box.hidden = notices.length === 0;
  box.open = notices.length <= FEW_NOTICES;
}
