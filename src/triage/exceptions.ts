import type { Exception } from '../model/report.ts';
import type { Violation } from '../model/violation.ts';
import type { Suppression } from '../scan/result.ts';
import { groupBy } from '../support/collections.ts';
import { compareText } from '../support/text.ts';
import { isDate } from './suppress.ts';

/** One id of one comment, with the violations that it silences. */
export interface Use {
  id: string;
  file: string;
  suppression: Suppression;
  violations: Violation[];
}

export function usesOf(silenced: ReadonlyMap<Violation, readonly Suppression[]>): Use[] {
  const pairs = [...silenced].flatMap(([violation, comments]) =>
    comments.map((suppression) => ({ violation, suppression })),
  );
  const groups = groupBy(pairs, ({ violation: { id, file }, suppression: { line, column } }) =>
    [id, file, line, column].join('\0'),
  );
  return [...groups.values()].flatMap(([first, ...rest]) => {
    if (!first) return [];
    const { violation, suppression } = first;
    return {
      id: violation.id,
      file: violation.file,
      suppression,
      violations: [first, ...rest].map((each) => each.violation),
    };
  });
}

/** Sorted by place. */
export function toExceptions(uses: readonly Use[], baselined: readonly Violation[]): Exception[] {
  const suppressions = uses.map(
    ({ id, file, suppression: { line, reason, until = '' } }): Exception => ({
      kind: 'suppression',
      id,
      file,
      line,
      ...(reason !== undefined && { reason }),
      ...(isDate(until) && { until }),
    }),
  );
  const entries = baselined.map(({ id, file, line }): Exception => ({ kind: 'baseline', id, file, line }));
  return [...suppressions, ...entries].sort(
    (a, b) => compareText(a.file, b.file) || a.line - b.line || compareText(a.id, b.id),
  );
}
