import type { Excerpt, PageFinding, PageRule, Row } from '../data.ts';
import { counted, html } from './dom.ts';

export function findingCard(finding: PageFinding, rule: PageRule | undefined): HTMLElement {
  const { id, severity, message, file, line, column, code, fix, trace = [] } = finding;
  const steps = trace.map((step) =>
    html(
      'li',
      {},
      html('span', {}, step.file === file ? `line ${step.line}` : `${step.file}:${step.line}`),
      ' ',
      html('code', {}, step.match),
    ),
  );
  const { name, description, suggestion, link, cwe = [] } = rule ?? {};
  const references = [
    ...(link ? [html('a', { href: link, target: '_blank', rel: 'noopener noreferrer' }, link)] : []),
    ...cwe.map((number) => html('span', {}, `CWE-${number}`)),
  ];
  const facts = [
    ...fact('Trace', steps.length > 1 ? html('ol', { class: 'trace' }, ...steps) : undefined),
    ...fact('Why', description),
    ...fact('Remedy', suggestion),
    ...fact('Fix', fix === undefined ? undefined : fix.trim() ? html('code', {}, fix) : 'Removes it.'),
    ...fact('See', references.length > 0 ? html('span', { class: 'references' }, ...references) : undefined),
  ];
  return html(
    'li',
    { class: `card finding ${severity}` },
    html('h3', {}, html('span', { class: 'badge' }, severity), ' ', html('span', {}, message)),
    html(
      'p',
      { class: 'place' },
      html('code', {}, `${file}:${line}:${column}`),
      ' ',
      html('code', { class: 'rule', title: name ?? id }, id),
    ),
    code && excerpt(code),
    facts.length > 0 && html('dl', {}, ...facts),
  );
}

function fact(label: string, value: string | Node | undefined): HTMLElement[] {
  return value ? [html('dt', {}, label), html('dd', {}, typeof value === 'string' ? value.trim() : value)] : [];
}

function excerpt({ from, rows, more }: Excerpt): HTMLElement {
  const lines = rows.map((row, index) => codeLine(from + index, row));
  const rest = more ? html('span', { class: 'line more' }, `… ${counted(more, 'more line')}`) : undefined;
  return html('pre', {}, html('code', {}, ...lines, rest));
}

/** The style sheet draws the number, so that it is not copied with the code. */
function codeLine(number: number, row: Row): HTMLElement {
  if (typeof row === 'string') return html('span', { class: 'line', 'data-number': number }, row);
  const [before, match, after] = row;
  return html('span', { class: 'line hit', 'data-number': number }, before, match && html('mark', {}, match), after);
}
