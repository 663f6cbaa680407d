import { resolve } from 'node:path';
import type { Finding, Notice, Report } from '../../model/report.ts';
import { groupBy } from '../../support/collections.ts';
import { readText } from '../../support/encoding.ts';
import { relativePath } from '../../support/files.ts';
import { Lines } from '../../support/lines.ts';
import { compareText, oneLine, plural } from '../../support/text.ts';
import type { FormatContext, Palette } from '../format.ts';
import { PLAIN } from '../format.ts';
import { inert } from '../inert.ts';
import { formatSummary } from '../text.ts';
import { clip, shown, widthOf, wrap } from './fit.ts';
import { codeFrame, fixFrame } from './frame.ts';

/** So that one noisy rule does not scroll the others away. */
const SHOWN_OF_A_RULE = 5;
const SHOWN_NOTICES = 10;
const LABEL = 6;

interface Page {
  palette: Palette;
  width: number;
  /** From the working directory, so that a terminal can open it. */
  pathOf(file: string): string;
}

export function formatPretty(report: Report, { palette, workspace, view }: FormatContext): string {
  const pathOf = (file: string): string => inert(relativePath(view.cwd, resolve(workspace.root, file)) || '.');
  const page = { palette, width: view.width, pathOf };
  const byRule = groupBy(report.findings, ({ id }) => id);
  const most = view.showsAll ? Infinity : SHOWN_OF_A_RULE;
  const chosen = [...byRule.values()].flatMap((findings) => findings.slice(0, most));
  const explained = new Set<string>();
  // The gravest come last, where a terminal's reader starts.
  const files = [
    ...groupBy(
      chosen.sort((a, b) => compareText(a.severity, b.severity)),
      ({ file }) => file,
    ),
  ].sort(([a, ofA], [b, ofB]) => compareText(gravest(ofB), gravest(ofA)) || compareText(a, b));
  const sections = files.flatMap(([file, findings]) => {
    const text = workspace.has(file) ? readText(workspace, file) : undefined;
    const lines = text === undefined ? undefined : new Lines(text);
    const title = `${palette.strong(pathOf(file))} ${palette.faint('─'.repeat(Math.max(0, view.width - widthOf(pathOf(file)) - 1)))}`;
    const blocks = findings
      .sort((a, b) => a.line - b.line || a.column - b.column)
      .map((finding) => findingBlock(finding, lines, explained.size < explained.add(finding.id).size, page));
    return [[title], ...blocks];
  });
  const hidden = report.findings.length - chosen.length;
  const [noisiest] = [...byRule].sort((a, b) => b[1].length - a[1].length);
  const hint = `${plural(hidden, 'finding')} not shown, as each rule gets ${most}. To see the rest, add --only ${noisiest?.[0]} for one rule, or --format text for all.`;
  const closing = [
    noticesBlock(report.notices, view.showsAll ? Infinity : SHOWN_NOTICES, page),
    countsTable(report.findings, page),
    hidden > 0 ? wrap(hint, view.width).map((line) => palette.faint(line)) : [],
    [
      formatSummary(report, palette)
        .trimEnd()
        .replace(/ (?=Score)/, widthOf(formatSummary(report, PLAIN).trimEnd()) > view.width ? '\n' : ' '),
    ],
  ];
  return [...sections, ...closing].flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : [])).join('\n');
}

function gravest(findings: readonly Finding[]): string {
  return findings[0]?.severity ?? '';
}

/** The reason and the links are the same for every finding of a rule, so only its first has them. */
function findingBlock(finding: Finding, lines: Lines | undefined, isFirst: boolean, page: Page): string[] {
  const {
    severity,
    id,
    file,
    line,
    column,
    message,
    match,
    fix,
    trace = [],
    description,
    suggestion,
    url,
    cwe = [],
  } = finding;
  const { palette, width, pathOf } = page;
  const labelled = (label: string, rows: readonly string[]): string[] =>
    rows.map((row, at) => `${palette.faint((at === 0 ? label : '').padEnd(LABEL))}${row}`);
  const prose = (label: string, text: string | undefined): string[] =>
    text ? labelled(label, wrap(text, width - 2 - LABEL)) : [];
  const steps = trace.flatMap((step) => {
    const [place, code] = [`${pathOf(step.file)}:${step.line}:${step.column}`, shown(oneLine(step.match))];
    const room = width - 2 - LABEL;
    return widthOf(`${place}  ${code}`) <= room
      ? `${palette.faint(place)}  ${code}`
      : [palette.faint(place), `  ${clip(code, room - 2)}`];
  });
  const isShown = lines && match !== '' && line <= lines.count;
  const body = [
    ...wrap(message, width - 2).map((each) => palette.strong(each)),
    ...(isShown ? codeFrame(lines, finding, width - 2, palette[severity], palette) : []),
    ...labelled('Trace', trace.length > 1 ? steps : []),
    ...prose('Why', isFirst ? description : undefined),
    ...prose('Help', suggestion),
    ...(isShown && fix ? [...prose('Fix', 'with --fix:'), ...fixFrame(lines, fix, width - 2, palette)] : []),
    ...prose('See', isFirst ? [url ?? [], cwe.map((number) => `CWE-${number}`)].flat().join(', ') : undefined),
  ];
  const [rule, place] = [`${severity} ${inert(id)}`, `${pathOf(file)}:${line}:${column}`];
  const gap = widthOf(`${rule}  ${place}`) > width ? '\n  ' : '  ';
  return [`${palette[severity](rule)}${gap}${place}`, ...body.map((each) => `  ${each}`)];
}

function noticesBlock(notices: readonly Notice[], most: number, { palette, width, pathOf }: Page): string[] {
  const lines = notices
    .slice(0, most)
    .flatMap(({ file, message }) =>
      wrap(file ? `${pathOf(file)}: ${message}` : message, width - 7).map(
        (line, at) => `${at === 0 ? palette.P2('notice') : '      '} ${line}`,
      ),
    );
  const rest = `${plural(notices.length - most, 'more notice')}: --format text lists them.`;
  return notices.length > most ? [...lines, palette.faint(rest)] : lines;
}

function countsTable(findings: readonly Finding[], { palette, width }: Page): string[] {
  if (findings.length < 2) return [];
  const rows = [...groupBy(findings, ({ severity, id }) => `${severity} ${id}`).values()]
    .map((own) => ({ ...(own[0] as Finding), count: own.length, fixable: own.filter(({ fix }) => fix).length }))
    .sort((a, b) => compareText(a.severity, b.severity) || b.count - a.count || compareText(a.id, b.id));
  const digits = Math.max(...rows.map(({ count }) => `${count}`.length));
  const idWidth = Math.max(...rows.map(({ id }) => widthOf(inert(id))));
  return rows.map(({ severity, id, name, count, fixable }) => {
    const note = fixable > 0 ? ` (${fixable} fixable)` : '';
    const room = width - digits - idWidth - 8 - note.length;
    const title = room > 10 ? clip(shown(oneLine(name)), room) : '';
    const padding = ' '.repeat(idWidth - widthOf(inert(id)));
    return `${palette[severity](severity)}  ${`${count}`.padStart(digits)}  ${inert(id)}${padding}  ${palette.faint(title)}${palette.good(note)}`;
  });
}
