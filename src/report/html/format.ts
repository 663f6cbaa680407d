import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Finding, Report } from '../../model/report.ts';
import type { Workspace } from '../../model/workspace.ts';
import { groupBy, uniqueBy } from '../../support/collections.ts';
import { packagePath, VERSION } from '../../support/package.ts';
import { plural, shorten } from '../../support/text.ts';
import { type FormatContext, PLAIN } from '../format.ts';
import { inert, inertJson } from '../inert.ts';
import { formatFindings, formatNotices, formatSummary } from '../text.ts';
import { webLink } from '../web-link.ts';
import type { PageData, PageFinding, PageRule } from './data.ts';
import { excerpter } from './excerpts.ts';
import { pictureOf } from './picture.ts';
import { treemapOf } from './treemap.ts';

const MOST_IN_PLAIN_TEXT = 500;
const LONGEST_FIX = 1000;

/** Fills the page that the build made of `page/`. Its script draws the data, and only ever as text. */
export async function formatHtml(report: Report, { workspace, graph, hotspots }: FormatContext): Promise<string> {
  const { findings, notices, summary } = report;
  const data: PageData = {
    project: basename(workspace.root),
    version: VERSION,
    summary,
    notices,
    rules: uniqueBy(findings, ({ id }) => id).map(toPageRule),
    findings: toPageFindings(findings, workspace),
    picture: graph && pictureOf(await graph()),
    treemap: treemapOf(await hotspots()),
  };
  const parts: Record<string, string> = {
    project: escapeHtml(inert(data.project)),
    text: escapeHtml(plainText(report)),
    data: `<script id="data" type="application/json">${scriptJson(data)}</script>`,
  };
  const page = readFileSync(packagePath('dist/report.html'), 'utf8');
  return page.replace(/<!--(project|text|data)-->/g, (_, name: string) => parts[name] ?? '');
}

function toPageRule({ id, name, severity, description, suggestion, url, cwe }: Finding): PageRule {
  return { id, name, severity, description, suggestion, cwe, link: webLink(url) };
}

function toPageFindings(findings: readonly Finding[], workspace: Workspace): PageFinding[] {
  const excerpts = new Map<Finding, PageFinding['code']>();
  for (const [file, inFile] of groupBy(findings, (finding) => finding.file)) {
    const excerptOf = excerpter(workspace, file);
    for (const finding of inFile) excerpts.set(finding, excerptOf(finding));
  }
  return findings.map((finding) => {
    const { id, severity, message, file, line, column, fix, trace } = finding;
    const code = excerpts.get(finding);
    return { id, severity, message, file, line, column, code, trace, fix: fix && shorten(fix.text, LONGEST_FIX) };
  });
}

/** What a viewer shows that runs no scripts, as some CI servers do. */
function plainText(report: Report): string {
  const rest = report.findings.length - MOST_IN_PLAIN_TEXT;
  return [
    formatSummary(report, PLAIN),
    formatNotices(report.notices.slice(0, MOST_IN_PLAIN_TEXT), PLAIN),
    formatFindings(report.findings.slice(0, MOST_IN_PLAIN_TEXT), PLAIN),
    rest > 0 && `The full report has ${plural(rest, 'more finding')}.\n`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** Compact, and without `<`, so that nothing in it can end its script element. */
function scriptJson(data: PageData): string {
  return inertJson(data).replace(/\n */g, '').replaceAll('<', '\\u003c');
}

function escapeHtml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
