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
  /** Each with the comments that silence it. */
  silenced: Map<Violation, Suppression[]>;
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
  settings: { requiresReason(file: string): boolean };
  infoFor(id: string, file: string): RuleInfo | undefined;
  currentId(id: string): string;
}

export function applySuppressions({ violations, suppressions, ran, checked }: Seen, known: Known): Suppressed {
  const { rules, settings, infoFor, currentId } = known;
  const dialects = new Map(rules.map(({ id, dialect }) => [id, dialect]));
  const speaksOf = ({ dialect }: Suppression, id: string): boolean =>
    dialect === 'forge' || dialects.get(id) === dialect;
  const byLine = new Map([...suppressions].map(([file, list]) => [file, groupBy(list, ({ covers }) => covers)]));
  const used = new Map<Suppression, Set<string>>();
  const result: Suppressed = { kept: [], silenced: new Map(), notices: [] };
  const sort = (violation: Violation): void => {
    const { id, file, line, message } = violation;
    const inFile = isBreakage(id) ? undefined : byLine.get(file);
    const applying = [...(inFile?.get(undefined) ?? []), ...(inFile?.get(line) ?? [])].filter(
      (each) => speaksOf(each, id) && names(each, id, currentId),
    );
    for (const each of applying) ensure(used, each, () => new Set()).add(id);
    const objections = applying.map((each) => objectionTo(each, settings.requiresReason(file)));
    const counting = applying.filter((_, at) => objections[at] === undefined);
    if (counting.length > 0) result.silenced.set(violation, counting);
    else result.kept.push(objections[0] ? { ...violation, message: withRemark(message, objections[0]) } : violation);
  };
  violations.forEach(sort);

  for (const file of checked) {
    for (const suppression of suppressions.get(file) ?? []) {
      const problem = suppression.dialect === 'forge' && problemWith(suppression, known);
      const message = `The suppression on line ${suppression.line} ${problem}`;
      if (problem) result.notices.push({ code: 'bad-suppression', file, message });
      const isIdle = (id: string): boolean =>
        ran.has(id) && !!infoFor(id, file) && speaksOf(suppression, id) && !used.get(suppression)?.has(id);
      // The same comment may still serve Semgrep itself.
      const idle = suppression.dialect === 'semgrep' ? [] : suppression.ids.filter((id) => isIdle(currentId(id)));
      for (const id of idle) sort(unusedSuppression(file, suppression, id));
    }
  }
  return result;
}

/** A rule's name, which serves as a message, has no full stop. */
export function withRemark(message: string, remark: string): string {
  return `${message}${/[.!?]$/.test(message) ? '' : '.'} ${remark}`;
}

/** Semgrep puts a rule's folders before its id. */
function names({ dialect, ids }: Suppression, id: string, currentId: Known['currentId']): boolean {
  if (dialect !== 'forge' && ids.length === 0) return true;
  return ids.some(
    (each) => currentId(each) === id || (dialect === 'semgrep' && (each.endsWith(`.${id}`) || id.endsWith(`.${each}`))),
  );
}

/** Why a suppression does not count, if it does not. Days are those of UTC, so that all machines agree. */
function objectionTo({ until = '', reason }: Suppression, needsReason: boolean): string | undefined {
  if (isDate(until) && until < new Date().toISOString().slice(0, 10)) return `Its suppression ended on ${until}.`;
  // A mistyped date must not last for ever. Words, as in "until we migrate", were never meant to be one.
  if (!isDate(until) && /^\d/.test(until)) return 'Its suppression does not count, as its date cannot be read.';
  if (needsReason && reason === undefined) return 'Its suppression does not count without a reason after " -- ".';
  return undefined;
}

export function isDate(text: string): boolean {
  const time = Date.parse(text);
  return /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

function problemWith({ ids, until }: Suppression, { knownIds, currentId }: Known): string | undefined {
  if (ids.length === 0) return 'names no rule and has no effect. Write forge-ignore: ID.';
  if (until !== undefined && !isDate(until))
    return `has "${until}" after until, which is no date. Write one as YYYY-MM-DD. A reason goes after " -- ".`;
  const unknown = ids.find((id) => knownIds && !knownIds.has(currentId(id)));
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
