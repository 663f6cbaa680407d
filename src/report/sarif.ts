import type { Finding, Location, Report } from '../model/report.ts';
import type { Severity } from '../model/severity.ts';
import { uniqueBy } from '../support/collections.ts';
import { VERSION } from '../support/package.ts';
import type { FormatContext } from './format.ts';
import { inertJson } from './inert.ts';
import { webLink } from './web-link.ts';

const LEVELS: Record<Severity, string> = { P0: 'error', P1: 'error', P2: 'warning', P3: 'note' };

/** SARIF 2.1.0. */
export function formatSarif({ findings, notices }: Report, { pathPrefix }: FormatContext): string {
  const rules = uniqueBy(findings, ({ id }) => id);
  const indexes = new Map(rules.map(({ id }, index) => [id, index]));
  const artifact = (file: string): object => ({
    uri: (pathPrefix + file).split('/').map(encodeURIComponent).join('/'),
    uriBaseId: '%SRCROOT%',
  });
  const results = findings.map((finding) => {
    const { id, severity, message, file, match, fingerprint, fix } = finding;
    const hasCode = finding.line !== finding.endLine || finding.column !== finding.endColumn;
    const region = hasCode ? { ...regionOf(finding), snippet: { text: match } } : { startLine: finding.line };
    const replacement = fix && { deletedRegion: regionOf(fix), insertedContent: { text: fix.text } };
    return {
      ruleId: id,
      ruleIndex: indexes.get(id),
      level: LEVELS[severity],
      message: plain(message || finding.name),
      locations: [{ physicalLocation: { artifactLocation: artifact(file), region } }],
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
    properties: tags.length > 0 ? { tags: ['security', ...tags] } : undefined,
  };
}

function regionOf({ line, column, endLine, endColumn }: Location): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

/** In SARIF's plain text, `[text](target)` is a link. */
function plain(text: string): { text: string } {
  return { text: text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text };
}
