import type { Report } from '../model/report.ts';
import { oneLine, shorten } from '../support/text.ts';
import { PLAIN } from './format.ts';
import { inert } from './inert.ts';
import { formatSummary } from './text.ts';

/** GitHub drops a step's summary above 1 MiB. */
const MOST_BYTES = 900_000;
const MOST_NOTICES = 100;

/** Markdown for GitHub's job summary, which has room for what its ten annotations a level leave out. */
export function formatJobSummary(report: Report, pathPrefix: string): string {
  const notices = report.notices
    .slice(0, MOST_NOTICES)
    .map(({ file, message }) => `- ${cell(file ? `${file}: ${message}` : message)}\n`);
  const rows: string[] = [];
  let bytes = Buffer.byteLength(notices.join(''));
  for (const { severity, id, file, line, message } of report.findings) {
    const row = `| ${severity} | ${cell(id)} | ${cell(pathPrefix + file)}:${line} | ${cell(message)} |\n`;
    bytes += Buffer.byteLength(row);
    if (bytes > MOST_BYTES) break;
    rows.push(row);
  }
  const left = report.findings.length - rows.length;
  const sections = [
    '## Forge\n',
    formatSummary(report, PLAIN),
    rows.length > 0 && `| Severity | Rule | Place | Message |\n| --- | --- | --- | --- |\n${rows.join('')}`,
    left > 0 && `${left} more findings do not fit here. Use \`--format html\` for all of them.\n`,
    notices.length > 0 && `### Notices\n\n${notices.join('')}`,
  ];
  return `${sections.filter(Boolean).join('\n')}\n`;
}

/** Text that neither Markdown nor HTML will act on. An underscore inside a word has no meaning there. */
function cell(text: string): string {
  const active = /[&<>|\\`*[\]~$@#]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])|:(?=\/\/)/g;
  return inert(shorten(oneLine(text), 300)).replace(active, (character) => `&#${character.charCodeAt(0)};`);
}
