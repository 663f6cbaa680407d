import type { Location } from '../model/report.ts';
import type { Span } from '../model/span.ts';
import { lastAtOrBefore } from './collections.ts';

/** Converts between offsets and lines. A line ends at LF, CRLF or a lone CR. */
export class Lines {
  readonly #starts: number[] = [0];
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
    if (text.includes('\r')) {
      for (const { index, 0: end } of text.matchAll(/\r\n?|\n/g)) this.#starts.push(index + end.length);
    } else {
      for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.#starts.push(at + 1);
    }
  }

  /** The number of lines; a final line end starts no new one. */
  get count(): number {
    return this.#starts.length - (this.#starts.at(-1) === this.#text.length ? 1 : 0);
  }

  lineAt(offset: number): number {
    return lastAtOrBefore(this.#starts, offset, Number) + 1;
  }

  offsetOf(line: number, column = 1): number {
    return (this.#starts[line - 1] ?? this.#text.length) + column - 1;
  }

  /** One line, without its line end. */
  textOf(line: number): string {
    return this.#text.slice(this.offsetOf(line), this.offsetOf(line + 1)).replace(/\r?\n$|\r$/, '');
  }

  locate({ start, end }: Span): Location {
    const line = this.lineAt(start);
    const endLine = this.lineAt(end);
    return { line, column: start - this.offsetOf(line) + 1, endLine, endColumn: end - this.offsetOf(endLine) + 1 };
  }

  spanOf({ line, column, endLine, endColumn }: Location): Span {
    return { start: this.offsetOf(line, column), end: this.offsetOf(endLine, endColumn) };
  }
}
