import type { Finding } from '../../model/report.ts';
import type { Workspace } from '../../model/workspace.ts';
import { ensure } from '../../support/collections.ts';
import { readText } from '../../support/encoding.ts';
import { Lines } from '../../support/lines.ts';
import { shorten } from '../../support/text.ts';
import type { Excerpt, Row } from './data.ts';

const CONTEXT_LINES = 2;
const MOST_MATCHED_LINES = 8;
/** A minified line is shown only around its match. */
const WIDEST = 160;
const WIDEST_BESIDE = 100;

/** Reads a file once, for all the findings in it. */
export function excerpter(workspace: Workspace, file: string): (finding: Finding) => Excerpt | undefined {
  const text = readText(workspace, file) ?? '';
  const lines = new Lines(text);
  const known = new Map<number, string>();
  const textOf = (line: number): string => ensure(known, line, () => lines.textOf(line));

  return (finding) => {
    const { line, column, endLine, endColumn, match } = finding;
    // The file may have changed since it was checked, and a dry run reports on text that was never written.
    const isThere = line <= lines.count && text.startsWith(match.slice(0, 1), lines.offsetOf(line, column));
    if (!isThere) return match ? ofMatchAlone(finding) : undefined;
    const lastMatched = endColumn === 1 && endLine > line ? endLine - 1 : endLine;
    const more = Math.max(0, lastMatched - line + 1 - MOST_MATCHED_LINES);
    const from = Math.max(1, line - CONTEXT_LINES);
    const to = Math.min(lines.count, more > 0 ? lastMatched - more : lastMatched + CONTEXT_LINES);
    const rows: Row[] = [];
    for (let at = from; at <= to; at++) {
      const own = textOf(at);
      if (at < line || at > lastMatched) rows.push(shorten(own, WIDEST));
      else rows.push(marked(own, at === line ? column - 1 : 0, at === endLine ? endColumn - 1 : own.length));
    }
    return { from, rows, more: more || undefined };
  };
}

function marked(text: string, start: number, end: number): Row {
  const cut = text.slice(Math.max(0, start - WIDEST_BESIDE), start).replace(/^[\udc00-\udfff]/, '');
  const before = start > WIDEST_BESIDE ? `…${cut}` : cut;
  return [before, shorten(text.slice(start, end), WIDEST), shorten(text.slice(end), WIDEST_BESIDE)];
}

function ofMatchAlone({ line, match }: Finding): Excerpt {
  const all = match.split(/\r\n?|\n/);
  const rows = all.slice(0, MOST_MATCHED_LINES).map((text) => marked(text, 0, text.length));
  return { from: line, rows, more: all.length - rows.length || undefined };
}
