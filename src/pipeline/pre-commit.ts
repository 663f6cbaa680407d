import { resolve } from 'node:path';
import type { RunOptions } from '../model/options.ts';
import { leavesRoot, relativePath } from '../support/files.ts';
import { withRealFolders } from '../support/real-path.ts';
import { pathsBetween, stagedPaths, unstagedPaths } from '../workspace/changes.ts';

/**
 * The options for a run under the pre-commit framework, whose `paths` are the files that it hands over. For a commit
 * the index is checked, since an untracked file on disk would hide a broken import. Otherwise the files on disk are.
 */
export function underPreCommit(root: string, cwd: string, options: RunOptions): RunOptions {
  const files = (options.paths ?? [])
    .map((path) => relativePath(root, withRealFolders(resolve(cwd, path))))
    .filter((path) => !leavesRoot(path));
  const { PRE_COMMIT_FROM_REF: from, PRE_COMMIT_TO_REF: to } = process.env;
  const [staged, unstaged] = [stagedPaths(root), unstagedPaths(root)];
  const isCommit = !from && files.every((file) => staged.some((paths) => paths.has(file)) && !unstaged.has(file));
  const changes = from ? [pathsBetween(root, from, to ?? 'HEAD')] : staged;
  return { ...options, paths: undefined, staged: isCommit, handed: { files: new Set(files), changes } };
}
