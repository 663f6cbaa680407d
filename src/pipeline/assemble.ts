import { LIMITS } from '../model/limits.ts';
import type { Notice, Report } from '../model/report.ts';
import type { Rule } from '../model/rule.ts';
import { scopeOf } from '../plugins/scope.ts';
import { uniqueBy } from '../support/collections.ts';
import { compareText } from '../support/text.ts';
import { extensionOf } from '../syntax/table.ts';
import { toFindings } from '../triage/findings.ts';
import { healthScore } from '../triage/score.ts';
import type { Analysis } from './analyse.ts';
import type { Project } from './project.ts';
import type { Triaged } from './triage.ts';

export function assembleReport(
  project: Project,
  analysis: Analysis,
  triaged: Triaged,
  further: readonly Notice[],
): Report {
  const findings = toFindings(triaged.all, new Set(triaged.kept), project.infoFor);
  const counts = { P0: 0, P1: 0, P2: 0, P3: 0 };
  for (const { severity } of findings) counts[severity]++;
  const notices = [
    ...project.notices,
    ...project.rules.flatMap((rule) => emptyScope(rule, project)),
    ...analysis.notices,
    ...triaged.notices,
    ...further,
  ];
  if (findings.length > LIMITS.findings) {
    const message = `Only the first ${LIMITS.findings} of ${findings.length} findings are listed. Narrow the noisiest rule, or name a folder.`;
    notices.push({ code: 'too-many-findings', message });
  }
  const keyOf = ({ file = '', code, message }: Notice): string => `${file}\0${code}\0${message}`;
  const files = analysis.checked.length;
  return {
    version: 1,
    findings: findings.slice(0, LIMITS.findings),
    notices: uniqueBy(notices, keyOf)
      .sort((a, b) => compareText(keyOf(a), keyOf(b)))
      .map(({ code, message, file }) => (file === undefined ? { code, message } : { code, message, file })),
    summary: {
      ...counts,
      files,
      score: healthScore(counts, files),
      suppressed: triaged.suppressed.length,
      baselined: triaged.baselined.length,
      fixable: findings.filter(({ fix }) => fix).length,
    },
  };
}

/** A rule whose globs select nothing would look like clean code. */
function emptyScope(rule: Rule, { workspace, isIgnored }: Project): Notice[] {
  const { id, include, exclude, origin, languages } = rule;
  // Published Semgrep rules name folders that most projects lack.
  if (origin.pack || rule.dialect === 'semgrep' || include.length + exclude.length === 0) return [];
  const { covers, tests, grammarsFor } = scopeOf({ ...rule, isOffAt: undefined });
  const paths = workspace.paths.filter((path) => grammarsFor(extensionOf(path)));
  // A rule for a language that the project does not have is idle, but its globs are not to blame.
  if (
    (include.length === 0 && paths.length === 0) ||
    paths.some((path) => covers(path) && (!isIgnored(path) || workspace.notCheckedOut.has(path)))
  )
    return [];
  const written = [
    ...(include.length > 0 ? [`include: ${include.join(', ')}`] : []),
    ...(exclude.length > 0 ? [`exclude: ${exclude.join(', ')}`] : []),
  ];
  const cause = paths.some(covers)
    ? 'select only files under ignored_paths'
    : tests.length > 0 && workspace.paths.some((path) => tests.every((test) => test(path)))
      ? `select no ${languages?.join(' or ') ?? 'source'} file`
      : 'select no file';
  const message = `Rule ${id} checks nothing: its globs (${written.join('; ')}) ${cause}. Globs start at ${rule.home ?? "the project's root"}.`;
  return [{ code: 'empty-scope', file: origin.file, message }];
}
