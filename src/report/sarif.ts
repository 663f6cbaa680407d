import type { Finding, Location, Report } from '../model/report.ts';
import type { Severity } from '../model/severity.ts';
import { uniqueBy } from '../support/collections.ts';
import { VERSION } from '../support/package.ts';
import type { FormatContext } from './format.ts';
import { inertJson } from './inert.ts';
import { webLink } from './web-link.ts';

const LEVELS: Record<Severity, string> = { P0: 'error', P1: 'error', P2: 'warning', P3: 'note' };

/** GitHub's code scanning calls 9 and up critical, 7 and up high, 4 and up medium, and the rest low. */
const SECURITY_SEVERITIES: Record<Severity, string> = { P0: '9.5', P1: '8.0', P2: '5.5', P3: '2.0' };
/** It rejects a file that has more results in a run, or more tags on a rule. */
const MOST_RESULTS = 25_000;
const MOST_TAGS = 20;

/** SARIF 2.1.0. */
export function formatSarif(report: Report, { pathPrefix, warn }: FormatContext): string {
  const findings = report.findings.slice(0, MOST_RESULTS);
  const notices = [...report.notices];
  if (findings.length < report.findings.length) {
    const message = `GitHub takes at most 25,000 results, so the SARIF report has only the most severe of ${report.findings.length} findings. Use a baseline, or --format json.`;
    notices.push({ code: 'too-many-findings', message });
    warn(message);
  }
  const rules = uniqueBy(findings, ({ id }) => id);
  const indexes = new Map(rules.map(({ id }, index) => [id, index]));
  const artifact = (file: string): object => ({
    uri: (pathPrefix + file).split('/').map(encodeURIComponent).join('/'),
    uriBaseId: '%SRCROOT%',
  });
  const results = findings.map((finding) => {
    const { id, severity, message, file, match, fingerprint, fix, trace } = finding;
    const steps = trace?.map((step) => ({
      location: {
        physicalLocation: {
          artifactLocation: artifact(step.file),
          region: { startLine: step.line, startColumn: step.column },
        },
        message: plain(step.match),
      },
    }));
    const hasCode = finding.line !== finding.endLine || finding.column !== finding.endColumn;
    const region = hasCode ? { ...regionOf(finding), snippet: { text: match } } : { startLine: finding.line };
    const replacement = fix && { deletedRegion: regionOf(fix), insertedContent: { text: fix.text } };
    return {
      ruleId: id,
      ruleIndex: indexes.get(id),
      level: LEVELS[severity],
      message: plain(message || finding.name),
      locations: [{ physicalLocation: { artifactLocation: artifact(file), region } }],
      codeFlows: steps && [{ threadFlows: [{ locations: steps }] }],
      partialFingerprints: { 'forge/v1': fingerprint },
      fixes: replacement && [
        {
          description: plain(`Fix ${id}`),
          artifactChanges: [{ artifactLocation: artifact(file), replacements: [replacement] }],
        },
      ],
      properties: { severity },
    };
  });
  const toolExecutionNotifications = notices.map(({ code, message, file }) => ({
    level: 'warning',
    descriptor: { id: code },
    message: plain(message),
    locations: file === undefined ? undefined : [{ physicalLocation: { artifactLocation: artifact(file) } }],
  }));
  return inertJson({
    $schema: 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'Forge', semanticVersion: VERSION, rules: rules.map(describeRule) } },
        columnKind: 'utf16CodeUnits',
        // Forge also ends a line at a lone CR, which SARIF by default does not.
        newlineSequences: ['\r\n', '\n', '\r'],
        invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
        results,
      },
    ],
  });
}

function describeRule({ id, name, severity, description, suggestion, url, cwe = [] }: Finding): object {
  const tags = [...new Set(cwe)].map((number) => `external/cwe/cwe-${number}`);
  return {
    id,
    shortDescription: plain(name),
    fullDescription: plain(description ?? name),
    help: plain(suggestion ?? description ?? name),
    helpUri: webLink(url),
    defaultConfiguration: { level: LEVELS[severity] },
    properties:
      tags.length > 0
        ? { tags: ['security', ...tags].slice(0, MOST_TAGS), 'security-severity': SECURITY_SEVERITIES[severity] }
        : undefined,
  };
}

function regionOf({ line, column, endLine, endColumn }: Location): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

/** In SARIF's plain text, `[text](target)` is a link and `{0}` a placeholder. */
function plain(text: string): { text: string } {
  const unlinked = text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text;
  return { text: unlinked.replace(/[{}]/g, '$&$&') };
}
