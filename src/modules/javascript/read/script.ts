import type { Span } from '../../../model/span.ts';
import { lastAtOrBefore } from '../../../support/collections.ts';
import type { Lines } from '../../../support/lines.ts';
import type { ParsedScript } from '../../../syntax/javascript/parse-script.ts';
import { sightsOf } from './sights.ts';

/** A parsed file, or one `<script>` block. All offsets count from the start of the file. */
export interface Script extends ParsedScript {
  /** The whole file. */
  text: string;
  lines: Lines;
  /** Every statement is read, whatever its text. */
  isExhaustive: boolean;
}

/** The comments in which an expression finds something. */
export function commentsWith({ comments, text }: Script, expression: RegExp): (Span & { value: string })[] {
  const around = sightsOf(expression, text).flatMap((at) => {
    const comment = comments[lastAtOrBefore(comments, at, ({ start }) => start)];
    return comment && at < comment.end ? comment : [];
  });
  return [...new Set(around)].map(({ start, end }) => ({
    start,
    end,
    value: text.slice(start + 2, text[start + 1] === '*' ? end - 2 : end),
  }));
}
