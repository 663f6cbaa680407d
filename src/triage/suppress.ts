import { UNUSED_SUPPRESSION } from '../checks/table.ts';
import type { Notice } from '../model/report.ts';
import type { Rule, RuleInfo } from '../model/rule.ts';
import type { Violation } from '../model/violation.ts';
import { isBreakage } from '../plugins/breakage.ts';
import type { Suppression } from '../scan/result.ts';
import { ensure, groupBy } from '../support/collections.ts';
import { didYouMean } from '../support/text.ts';

interface Suppressed {
  /** With an `unused_suppression` for each id in a comment that had nothing to suppress. */
  kept: Violation[];
  silenced: Violation[];
  notices: Notice[];
}

interface Seen {
  violations: readonly Violation[];
  suppressions: ReadonlyMap<string, readonly Suppression[]>;
  ran: ReadonlySet<string>;
  checked: readonly string[];
}

interface Known {
  rules: readonly Rule[];
  knownIds?: ReadonlySet<string>;
  infoFor(id: string, file: string): RuleInfo | undefined;
}

export function applySuppressions(
  { violations, suppressions, ran, checked }: Seen,
  { rules, knownIds, infoFor }: Known,
): Suppressed {
  const dialects = new Map(rules.map(({ id, dialect }) => [id, dialect]));
  const speaksOf = ({ dialect }: Suppression, id: string): boolean =>
    dialect === 'forge' || dialects.get(id) === dialect;
  const byLine = new Map([...suppressions].map(([file, list]) => [file, groupBy(list, ({ covers }) => covers)]));
  const used = new Map<Suppression, Set<string>>();
  const result: Suppressed = { kept: [], silenced: [], notices: [] };
  const sort = (violation: Violation): void => {
    const { id, file, line } = violation;
    const inFile = isBreakage(id) ? undefined : byLine.get(file);
    const applying = [...(inFile?.get(undefined) ?? []), ...(inFile?.get(line) ?? [])].filter(
      (each) => speaksOf(each, id) && names(each, id),
    );
    for (const each of applying) ensure(used, each, () => new Set()).add(id);
    (applying.length > 0 ? result.silenced : result.kept).push(violation);
  };
  violations.forEach(sort);

  for (const file of checked) {
    for (const suppression of suppressions.get(file) ?? []) {
      const problem = suppression.dialect === 'forge' && problemWith(suppression.ids, knownIds);
      if (problem)
        result.notices.push({
          code: 'bad-suppression',
          file,
          message: `The suppression on line ${suppression.line} ${problem}`,
        });
      // The same comment may still serve Semgrep itself.
      const idle = (suppression.dialect === 'semgrep' ? [] : suppression.ids).filter(
        (id) => ran.has(id) && infoFor(id, file) && speaksOf(suppression, id) && !used.get(suppression)?.has(id),
      );
      for (const id of idle) sort(unusedSuppression(file, suppression, id));
    }
  }
  return result;
}

/** Semgrep puts a rule's folders before its id. */
function names({ dialect, ids }: Suppression, id: string): boolean {
  if (dialect !== 'forge' && ids.length === 0) return true;
  return ids.some(
    (each) => each === id || (dialect === 'semgrep' && (each.endsWith(`.${id}`) || id.endsWith(`.${each}`))),
  );
}

function problemWith(ids: readonly string[], knownIds: ReadonlySet<string> | undefined): string | undefined {
  if (ids.length === 0) return 'names no rule and has no effect. Write forge-ignore: ID.';
  const unknown = ids.find((id) => knownIds && !knownIds.has(id));
  if (unknown === undefined) return undefined;
  return `names "${unknown}", which is no rule's id.${didYouMean(unknown, knownIds ?? []) || ' A reason goes after " -- ".'}`;
}

function unusedSuppression(
  file: string,
  { line, column, endLine, endColumn, text }: Suppression,
  id: string,
): Violation {
  const message = `There is no ${id} finding here to suppress. Remove the suppression.`;
  return { id: UNUSED_SUPPRESSION, file, line, column, endLine, endColumn, message, match: text, identity: id };
}
