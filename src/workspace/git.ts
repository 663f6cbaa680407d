import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ForgeError } from '../model/errors.ts';
import { relativePath, statOf } from '../support/files.ts';

interface Repository {
  /** The top of the work tree. */
  top: string;
  /** The git directory of this work tree. */
  gitDir: string;
}

/** Finds the repository around a folder without starting git. */
export function findRepository(folder: string): Repository | undefined {
  for (let top = folder; ; top = dirname(top)) {
    const marker = join(top, '.git');
    const pointer = statOf(marker)?.isFile() ? /^gitdir: (.+)/.exec(readFileSync(marker, 'utf8'))?.[1] : undefined;
    const gitDir = pointer ? resolve(top, pointer.trim()) : marker;
    if (statOf(join(gitDir, 'HEAD'))) return { top, gitDir };
    if (dirname(top) === top) return undefined;
  }
}

interface GitResult {
  /** Null when git could not be started. */
  status: number | null;
  stdout: Buffer;
  /** The first line of what went wrong. */
  error: string;
  /** All of stderr. */
  warnings: string;
}

export function runGit(folder: string, args: readonly string[], input?: string): GitResult {
  // Hooks set GIT_DIR, which would make git take `folder` for the top. GIT_INDEX_FILE stays: `commit -a` needs it.
  const { GIT_DIR: _dir, GIT_WORK_TREE: _tree, ...inherited } = process.env;
  const env = { ...inherited, GIT_OPTIONAL_LOCKS: '0', LC_ALL: 'C' };
  // A file system monitor is a program that the repository's configuration names.
  const result = spawnSync('git', ['-c', 'core.fsmonitor=false', ...args], {
    cwd: folder,
    env,
    input,
    maxBuffer: 2 ** 31,
  });
  const warnings = result.stderr?.toString().trim() ?? '';
  const error = warnings.split('\n')[0]?.replace(/^fatal: /, '') || (result.error ? 'git is not on the PATH' : '');
  return { status: result.status, stdout: result.stdout ?? Buffer.alloc(0), error, warnings };
}

/** Git's answer without the final line end, or undefined if it failed. */
export function askGit(folder: string, ...args: string[]): string | undefined {
  const { status, stdout } = runGit(folder, args);
  return status === 0 ? stdout.toString().replace(/\r?\n$/, '') : undefined;
}

/** The NUL-separated records of a command that has to succeed. */
export function gitRecords(folder: string, ...args: string[]): string[] {
  const { status, stdout, error } = runGit(folder, args);
  if (status !== 0) {
    throw new ForgeError(`\`git ${args[0]}\` failed: ${error}.`, 'This needs git, and a repository that git can read.');
  }
  return stdout.toString().split('\0').slice(0, -1);
}

/** What comes before a root-relative path to make it relative to the top of the work tree: empty, or `folder/`. */
export function pathPrefixOf(root: string): string {
  const below = relativePath(findRepository(root)?.top ?? root, root);
  return below && `${below}/`;
}
