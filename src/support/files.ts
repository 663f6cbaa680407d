import { lstatSync, mkdirSync, readdirSync, renameSync, rmSync, type Stats, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';

/** Follows links. Returns undefined when nothing can be reached at the path. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Whether anything is at the path, even a broken link or what may not be looked at. Reading it then tells why. */
export function isThere(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EACCES';
  }
}

/** The path from `root` to `path`, with forward slashes. */
export function relativePath(root: string, path: string): string {
  return relative(root, path).split(sep).join('/');
}

export function leavesRoot(relativeToRoot: string): boolean {
  return relativeToRoot === '..' || relativeToRoot.startsWith('../') || isAbsolute(relativeToRoot);
}

/** Whether a root-relative path is `folder` or lies in it. The root itself is the empty string. */
export function isWithin(folder: string, path: string): boolean {
  return folder === '' || (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/'));
}

/** A free name beside `path`, on the same file system, so that a rename can replace `path` in one step. */
export function temporaryBeside(path: string): string {
  const random = Math.random().toString(36).slice(2, 10);
  return join(dirname(path), `.${basename(path).slice(0, 40)}.forge-${process.pid}-${random}.tmp`);
}

/** The id of the process that made the file, if it has a name from `temporaryBeside`. */
export function ownerOfTemporary(path: string): number | undefined {
  const owner = path.endsWith('.tmp') ? /(?:^|\/)\.[^/]*\.forge-(\d+)-[a-z\d]*\.tmp$/.exec(path)?.[1] : undefined;
  return owner === undefined ? undefined : Number(owner);
}

const UNUSED_FOR_MS = 30 * 24 * 3600 * 1000;

/** Removes the entries of a cache folder that have such a name and were not written for 30 days. */
export function removeOld(folder: string, names: RegExp): void {
  try {
    for (const name of readdirSync(folder).filter((each) => names.test(each))) {
      const age = Date.now() - (statOf(join(folder, name))?.mtimeMs ?? 0);
      if (age > UNUSED_FOR_MS) rmSync(join(folder, name), { recursive: true });
    }
  } catch {
    // There is no cache yet, or it is not ours to change.
  }
}

/** Readers see the old content or the new, never a part. */
export function writeAtomically(path: string, content: string | Buffer, mode?: number): void {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = temporaryBeside(path);
  try {
    writeFileSync(temporary, content, { flag: 'wx', mode });
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
