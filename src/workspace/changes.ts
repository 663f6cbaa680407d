import { ForgeError } from '../model/errors.ts';
import { askGit, findRepository, gitRecords, runGit } from './git.ts';
import { readTextOnDisk } from './listing.ts';

// A repository's configuration can name programs that produce diffs.
const DIFF = ['diff', '-z', '--relative', '--no-ext-diff', '--no-textconv'];

/** For each parent of the commit to come, the paths whose entry in the index differs from it, deleted ones included. */
export function stagedPaths(root: string): Set<string>[] {
  const flags = ['--cached', '--name-only', '--no-renames', '--ita-invisible-in-index'];
  // Before the first commit there is no HEAD to name.
  const parents = [[], ...mergeHeads(root).map((commit) => [commit, '--'])];
  return parents.map((parent) => new Set(gitRecords(root, ...DIFF, ...flags, ...parent)));
}

/** The paths that `to` has changed since it left `from`, deleted ones included. */
export function pathsBetween(root: string, from: string, to: string): Set<string> {
  // Two commits without a common ancestor are compared as they are, as pre-commit does it.
  const base = askGit(root, 'merge-base', '--end-of-options', from, to) ?? from;
  return new Set(gitRecords(root, ...DIFF, '--name-only', '--no-renames', '--end-of-options', base, to, '--'));
}

/** Of the empty files in the index, those that `git add -N` only announced. A commit leaves them out. */
export function announcedPaths(root: string, empty: readonly string[]): Set<string> {
  if (empty.length === 0) return new Set();
  const flags = ['--cached', '--name-only', '--no-renames', '--diff-filter=AM'];
  const shown = new Set(gitRecords(root, ...DIFF, ...flags, '--ita-visible-in-index'));
  const suspects = empty.filter((path) => shown.has(path));
  const real = new Set(suspects.length > 0 ? gitRecords(root, ...DIFF, ...flags, '--ita-invisible-in-index') : []);
  return new Set(suspects.filter((path) => !real.has(path)));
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
  // During a merge the files are those of the commit to come, which has all these parents.
  const base = askGit(root, 'merge-base', commit, 'HEAD', ...mergeHeads(root));
  if (base) return base;
  throw new ForgeError(
    `HEAD and ${ref} have no merge base here.`,
    isShallow ? deepen : 'Name a ref that shares history with HEAD.',
  );
}

function mergeHeads(root: string): string[] {
  const gitDir = findRepository(root)?.gitDir;
  return (gitDir && readTextOnDisk(gitDir, 'MERGE_HEAD')?.match(/^[0-9a-f]{40,64}$/gm)) || [];
}
