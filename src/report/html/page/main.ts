import type { PageData } from '../data.ts';
import { drawControls } from './controls.ts';
import { byId, fill } from './dom.ts';
import { type ChangeFilter, NO_FILTER, selector } from './filter.ts';
import { drawList, revealList } from './list.ts';
import { drawModules } from './modules.ts';
import { drawRankings } from './rankings.ts';
import { drawSummary } from './summary.ts';
import { drawTreemap } from './treemap.ts';

const data: PageData = JSON.parse(byId('data').textContent);
const select = selector(data);
let filter = NO_FILTER;

const change: ChangeFilter = (part) => {
  filter = { ...filter, ...part };
  const findings = select(filter);
  showFilter(filter);
  showFindings(findings);
  drawRankings(findings, jump);
};

/** For a choice that is made away from the list. */
const jump: ChangeFilter = (part) => {
  change(part);
  revealList();
};

function setTheme(isDark: boolean): void {
  document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
  fill(byId('theme'), isDark ? 'Light theme' : 'Dark theme');
}

const showFilter = drawControls(data, change);
const showFindings = drawList(data);
drawSummary(data);
drawTreemap(data, jump);
drawModules(data, jump);
change({});

const system = matchMedia('(prefers-color-scheme: dark)');
setTheme(system.matches);
system.addEventListener('change', () => setTheme(system.matches));
byId('theme').addEventListener('click', () => setTheme(document.documentElement.dataset.theme !== 'dark'));

byId('plain').remove();
byId('app').hidden = false;
