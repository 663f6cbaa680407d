import { SEVERITIES, type Severity } from '../../../model/severity.ts';
import { groupBy } from '../../../support/collections.ts';
import type { PageData, PageFinding } from '../data.ts';
import { button, byId, figure, fill, html } from './dom.ts';
import { type ChangeFilter, type Filter, isFiltering, NO_FILTER } from './filter.ts';

const WORDS: Record<Severity, string> = { P0: 'critical', P1: 'error', P2: 'warning', P3: 'info' };
const MOST_FOLDERS = 1000;

/** Sets up the controls of the filter. Returns what makes them show one. */
export function drawControls({ summary, findings }: PageData, change: ChangeFilter): (filter: Filter) => void {
  let chosen: readonly Severity[] = [];
  const toggles = SEVERITIES.map((severity) => {
    const toggle = (): void =>
      change({ severities: SEVERITIES.filter((each) => chosen.includes(each) !== (each === severity)) });
    const element = button(
      { class: `card ${summary[severity] > 0 ? severity : 'none'}` },
      toggle,
      html('strong', {}, figure(summary[severity])),
      html('span', {}, ` ${severity} ${WORDS[severity]}`),
    );
    return { severity, element };
  });
  fill(byId('severities'), ...toggles.map(({ element }) => element));

  const query = byId<HTMLInputElement>('query');
  const rules = [...groupBy(findings, ({ id }) => id)].map(([id, { length }]): [string, number] => [id, length]);
  const rule = choices('rule', 'All rules', rules);
  const folder = choices('folder', 'All folders', folderCounts(findings));
  // A path that was chosen elsewhere on the page need not be in the list.
  const other = html('option', {});
  query.addEventListener('input', () => change({ query: query.value }));
  rule.addEventListener('change', () => change({ rule: rule.value }));
  folder.addEventListener('change', () => change({ path: folder.value }));
  byId('clear').addEventListener('click', () => {
    change(NO_FILTER);
    query.focus();
  });
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === query || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    query.select();
    query.focus();
  });
  for (const id of ['filters', 'status']) byId(id).hidden = findings.length === 0;

  return (filter) => {
    chosen = filter.severities;
    for (const { severity, element } of toggles) element.setAttribute('aria-pressed', `${chosen.includes(severity)}`);
    if (query.value !== filter.query) query.value = filter.query;
    rule.value = filter.rule;
    other.remove();
    if (![...folder.options].some(({ value }) => value === filter.path)) {
      other.setAttribute('value', filter.path);
      folder.append(fill(other, filter.path));
    }
    folder.value = filter.path;
    byId('clear').hidden = !isFiltering(filter);
  };
}

function choices(id: string, all: string, counts: [string, number][]): HTMLSelectElement {
  const options = counts
    .sort(([a], [b]) => a.localeCompare(b, 'en'))
    .map(([value, count]) => html('option', { value }, `${value} (${figure(count)})`));
  return fill(byId<HTMLSelectElement>(id), html('option', { value: '' }, all), ...options);
}

function folderCounts(findings: readonly PageFinding[]): [string, number][] {
  const counts = new Map<string, number>();
  for (const [file, { length }] of groupBy(findings, (finding) => finding.file)) {
    for (const { index } of file.matchAll(/\//g)) {
      const folder = file.slice(0, index);
      counts.set(folder, (counts.get(folder) ?? 0) + length);
    }
  }
  return [...counts].sort((a, b) => b[1] - a[1]).slice(0, MOST_FOLDERS);
}
