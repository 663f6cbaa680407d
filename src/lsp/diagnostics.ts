import { type Diagnostic, DiagnosticSeverity, DiagnosticTag, Range } from 'vscode-languageserver';
import { UNUSED_SUPPRESSION } from '../checks/table.ts';
import type { Finding, Location } from '../model/report.ts';
import type { Severity } from '../model/severity.ts';
import { webLink } from '../report/web-link.ts';

const SOURCE = 'forge';

const LEVELS: Record<Severity, DiagnosticSeverity> = {
  P0: DiagnosticSeverity.Error,
  P1: DiagnosticSeverity.Error,
  P2: DiagnosticSeverity.Warning,
  P3: DiagnosticSeverity.Information,
};

/** Both sides count UTF-16 units, but only the editor counts a byte-order mark at the start of its `text`. */
export function toRange({ line, column, endLine, endColumn }: Location, text: string): Range {
  const mark = (at: number): number => (at === 1 && text.startsWith('\ufeff') ? 1 : 0);
  return Range.create(line - 1, column - 1 + mark(line), endLine - 1, endColumn - 1 + mark(endLine));
}

export function toDiagnostic(finding: Finding, text: string, uriOf?: (file: string) => string): Diagnostic {
  const related =
    uriOf &&
    finding.trace?.map(({ file, line, column, match }) => ({
      location: { uri: uriOf(file), range: Range.create(line - 1, column - 1, line - 1, column - 1 + match.length) },
      message: match,
    }));
  const { id, severity, message, suggestion, url, fingerprint } = finding;
  const href = webLink(url);
  return {
    range: toRange(finding, text),
    severity: LEVELS[severity],
    code: id,
    codeDescription: href === undefined ? undefined : { href },
    source: SOURCE,
    message: suggestion ? `${message}\n${suggestion.trim()}` : message,
    tags: id === UNUSED_SUPPRESSION ? [DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: related,
    data: { severity, fingerprint },
  };
}

/** For what is not a finding: a notice, or the reason why nothing was checked. */
export function remark(severity: DiagnosticSeverity, code: string, message: string, line = 1): Diagnostic {
  return { range: Range.create(line - 1, 0, line - 1, 0), severity, code, source: SOURCE, message };
}
