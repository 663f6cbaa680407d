import { SEVERITIES } from '../../../model/severity.ts';
import { groupBy } from '../../../support/collections.ts';
import { WEIGHTS } from '../../../triage/score.ts';
import type { PageFinding } from '../data.ts';
import { button, byId, figure, fill, html } from './dom.ts';
import type { ChangeFilter } from './filter.ts';

const LENGTH = 10;

type Group = [name: string, findings: PageFinding[]];

/** The worst files and the most frequent rules, among the findings that the filter leaves. */
export function drawRankings(findings: readonly PageFinding[], choose: ChangeFilter): void {
  const weight = (group: readonly PageFinding[]): number =>
    group.reduce((sum, { severity }) => sum + WEIGHTS[severity], 0);
  const files = top([...groupBy(findings, ({ file }) => file)], weight);
  const rules = top([...groupBy(findings, ({ id }) => id)], ({ length }) => length);
  drawRanking('worst-files', files, (path) => choose({ path }));
  drawRanking('top-rules', rules, (rule) => choose({ rule }));
}

function top(groups: readonly Group[], measure: (findings: readonly PageFinding[]) => number): Group[] {
  return groups
    .map((group) => ({ group, size: measure(group[1]) }))
    .sort((a, b) => b.size - a.size)
    .slice(0, LENGTH)
    .map(({ group }) => group);
}

function drawRanking(id: string, groups: readonly Group[], choose: (name: string) => void): void {
  const most = Math.max(...groups.map(([, { length }]) => length));
  const items = groups.map(([name, findings]) => {
    const slash = name.lastIndexOf('/') + 1;
    const folders = name.slice(0, slash).split(/(?<=\/)/);
    const breakable = folders.flatMap((folder) => [folder, html('wbr', {})]);
    const label = html('code', {}, html('span', { class: 'folders' }, ...breakable), name.slice(slash));
    const count = html('span', {}, ` ${figure(findings.length)}`);
    return html(
      'li',
      {},
      button({}, () => choose(name), label, count, bar(findings, most)),
    );
  });
  fill(byId(id), ...items, items.length === 0 && html('li', { class: 'empty' }, 'None'));
}

function bar(findings: readonly PageFinding[], most: number): HTMLElement {
  const bySeverity = groupBy(findings, ({ severity }) => severity);
  const parts = SEVERITIES.flatMap((severity) => {
    const count = bySeverity.get(severity)?.length;
    if (!count) return [];
    const part = html('span', { class: severity, title: `${figure(count)} ${severity}` });
    part.style.width = `${(100 * count) / most}%`;
    return part;
  });
  return html('span', { class: 'bar' }, ...parts);
}
