import type { GraphView } from '../graph/view.ts';
import { LIMITS } from '../model/limits.ts';
import type { Exception, Report } from '../model/report.ts';
import { oneLine, plural, shorten } from '../support/text.ts';
import { type FormatContext, PLAIN } from './format.ts';
import { GRAPH_FORMATS } from './graph-formats.ts';
import { inert } from './inert.ts';
import { formatSummary } from './text.ts';

/** GitHub drops a step's summary above 1 MiB. */
const MOST_SUMMARY_BYTES = 2 ** 20;
/** For the heading, the totals and the line about what is left out. */
const FRAME_BYTES = 1000;
const MOST_NOTICES = 100;
const MOST_EDGES = 25;
const MOST_CYCLES = 5;
const MOST_EXCEPTIONS = 30;

/** A pull request's comment. */
export async function formatMarkdown(report: Report, { pathPrefix, comparison }: FormatContext): Promise<string> {
  const compared = await comparison?.();
  if (!compared)
    return document(report, pathPrefix, formatSummary(report, PLAIN), '', LIMITS.commentLength - FRAME_BYTES);
  const [before, after] = compared.scores;
  const count = report.findings.length;
  const score = before === after ? `The score stays at ${after}.` : `The score goes from ${before} to ${after}.`;
  const more = [addedExceptions(report.exceptions, pathPrefix), importChanges(compared.files, compared.folders)]
    .filter(Boolean)
    .join('\n');
  const lead = `${count === 0 ? 'No new findings' : `**${plural(count, 'new finding')}**`}. ${score}\n`;
  return document(report, pathPrefix, lead, more, LIMITS.commentLength - FRAME_BYTES - Buffer.byteLength(more));
}

/**
 * GitHub's job summary, which has room for what its ten annotations a level leave out. The step has written
 * `usedBytes` to it already. Undefined if nothing fits.
 */
export function formatJobSummary(report: Report, pathPrefix: string, usedBytes: number): string | undefined {
  const more = addedExceptions(report.exceptions, pathPrefix);
  const room = MOST_SUMMARY_BYTES - usedBytes - FRAME_BYTES - Buffer.byteLength(more);
  // A part stays free for what the step writes next.
  return room < 0 ? undefined : document(report, pathPrefix, formatSummary(report, PLAIN), more, room * 0.85);
}

function document(report: Report, pathPrefix: string, lead: string, more: string, bytes: number): string {
  let room = bytes;
  const fitting = <V>(values: readonly V[], toLine: (value: V) => string, spare = 0): string[] => {
    const lines: string[] = [];
    for (const value of values) {
      const line = toLine(value);
      if (Buffer.byteLength(line) > room - spare) break;
      room -= Buffer.byteLength(line);
      lines.push(line);
    }
    return lines;
  };
  const notices = fitting(
    report.notices.slice(0, MOST_NOTICES),
    ({ file, message }) => `- ${asText(file ? `${file}: ${message}` : message)}\n`,
    bytes / 2,
  );
  const rows = fitting(
    report.findings,
    ({ severity, id, file, line, message }) =>
      `| ${severity} | ${asText(id)} | ${asText(pathPrefix + file)}:${line} | ${asText(message)} |\n`,
  );
  const left = report.findings.length - rows.length;
  const sections = [
    '## Forge\n',
    lead,
    rows.length > 0 && `| Severity | Rule | Place | Message |\n| --- | --- | --- | --- |\n${rows.join('')}`,
    left > 0 && `${left} more findings do not fit here. Use \`--format html\` for all of them.\n`,
    more,
    notices.length > 0 && `### Notices\n\n${notices.join('')}`,
    notices.length < report.notices.length &&
      `${report.notices.length - notices.length} more notices do not fit here.\n`,
  ];
  return `${sections.filter(Boolean).join('\n')}\n`;
}

/** A reviewer is to see what a branch excuses. A comment says more than a baseline entry, so those come first. */
function addedExceptions(exceptions: readonly Exception[] | undefined, pathPrefix: string): string {
  if (!exceptions?.length) return '';
  const rows: string[] = [];
  let room = LIMITS.commentLength / 4;
  const sorted = exceptions.toSorted((a, b) => Number(a.kind === 'baseline') - Number(b.kind === 'baseline'));
  for (const { kind, id, file, line, until = '', reason = '' } of sorted.slice(0, MOST_EXCEPTIONS)) {
    const row = `| ${asText(id)} | ${asText(pathPrefix + file)}:${line} | ${kind} | ${until} | ${asText(reason)} |\n`;
    room -= Buffer.byteLength(row);
    if (room >= 0) rows.push(row);
  }
  const left = exceptions.length - rows.length;
  return [
    '### Exceptions\n',
    `This branch adds ${plural(exceptions.length, 'exception')}.\n`,
    `| Rule | Place | Kind | Until | Reason |\n| --- | --- | --- | --- | --- |\n${rows.join('')}`,
    ...(left > 0 ? [`${left} more do not fit here. \`--format json\` has them all.\n`] : []),
  ].join('\n');
}

function importChanges(files: GraphView, folders: GraphView): string {
  const countOf = (change: string): number => files.edges.filter((edge) => edge.change === change).length;
  if (files.edges.length === 0) return '';
  const cycles = (files.cycles ?? [])
    .slice(0, MOST_CYCLES)
    .map(
      ({ files: members, change }) =>
        `- ${change === 'added' ? '**New cycle**' : 'Cycle gone'}: ${asText(members.join(', '))}\n`,
    );
  const isSmall = files.edges.length <= MOST_EDGES || folders.edges.length === 0;
  const view = isSmall ? files : folders;
  const edges = view.edges
    .toSorted(
      (a, b) => Number(b.cycle) - Number(a.cycle) || Number(b.change === 'added') - Number(a.change === 'added'),
    )
    .slice(0, MOST_EDGES);
  const nodes = view.nodes.filter(({ id }) => edges.some(({ from, to }) => from === id || to === id));
  const picture = GRAPH_FORMATS.mermaid({ nodes, edges });
  const scope = `${isSmall ? '' : ' The picture shows the changes between folders.'}${edges.length < view.edges.length ? ` It has the first ${MOST_EDGES} of ${view.edges.length}.` : ''}`;
  return [
    '### Imports\n',
    `${plural(countOf('added'), 'import')} added, and ${countOf('removed')} removed.${scope}\n`,
    cycles.join(''),
    picture.length < LIMITS.commentLength / 4 && `\`\`\`mermaid\n${picture}\`\`\`\n`,
  ]
    .filter(Boolean)
    .join('\n');
}

/**
 * Text that neither Markdown nor HTML will act on. An underscore inside a word has no meaning there. GitHub finds links
 * after it has decoded entities, so a host name is broken by an empty comment.
 */
function asText(text: string): string {
  const active = /[&<>|\\`*[\]~$@#]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])/g;
  return inert(shorten(oneLine(text), 300))
    .replace(active, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/(?<=\bwww)(?=\.)|(?<=:)(?=\/\/)|(?<=&#64;)/gi, '<!---->');
}
