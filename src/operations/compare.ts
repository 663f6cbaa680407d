import { graphChanges } from '../graph/changes.ts';
import type { GraphView, ViewOptions } from '../graph/view.ts';
import type { Notice } from '../model/report.ts';
import type { Project } from '../pipeline/project.ts';
import { mergeBase, renamesSince } from '../workspace/changes.ts';
import { openCommit } from '../workspace/snapshot.ts';
import { checkHealth } from './health.ts';
import { loadGraph } from './load-graph.ts';

/** How the project differs from its merge base with a ref, under today's rules. */
export async function compareWith(
  project: Project,
  ref: string,
): Promise<{ view(options: ViewOptions): GraphView; scores(): Promise<[number, number]>; notices: Notice[] }> {
  const commit = mergeBase(project.root, ref);
  const whole = {
    ...project,
    options: {
      ...project.options,
      since: undefined,
      staged: undefined,
      paths: undefined,
      fix: undefined,
      dryRun: undefined,
    },
  };
  const base = { ...whole, workspace: openCommit(project.root, commit) };
  const [before, after] = [await loadGraph(base), await loadGraph(whole)];
  const renames = renamesSince(project.root, commit);
  const scoreOf = async (each: Project): Promise<number> => (await checkHealth(each)).report.summary.score;
  return {
    view: (options) => graphChanges(before.graph, after.graph, renames, options),
    scores: async () => [await scoreOf(base), await scoreOf(whole)],
    notices: after.notices,
  };
}
