import type { PageData, PageFinding } from '../data.ts';
import { byId, counted, figure, fill, html } from './dom.ts';
import { findingCard } from './finding.ts';

/** Only one page is in the document, which keeps any number of findings quick. */
const PAGE_SIZE = 25;

/** Sets up the list and its pager. Returns what shows some findings in it. */
export function drawList({ findings: all, rules }: PageData): (findings: readonly PageFinding[]) => void {
  const ruleById = new Map(rules.map((rule) => [rule.id, rule]));
  let findings: readonly PageFinding[] = [];
  let page = 0;

  const draw = (): void => {
    const pages = Math.ceil(findings.length / PAGE_SIZE);
    const cards = findings
      .slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE)
      .map((finding) => findingCard(finding, ruleById.get(finding.id)));
    const nothing = all.length === 0 ? 'Nothing to report.' : 'No finding passes these filters.';
    const share = findings.length < all.length ? `${figure(findings.length)} of ` : '';
    fill(byId('list'), ...cards, cards.length === 0 && html('li', { class: 'card empty' }, nothing));
    fill(byId('count'), `${share}${counted(all.length, 'finding')}, the most severe first`);
    fill(byId('page'), `Page ${figure(page + 1)} of ${figure(pages)}`);
    byId('pager').hidden = pages < 2;
    byId<HTMLButtonElement>('previous').disabled = page === 0;
    byId<HTMLButtonElement>('next').disabled = page + 1 >= pages;
  };
  const turn = (by: number): void => {
    page += by;
    draw();
    revealList();
  };
  byId('previous').addEventListener('click', () => turn(-1));
  byId('next').addEventListener('click', () => turn(1));

  return (chosen) => {
    [findings, page] = [chosen, 0];
    draw();
  };
}

/** Takes both the eye and the keyboard to the top of the list. */
export function revealList(): void {
  byId('list').focus({ preventScroll: true });
  byId('findings').scrollIntoView();
}
