import type { Notice } from '../model/report.ts';
import { type Palette, PLAIN } from '../report/format.ts';
import { inertLines } from '../report/inert.ts';
import { formatNotices } from '../report/text.ts';

/** Colours on a terminal, unless NO_COLOR says no; FORCE_COLOR asks for them anywhere. */
export async function paletteFor(stream: NodeJS.WriteStream): Promise<Palette> {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR === undefined ? stream.isTTY && TERM !== 'dumb' : !/^(?:0|false)$/.test(FORCE_COLOR);
  if (NO_COLOR || !isWanted) return PLAIN;
  const chalk = new (await import('chalk')).Chalk({ level: 1 });
  return {
    P0: chalk.bold.red,
    P1: chalk.red,
    P2: chalk.yellow,
    P3: chalk.cyan,
    strong: chalk.bold,
    faint: chalk.dim,
    good: chalk.green,
    bad: chalk.red,
  };
}

export function print(text: string | Buffer): void {
  process.stdout.write(text);
}

/** A patch has to stay as it is, unless a terminal is about to act on it. */
export function printPatch(patch: Buffer): void {
  print(process.stdout.isTTY ? inertLines(patch.toString()) : patch);
}

/** Waits for a slow reader, so that a long answer does not pile up in memory. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) await new Promise((done) => process.stdout.write(piece, done));
}

/** All that is not the command's answer goes to stderr. */
export function log(text: string): void {
  process.stderr.write(text);
}

export function warn(message: string): void {
  log(`forge: ${message}\n`);
}

export async function logNotices(notices: readonly Notice[]): Promise<void> {
  if (notices.length > 0) log(formatNotices(notices, await paletteFor(process.stderr)));
}

/** Rows with their columns lined up. */
export function columns(rows: readonly (readonly string[])[]): string {
  const widths = (rows[0] ?? []).map((_, index) =>
    rows.reduce((widest, row) => Math.max(widest, row[index]?.length ?? 0), 0),
  );
  return rows
    .map(
      (row) =>
        `${row
          .map((cell, index) => cell.padEnd(widths[index] ?? 0))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}

export function indent(text: string, by: number): string {
  return `${text.trimEnd().replace(/^(?=.)/gm, ' '.repeat(by))}\n`;
}
