import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { accessSync, constants, readFileSync, realpathSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join, resolve } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { ForgeError } from '../model/errors.ts';
import { ensure } from '../support/collections.ts';
import { leavesRoot, relativePath, statOf } from '../support/files.ts';
import { openSpool, readSpool } from './spool.ts';

interface Repository {
  /** The top of the work tree. */
  top: string;
  /** The git directory of this work tree. */
  gitDir: string;
  /** Only GIT_DIR or GIT_WORK_TREE leads to it. */
  isNamed?: boolean;
}

const holds = (outer: string, path: string): boolean => !leavesRoot(relativePath(outer, path));

/** Finds the repository around a folder without starting git. */
export function findRepository(folder: string): Repository | undefined {
  const found = discover(folder);
  const named = namedByEnvironment(found);
  if (!named || !holds(named.top, folder)) return found;
  // A hook hands its variables on to whatever it starts, even in a repository within its own.
  return found && found.top !== named.top && holds(named.top, found.top) ? found : named;
}

function discover(folder: string): Repository | undefined {
  for (let top = folder; ; top = dirname(top)) {
    const gitDir = gitDirAt(join(top, '.git'));
    if (gitDir) return { top, gitDir };
    if (dirname(top) === top) return undefined;
  }
}

/** The git directory that a path is, or that the file there points to. */
function gitDirAt(marker: string): string | undefined {
  const pointer = statOf(marker)?.isFile() ? /^gitdir: (.+)/.exec(readFileSync(marker, 'utf8'))?.[1] : undefined;
  const gitDir = pointer ? resolve(dirname(marker), pointer.trim()) : marker;
  return statOf(join(gitDir, 'HEAD')) && realpathSync(gitDir);
}

function namedByEnvironment(found: Repository | undefined): Repository | undefined {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  if (!GIT_DIR && !GIT_WORK_TREE) return undefined;
  const gitDir = GIT_DIR ? gitDirAt(resolve(GIT_DIR)) : discover(process.cwd())?.gitDir;
  // A hook sets GIT_DIR alone. After a `cd`, git would take that folder for the top.
  if (!gitDir || (!GIT_WORK_TREE && gitDir === found?.gitDir)) return undefined;
  const top = GIT_WORK_TREE ? resolve(GIT_WORK_TREE) : (configuredTop(gitDir) ?? process.cwd());
  return statOf(top) && { top: realpathSync(top), gitDir, isNamed: true };
}

function configuredTop(gitDir: string): string | undefined {
  const args = ['config', '--file', join(gitDir, 'config'), 'core.worktree'];
  const written = spawnGit(process.cwd(), process.cwd(), args, process.env).stdout.toString().trim();
  return written ? resolve(gitDir, written) : undefined;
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
  const { top, env } = settingFor(folder);
  return spawnGit(folder, top, [...SAFELY, ...args], env, input);
}

/** Starts git at once, and gives its NUL-separated records to `take` as they come. */
export async function streamGit(
  folder: string,
  args: readonly string[],
  take: (record: string) => void,
  signal?: AbortSignal,
): Promise<void> {
  const { top, env } = settingFor(folder);
  const program = gitOutside(top);
  if (!program) throw new ForgeError('git is not on the PATH.', 'Install it.');
  const spool = openSpool();
  const child = spawn(program, [...SAFELY, ...args], {
    cwd: folder,
    // Into a pipe, git would write each commit by itself.
    env: { ...env, ...QUIETLY, GIT_FLUSH: '0' },
    signal,
    stdio: ['ignore', spool ?? 'pipe', 'pipe'],
  });
  let [rest, warnings] = ['', ''];
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    warnings += text;
  });
  const decoder = new StringDecoder('utf8');
  const split = (bytes: Buffer): void => {
    const records = (rest + decoder.write(bytes)).split('\0');
    rest = records.pop() ?? '';
    for (const record of records) take(record);
  };
  const ended = once(child, 'close');
  if (spool === undefined) child.stdout?.on('data', split);
  else await readSpool(spool, ended, split);
  const [status] = await ended;
  const cause = warnings.split('\n')[0]?.replace(/^fatal: /, '');
  if (status !== 0)
    throw new ForgeError(`\`git ${args[0]}\` failed: ${cause}.`, 'This needs a repository that git can read.');
}

/** A file system monitor is a program that the repository's configuration names. */
const SAFELY = ['-c', 'core.fsmonitor=false'];
const QUIETLY = { GIT_OPTIONAL_LOCKS: '0', LC_ALL: 'C' };

function settingFor(folder: string): { top: string; env: NodeJS.ProcessEnv } {
  const repository = findRepository(folder);
  const { GIT_DIR: _dir, GIT_WORK_TREE: _tree, GIT_INDEX_FILE, ...inherited } = process.env;
  // `commit -a` prepares an index of its own, which is of no use in another repository.
  const indexOwner = GIT_INDEX_FILE && isAbsolute(GIT_INDEX_FILE) && gitDirAt(dirname(GIT_INDEX_FILE));
  const env = {
    ...inherited,
    ...(repository?.isNamed && { GIT_DIR: repository.gitDir, GIT_WORK_TREE: repository.top }),
    ...((!indexOwner || indexOwner === repository?.gitDir) && { GIT_INDEX_FILE }),
  };
  return { top: repository?.top ?? folder, env };
}

function spawnGit(cwd: string, top: string, args: string[], inherited: NodeJS.ProcessEnv, input?: string): GitResult {
  const program = gitOutside(top);
  const env = { ...inherited, ...QUIETLY };
  const result = program ? spawnSync(program, args, { cwd, env, input, maxBuffer: 2 ** 31 }) : undefined;
  const warnings = result?.stderr?.toString().trim() ?? '';
  const failure = result ? (result.error?.message ?? '') : 'git is not on the PATH';
  const error = warnings.split('\n')[0]?.replace(/^fatal: /, '') || failure;
  return { status: result?.status ?? null, stdout: result?.stdout ?? Buffer.alloc(0), error, warnings };
}

const programs = new Map<string, string | undefined>();

/**
 * The first git on the PATH that the checked folder did not bring. Windows would look in the working directory first,
 * as a relative entry does anywhere, and `npx` puts the project's node_modules/.bin in front.
 */
function gitOutside(top: string): string | undefined {
  const { PATH = '/usr/bin:/bin' } = process.env;
  const isBrought = (folder: string): boolean => dirname(top) !== top && holds(top, realpathSync(folder));
  return ensure(programs, `${top}\0${PATH}`, () =>
    PATH.split(delimiter)
      .map((folder) => join(folder.replace(/^"(.*)"$/, '$1'), process.platform === 'win32' ? 'git.exe' : 'git'))
      .find((path) => isAbsolute(path) && isProgram(path) && !isBrought(dirname(path))),
  );
}

function isProgram(path: string): boolean {
  try {
    if (!statOf(path)?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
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

export function readFromIndex(root: string, path: string): Buffer {
  const { status, stdout, error } = runGit(root, ['cat-file', 'blob', `:./${path}`]);
  if (status !== 0) throw new Error(`git cannot read it (${error})`);
  return stdout;
}
