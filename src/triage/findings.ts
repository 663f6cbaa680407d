import type { Finding } from '../model/report.ts';
import type { RuleInfo } from '../model/rule.ts';
import type { Violation } from '../model/violation.ts';
import { digest } from '../support/hash.ts';
import { compareText } from '../support/text.ts';

/** A total order, so that every way of running gives the same report. */
export function byPlace(a: Violation | Finding, b: Violation | Finding): number {
  return (
    compareText(a.file, b.file) ||
    a.line - b.line ||
    a.column - b.column ||
    compareText(a.id, b.id) ||
    b.endLine - a.endLine ||
    b.endColumn - a.endColumn ||
    compareText(a.message, b.message)
  );
}

/**
 * `all` is sorted by place, and also has what triage dropped: equal violations are numbered among all of them, so
 * that accepting one does not change the fingerprint of the next.
 */
export function toFindings(
  all: readonly Violation[],
  kept: ReadonlySet<Violation>,
  infoFor: (id: string, file: string) => RuleInfo | undefined,
): Finding[] {
  const seen = new Map<string, number>();
  const findings = all.flatMap((violation): Finding[] => {
    const { id, file, identity, message, line, column, endLine, endColumn, match, fix, trace } = violation;
    const key = `${id}\0${file}\0${identity}`;
    const number = seen.get(key) ?? 0;
    seen.set(key, number + 1);
    const info = infoFor(id, file);
    if (!info || !kept.has(violation)) return [];
    const { name, description, suggestion, url, cwe } = info;
    const severity = violation.atMost && violation.atMost > info.severity ? violation.atMost : info.severity;
    const fingerprint = digest([key, number], 32);
    const finding: Finding = {
      id,
      name,
      severity,
      message,
      file,
      line,
      column,
      endLine,
      endColumn,
      match,
      fingerprint,
    };
    if (description !== undefined) finding.description = description;
    if (suggestion !== undefined) finding.suggestion = suggestion;
    if (url !== undefined) finding.url = url;
    if (cwe !== undefined) finding.cwe = cwe;
    if (fix) finding.fix = fix;
    if (trace) finding.trace = trace;
    return [finding];
  });
  return findings.sort((a, b) => compareText(a.severity, b.severity));
}
