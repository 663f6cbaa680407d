import type { Notice } from '../model/report.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { isBreakage, toViolation } from '../plugins/breakage.ts';
import { matchBaseline, readBaseline } from '../triage/baseline.ts';
import { byPlace } from '../triage/findings.ts';
import { applySuppressions } from '../triage/suppress.ts';
import type { Analysis } from './analyse.ts';
import type { Project } from './project.ts';

export interface Triaged {
  /** Everything that was seen, sorted by place. */
  all: Violation[];
  /** What is reported, in the same order. */
  kept: Violation[];
  suppressed: Violation[];
  baselined: Violation[];
  notices: Notice[];
}

/** Drops what a comment suppresses, what the baseline accepts, and what `--since` knows already. */
export async function triage(project: Project, workspace: Workspace, analysis: Analysis): Promise<Triaged> {
  const { options, infoFor } = project;
  const { kept: unsuppressed, silenced, notices } = applySuppressions(analysis, project);
  const candidates = [...unsuppressed, ...project.broken.map(toViolation)]
    .filter(
      ({ id, file }) => infoFor(id, file) && (!options.only?.length || options.only.includes(id) || isBreakage(id)),
    )
    .sort(byPlace);

  // A broken plugin is never old news: all that it would find is missing.
  const ordinary = candidates.filter(({ id }) => !isBreakage(id));
  const homes = options.baseline === false ? [] : project.settings.configs.map(({ home }) => home);
  const entries = homes.flatMap((home) => readBaseline(project.root, home));
  const accepted = matchBaseline(ordinary, entries, workspace.has);
  const old =
    options.since === undefined
      ? undefined
      : await (await import('./since.ts')).alreadyAtBase(project, options.since, workspace, ordinary);
  project.stopwatch.lap('triage');
  return {
    all: [...candidates, ...silenced].sort(byPlace),
    kept: candidates.filter((each) => !accepted.has(each) && !old?.has(each)),
    suppressed: silenced,
    baselined: [...accepted.keys()],
    notices,
  };
}
