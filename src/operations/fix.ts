import type { Change } from '../fix/change.ts';
import { removeLeftovers } from '../fix/leftovers.ts';
import { toPatch } from '../fix/patch.ts';
import { writeChanges } from '../fix/write.ts';
import type { Notice } from '../model/report.ts';
import type { Workspace } from '../model/workspace.ts';
import type { Project } from '../pipeline/project.ts';
import type { Selection } from '../pipeline/selection.ts';
import { breathe } from '../support/time-limit.ts';
import { unstagedPaths } from '../workspace/changes.ts';
import { pathPrefixOf } from '../workspace/git.ts';
import { withContents } from '../workspace/overlay.ts';
import { openWorkTree } from '../workspace/work-tree.ts';
import { settleFixes } from './settle-fixes.ts';

interface Fixing {
  /** What to report on. A dry run changes nothing, and neither does a fix change the git index. */
  workspace: Workspace;
  /** What was written, or would be. */
  changes: Change[];
  count: number;
  notices: Notice[];
  patch?: Buffer;
}

/** Plans every fix, then writes them or makes a patch of them. */
export async function fixProject(project: Project, selection: Selection): Promise<Fixing> {
  const { root, options, workspace } = project;
  const selected = workspace.paths.filter(selection.has);
  const unstaged = options.staged ? unstagedPaths(root) : new Set<string>();
  const planned = await settleFixes(
    project,
    options.staged ? openWorkTree(root) : workspace,
    selected.filter((path) => !unstaged.has(path)),
  );
  const withheld = await settleFixes(
    project,
    workspace,
    selected.filter((path) => unstaged.has(path)),
  );
  const notices = [
    ...planned.notices,
    ...withheld.changes.map(({ path }) => ({
      code: 'fix-refused',
      file: path,
      message: `Not fixed, as it has unstaged changes. Stage them with \`git add ${path}\` and run --fix again.`,
    })),
  ];
  project.stopwatch.lap('fixing');
  if (options.dryRun) {
    // Git reads the paths of a patch from the top of the work tree.
    return {
      workspace,
      changes: planned.changes,
      count: 0,
      notices,
      patch: toPatch(planned.changes, pathPrefixOf(root)),
    };
  }

  // This is the last moment at which an interruption is heard; the writing cannot be interrupted.
  await breathe(options.signal);
  removeLeftovers(
    root,
    workspace.paths,
    planned.changes.map(({ path }) => path),
  );
  const written = writeChanges(root, planned.changes, notices);
  const count = written.reduce((sum, change) => sum + change.count, 0);
  if (!options.staged)
    return {
      workspace: withContents(workspace, new Map(written.map(({ path, after }) => [path, after]))),
      changes: written,
      count,
      notices,
    };
  for (const { path } of written) {
    notices.push({
      code: 'fix-unstaged',
      file: path,
      message: `Fixed in the work tree only. Stage it with \`git add ${path}\`.`,
    });
  }
  return { workspace, changes: written, count, notices };
}
