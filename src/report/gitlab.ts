import type { Report } from '../model/report.ts';
import type { Severity } from '../model/severity.ts';
import { digest } from '../support/hash.ts';
import type { FormatContext } from './format.ts';
import { inertJson } from './inert.ts';

const LEVELS: Record<Severity, string> = { P0: 'blocker', P1: 'critical', P2: 'minor', P3: 'info' };

/** A Code Quality report. GitLab stops at the first entry that lacks a field, so notices are not in it. */
export function formatGitlab({ findings }: Report, { pathPrefix }: FormatContext): string {
  return inertJson(
    findings.map(({ id, name, severity, message, suggestion, fingerprint, file, line, endLine }) => ({
      description: [message || name, suggestion].filter(Boolean).join(' '),
      check_name: id,
      // GitLab merges the reports of all jobs by fingerprint, and two projects of a repository may have one finding.
      fingerprint: pathPrefix ? digest([pathPrefix, fingerprint], 32) : fingerprint,
      severity: LEVELS[severity],
      location: { path: pathPrefix + file, lines: { begin: line, end: endLine } },
    })),
  );
}
