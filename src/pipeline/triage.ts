import type { Entry } from '../model/entry.ts';
import type { Exception, Notice } from '../model/report.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { isBreakage, toViolation } from '../plugins/breakage.ts';
import type { Suppression } from '../scan/result.ts';
import { lazy } from '../support/collections.ts';
import { readBaseline } from '../triage/baseline.ts';
import { byPlace } from '../triage/findings.ts';
import { applySuppressions, withRemark } from '../triage/suppress.ts';
import { type Analysis, analyse } from './analyse.ts';
import type { Past, Present } from './novelty.ts';
import type { Project } from './project.ts';
import { selectAll } from './selection.ts';

export interface Triaged {
  /** Everything that was seen, sorted by place. */
  all: Violation[];
  /** What is reported, in the same order. */
  kept: Violation[];
  suppressed: Map<Violation, Suppression[]>;
  baselined: Violation[];
  /** With `--since`, the exceptions that the branch adds. */
  exceptions?: Exception[];
  notices: Notice[];
}

/** Drops what a comment suppresses, what the baseline accepts, and what `--since` knows already. */
export async function triage(project: Project, workspace: Workspace, analysis: Analysis): Promise<Triaged> {
  const { since, baseline } = project.options;
  const { kept: unsuppressed, silenced: suppressed, notices } = applySuppressions(analysis, project);
  const seen = [...unsuppressed, ...project.broken.map(toViolation)];
  const candidates = reportable(project, seen);
  // Settings can keep a broken plugin from failing the run, but not from being named.
  for (const { id, file, line, message } of seen.filter(
    (each) => isBreakage(each.id) && !project.infoFor(each.id, each.file),
  ))
    notices.push({
      code: 'broken-plugin',
      file,
      message: `A rule does not run, and ${id} is turned off. Line ${line}: ${message}`,
    });
  // A broken plugin is never old news: all that it would find is missing.
  const violations = candidates.filter(({ id }) => !isBreakage(id));
  const silenced = [...suppressed.keys()];
  const present: Present = { project, workspace, violations, silenced, others: othersOf(project, workspace, analysis) };

  const homes = baseline === false ? [] : project.settings.configs.map(({ home }) => home);
  const entries = homes.flatMap((home) => baselineIn(project, home));
  const accepted =
    entries.length > 0 ? await (await import('./novelty.ts')).pastOf(present, entries) : new Map<Violation, Past>();
  const baselined = violations.filter((each) => isOld(accepted.get(each)));
  const atBase =
    since === undefined
      ? undefined
      : await (await import('./since.ts')).compareWithBase(present, since, { suppressed, baselined });
  project.stopwatch.lap('triage');

  const kept = candidates.filter((each) => !isOld(accepted.get(each)) && !isOld(atBase?.pasts.get(each)));
  for (const violation of kept) {
    const worsening = (accepted.get(violation) ?? atBase?.pasts.get(violation))?.worsening;
    if (worsening) violation.message = withRemark(violation.message, worsening);
  }
  const all = [...candidates, ...silenced].sort(byPlace);
  return { all, kept, suppressed, baselined, exceptions: atBase?.exceptions, notices };
}

/** The entries of the baseline in a folder's `.forge/`, under the ids that their rules have today. */
export function baselineIn({ root, currentId }: Project, home: string): Entry[] {
  return readBaseline(root, home).map((entry) => ({ ...entry, id: currentId(entry.id) }));
}

function isOld(past: Past | undefined): boolean {
  return past !== undefined && past.worsening === undefined;
}

/** Those that are on in their files and were asked for, sorted by place. Triage may change these copies. */
function reportable({ options: { only }, infoFor }: Project, violations: readonly Violation[]): Violation[] {
  return violations
    .filter(({ id, file }) => infoFor(id, file) && (!only?.length || only.includes(id) || isBreakage(id)))
    .map((violation) => ({ ...violation }))
    .sort(byPlace);
}

function othersOf(project: Project, workspace: Workspace, { selection }: Analysis): Present['others'] {
  if (selection.isAll) return undefined;
  return lazy(async () => {
    const { kept } = applySuppressions(await analyse(project, workspace, selectAll(project)), project);
    return reportable(project, kept).filter((violation) => !selection.reports(violation));
  });
}
