import type { Finding, Notice, Report } from '../model/report.ts';
import type { Severity } from '../model/severity.ts';
import type { FormatContext } from './format.ts';
import { inertLines } from './inert.ts';
import { formatSummary, shortMatch } from './text.ts';

const LEVELS: Record<Severity, string> = { P0: 'error', P1: 'error', P2: 'warning', P3: 'notice' };

/** Workflow commands, which GitHub Actions turns into annotations. */
export function formatGithub(report: Report, { pathPrefix, palette }: FormatContext): string {
  const findings = report.findings.map((finding) => annotate(finding, pathPrefix));
  const notices = report.notices.map((notice) => announce(notice, pathPrefix));
  return [...findings, ...notices, formatSummary(report, palette)].join('');
}

function annotate(finding: Finding, prefix: string): string {
  const {
    severity,
    id,
    name,
    message,
    file,
    line,
    column,
    endLine,
    endColumn,
    match,
    suggestion,
    url,
    cwe = [],
  } = finding;
  // GitHub takes columns only within one line.
  const columns = line === endLine && endColumn > column ? { col: column, endColumn } : {};
  const properties = { file: prefix + file, line, endLine, ...columns, title: `${severity} [${id}] ${name}` };
  const details = [
    message,
    match && `Match: ${shortMatch(match)}`,
    suggestion,
    url,
    cwe.map((number) => `CWE-${number}`).join(', '),
  ];
  // The log shows only the message, so the place is repeated in it.
  return command(LEVELS[severity], properties, [...details.filter(Boolean), `${prefix}${file}:${line}`].join('\n'));
}

function announce({ code, message, file }: Notice, prefix: string): string {
  const place = file === undefined ? {} : { file: prefix + file };
  return command(
    'warning',
    { ...place, title: `Forge notice: ${code}` },
    file === undefined ? message : `${file}: ${message}`,
  );
}

function command(name: string, properties: Record<string, string | number | undefined>, message: string): string {
  const data = (text: string): string => inertLines(text.replace(/[%\r\n]/g, encodeURIComponent));
  const pairs = Object.entries(properties).map(
    ([key, value]) => `${key}=${data(`${value}`).replace(/[:,]/g, encodeURIComponent)}`,
  );
  return `::${name} ${pairs.join(',')}::${data(message)}\n`;
}
