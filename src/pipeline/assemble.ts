import { LIMITS } from '../model/limits.ts';
import type { Notice, Report } from '../model/report.ts';
import { uniqueBy } from '../support/collections.ts';
import { compareText } from '../support/text.ts';
import { toFindings } from '../triage/findings.ts';
import { healthScore } from '../triage/score.ts';
import type { Analysis } from './analyse.ts';
import type { Project } from './project.ts';
import { scopeNotices } from './scope-notices.ts';
import { strayFiles } from './stray-files.ts';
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
    ...scopeNotices(project),
    ...strayFiles(project),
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
      suppressed: triaged.suppressed.size,
      baselined: triaged.baselined.length,
      fixable: findings.filter(({ fix }) => fix).length,
    },
    ...(triaged.exceptions && { exceptions: triaged.exceptions }),
  };
}
