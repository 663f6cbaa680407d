import { ForgeError } from '../model/errors.ts';
import { askGit, gitRecords, runGit } from './git.ts';

// A repository's configuration can name programs that produce diffs.
const DIFF = ['diff', '-z', '--relative', '--no-ext-diff', '--no-textconv'];

/** Paths whose entry in the index differs from HEAD, deleted ones included. */
export function stagedPaths(root: string): Set<string> {
  return new Set(gitRecords(root, ...DIFF, '--cached', '--name-only', '--no-renames'));
}

/** Paths whose content on disk differs from the index. */
export function unstagedPaths(root: string): Set<string> {
  return new Set(gitRecords(root, ...DIFF, '--name-only', '--no-renames'));
}

/** The path at `commit` of each file that has been renamed since, by its path in the index. A diff of the work tree would run git's filters. */
export function renamesSince(root: string, commit: string): Map<string, string> {
  const records = gitRecords(root, ...DIFF, '--cached', '--name-status', '-M', '--diff-filter=R', commit, '--');
  const renames = new Map<string, string>();
  for (let at = 0; at + 2 < records.length; at += 3) renames.set(records[at + 2] ?? '', records[at + 1] ?? '');
  return renames;
}

export function mergeBase(root: string, ref: string): string {
  const shallow = runGit(root, ['rev-parse', '--is-shallow-repository']);
  if (shallow.status !== 0) throw new ForgeError(`--since needs a git repository: ${shallow.error}.`, 'Run it in one.');
  const deepen =
    'This clone is shallow: run `git fetch --unshallow`, or check out with `fetch-depth: 0` on GitHub or `GIT_DEPTH: 0` on GitLab.';
  const isShallow = shallow.stdout.toString().trim() === 'true';
  const commit = askGit(root, 'rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`);
  if (!commit) {
    const branch = ref.replace(/^origin\//, '');
    const fetch = `Check the spelling, or fetch it with \`git fetch origin ${branch}:refs/remotes/origin/${branch}\` and use origin/${branch}.`;
    throw new ForgeError(`Git knows no commit "${ref}".`, isShallow ? `${fetch} ${deepen}` : fetch);
  }
  const base = askGit(root, 'merge-base', commit, 'HEAD');
  if (base) return base;
  throw new ForgeError(
    `HEAD and ${ref} have no merge base here.`,
    isShallow ? deepen : 'Name a ref that shares history with HEAD.',
  );
}
