import type { Fix, Location } from '../../model/report.ts';
import type { Lines } from '../../support/lines.ts';
import type { Palette } from '../format.ts';
import { clip, shown, widthOf } from './fit.ts';

/** Of a longer match or fix, the middle is left out. */
const MOST_LINES = 5;
/** How much of what leads up to a match stays in view on a long line. */
const LEAD = 16;
/** No more of a minified line is measured. */
const NEARBY = 400;

interface Row {
  /** A line's number, or the sign of a change. */
  label: string;
  text: string;
  /** The offsets in `text` of what matters. */
  mark?: [start: number, end: number];
}

/** The lines of a match and one on each side, with the match underlined. */
export function codeFrame(
  lines: Lines,
  place: Location,
  width: number,
  underline: (text: string) => string,
  palette: Palette,
): string[] {
  const { line, column, endColumn } = place;
  const endsBefore = place.endLine > line && endColumn === 1;
  const last = place.endLine - Number(endsBefore);
  const rowOf = (number: number): Row => {
    const text = lines.textOf(number);
    const start = number === line ? column - 1 : text.length - text.trimStart().length;
    const end = number === place.endLine ? endColumn - 1 : text.trimEnd().length;
    const isMarked = number === line || (number > line && number <= last && end > start);
    return { label: `${number}`, text, mark: isMarked ? [start, end] : undefined };
  };
  const beside = (number: number): Row[] =>
    number >= 1 && number <= lines.count && lines.textOf(number).trim() ? [rowOf(number)] : [];
  const rows = [...beside(line - 1), ...abridged(last - line + 1, (at) => rowOf(line + at)), ...beside(last + 1)];
  const gutter = gutterOf(place);
  return fitted(rows, width - gutter - 3)
    .filter(({ label, text, mark }) => text || mark || label === '⋮')
    .flatMap(({ label, text, mark }) => [
      `${palette.faint(`${label.padStart(gutter)} │`)} ${text}`.trimEnd(),
      ...(mark
        ? [
            `${palette.faint(`${' '.repeat(gutter)} │`)} ${' '.repeat(mark[0])}${underline('^'.repeat(Math.max(1, mark[1] - mark[0])))}`,
          ]
        : []),
    ]);
}

/** The lines that a fix changes, before and after. */
export function fixFrame(lines: Lines, fix: Fix, width: number, palette: Palette): string[] {
  const [before, after] = [
    lines.textOf(fix.line).slice(0, fix.column - 1),
    lines.textOf(fix.endLine).slice(fix.endColumn - 1),
  ];
  const old = Array.from({ length: fix.endLine - fix.line + 1 }, (_, at) => lines.textOf(fix.line + at));
  const fresh = (before + fix.text + after).split(/\r\n?|\n/);
  while (old.length > 0 && old.at(-1) === fresh.at(-1)) for (const side of [old, fresh]) side.pop();
  while (old.length > 0 && old[0] === fresh[0]) for (const side of [old, fresh]) side.shift();
  const rows = (
    [
      ['-', old],
      ['+', fresh],
    ] as const
  ).flatMap(([label, side]) =>
    abridged(side.length, (at) => ({
      label,
      text: side[at] ?? '',
      mark: at === 0 && side[0]?.startsWith(before) ? [before.length, before.length + 1] : undefined,
    })),
  );
  const gutter = gutterOf(fix);
  return fitted(rows, width - gutter - 3).map(({ label, text }) => {
    const style = label === '-' ? palette.bad : label === '+' ? palette.good : palette.faint;
    return `${style(label.padStart(gutter))} ${palette.faint('│')} ${style(text)}`.trimEnd();
  });
}

function gutterOf({ endLine }: Location): number {
  return Math.max(3, `${endLine + 1}`.length);
}

function abridged(count: number, rowAt: (index: number) => Row): Row[] {
  if (count <= MOST_LINES) return Array.from({ length: count }, (_, at) => rowAt(at));
  return [rowAt(0), rowAt(1), { label: '⋮', text: '' }, rowAt(count - 1)];
}

/** The rows in a terminal's columns, all moved to the left by as much as it takes to show the first mark. */
function fitted(rows: readonly Row[], width: number): Row[] {
  const far = Math.max(0, (rows.find(({ mark }) => mark)?.mark?.[0] ?? 0) - NEARBY);
  const measured = rows.map(({ label, text, mark }): Row => {
    const upTo = (end: number): string => shown(text.slice(far, Math.min(end, far + 2 * NEARBY + width)));
    return { label, text: upTo(text.length).trimEnd(), mark: mark && [widthOf(upTo(mark[0])), widthOf(upTo(mark[1]))] };
  });
  const indents = measured.flatMap(({ text }) => (text ? text.length - text.replace(/^ +/, '').length : []));
  const margin = measured.some(({ text }) => widthOf(text) > width) ? Math.min(...indents) : 0;
  const [start, end] = measured.find(({ mark }) => mark)?.mark ?? [0, 0];
  const skip = end - margin < width ? 0 : Math.max(0, Math.min(start - LEAD, end + LEAD - width) - margin);
  const column = (at: number): number => Math.max(0, Math.min(width, at - margin - skip));
  return measured.map(({ label, text, mark }) => ({
    label,
    text: clip(text.slice(margin), width, skip),
    mark: mark && [Math.min(column(mark[0]), width - 1), column(mark[1])],
  }));
}
