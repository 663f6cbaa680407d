import type { Report } from '../model/report.ts';
import { oneLine, shorten } from '../support/text.ts';
import { PLAIN } from './format.ts';
import { inert } from './inert.ts';
import { formatSummary } from './text.ts';

/** GitHub drops a step's summary above 1 MiB. */
const MOST_BYTES = 2 ** 20;
/** For the heading, the totals and the line about what is left out. */
const FRAME_BYTES = 1000;
const MOST_NOTICES = 100;

/**
 * Markdown for GitHub's job summary, which has room for what its ten annotations a level leave out. The step has
 * written `usedBytes` to it already. Undefined if nothing fits.
 */
export function formatJobSummary(report: Report, pathPrefix: string, usedBytes: number): string | undefined {
  if (MOST_BYTES - usedBytes < FRAME_BYTES) return undefined;
  // A part stays free for what the step writes next.
  let room = (MOST_BYTES - usedBytes - FRAME_BYTES) * 0.85;
  const fitting = <V>(values: readonly V[], toLine: (value: V) => string): string[] => {
    const lines: string[] = [];
    for (const value of values) {
      const line = toLine(value);
      if (Buffer.byteLength(line) > room) break;
      room -= Buffer.byteLength(line);
      lines.push(line);
    }
    return lines;
  };
  const notices = fitting(
    report.notices.slice(0, MOST_NOTICES),
    ({ file, message }) => `- ${cell(file ? `${file}: ${message}` : message)}\n`,
  );
  const rows = fitting(
    report.findings,
    ({ severity, id, file, line, message }) =>
      `| ${severity} | ${cell(id)} | ${cell(pathPrefix + file)}:${line} | ${cell(message)} |\n`,
  );
  const left = report.findings.length - rows.length;
  const sections = [
    '## Forge\n',
    formatSummary(report, PLAIN),
    rows.length > 0 && `| Severity | Rule | Place | Message |\n| --- | --- | --- | --- |\n${rows.join('')}`,
    left > 0 && `${left} more findings do not fit here. Use \`--format html\` for all of them.\n`,
    notices.length > 0 && `### Notices\n\n${notices.join('')}`,
    notices.length < report.notices.length &&
      `${report.notices.length - notices.length} more notices do not fit here.\n`,
  ];
  return `${sections.filter(Boolean).join('\n')}\n`;
}

/** Text that neither Markdown nor HTML will act on. An underscore inside a word has no meaning there. */
function cell(text: string): string {
  const active = /[&<>|\\`*[\]~$@#]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])|:(?=\/\/)/g;
  return inert(shorten(oneLine(text), 300)).replace(active, (character) => `&#${character.charCodeAt(0)};`);
}
