import type { Finding, Notice, Report } from '../model/report.ts';
import { SEVERITIES } from '../model/severity.ts';
import { oneLine, plural, shorten } from '../support/text.ts';
import type { FormatContext, Palette } from './format.ts';
import { inert, inertLines } from './inert.ts';

const LONGEST_MATCH = 120;

export function formatText(report: Report, { palette }: Pick<FormatContext, 'palette'>): string {
  const blocks = [
    formatFindings(report.findings, palette),
    formatNotices(report.notices, palette),
    formatSummary(report, palette),
  ];
  return blocks.filter(Boolean).join('\n');
}

export function formatFindings(findings: readonly Finding[], palette: Palette): string {
  const explained = new Set<string>();
  // The reason and the links are the same for every finding of a rule, so they are given once.
  return findings
    .map((finding) => formatFinding(finding, explained.size < explained.add(finding.id).size, palette))
    .join('\n');
}

function formatFinding(finding: Finding, isFirst: boolean, palette: Palette): string {
  const { severity, id, file, line, message, match, description, suggestion, url, cwe = [] } = finding;
  const detail = (label: string, text: string | undefined): string =>
    text ? `  ${palette.faint(`${label}:`)} ${inert(oneLine(text))}\n` : '';
  return (
    `${palette[severity](severity)} [${inert(id)}] ${palette.strong(`${inert(file)}:${line}`)}\n` +
    `${inertLines(message).replace(/^/gm, '  ')}\n` +
    detail('Match', shortMatch(match)) +
    formatTrace(finding, palette) +
    detail('Why', isFirst ? description : undefined) +
    detail('Suggestion', suggestion) +
    detail('See', isFirst ? [url ?? [], cwe.map((number) => `CWE-${number}`)].flat().join(', ') : undefined)
  );
}

function formatTrace({ trace = [], file }: Finding, palette: Palette): string {
  const places = trace.map((step) => inert(step.file === file ? `line ${step.line}` : `${step.file}:${step.line}`));
  const width = Math.max(...places.map(({ length }) => length));
  const steps = trace.map(
    ({ match }, at) => `    ${palette.faint(places[at]?.padEnd(width) ?? '')}  ${inert(shortMatch(match))}\n`,
  );
  return trace.length > 1 ? `  ${palette.faint('Trace:')}\n${steps.join('')}` : '';
}

export function shortMatch(match: string): string {
  return shorten(oneLine(match), LONGEST_MATCH);
}

export function formatNotices(notices: readonly Notice[], palette: Palette): string {
  return notices
    .map(({ file, message }) => `${palette.P2('notice')} ${inert(file ? `${file}: ${message}` : message)}\n`)
    .join('');
}

export function formatSummary({ summary, notices }: Report, palette: Palette): string {
  const total = SEVERITIES.reduce((sum, severity) => sum + summary[severity], 0);
  const counts = SEVERITIES.filter((each) => summary[each] > 0).map((each) =>
    palette[each](`${summary[each]} ${each}`),
  );
  const head =
    total === 0 ? palette.good('No findings') : `${palette.strong(plural(total, 'finding'))} (${counts.join(', ')})`;
  const parts = [
    `${head} in ${plural(summary.files, 'file')}`,
    summary.fixed && `${summary.fixed} fixed`,
    summary.fixable && summary.fixed === undefined && `${summary.fixable} fixable with --fix`,
    summary.baselined && `${summary.baselined} baselined`,
    summary.suppressed && `${summary.suppressed} suppressed`,
    notices.length > 0 && plural(notices.length, 'notice'),
  ];
  return `${parts.filter(Boolean).join(', ')}. Score ${summary.score}/100.\n`;
}
