import { posix } from 'node:path';

// All paths here are relative to the root, with forward slashes. The root itself is the empty string.

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The name up to its first dot. */
export function stemOf(path: string): string {
  return nameOf(path).replace(/(?<=.)\..*/s, '');
}

/** Follows a relative path from a folder. The result has no final slash, and starts with `..` if it leaves the root. */
export function joinPath(folder: string, relative: string): string {
  let base = folder;
  let rest = relative.startsWith('./') ? relative.slice(2) : relative;
  // This runs for every import, so the common shapes avoid the general routine.
  while (base !== '' && !base.startsWith('..') && rest.startsWith('../')) {
    base = folderOf(base);
    rest = rest.slice(3);
  }
  if (!/(?:^|\/)\.{0,2}(?:\/|$)/.test(rest)) return base === '' ? rest : `${base}/${rest}`;
  const joined = posix.join(base || '.', rest).replace(/\/$/, '');
  return joined === '.' ? '' : joined;
}

/** The part of a path below a folder that holds it. */
export function below(folder: string, path: string): string {
  return folder === '' ? path : path.slice(folder.length + 1);
}

/** The folders that hold a path, nearest first, ending with the root. */
export function foldersAbove(path: string): string[] {
  const folders = [folderOf(path)];
  for (let last = folders[0]; last; last = folders.at(-1)) folders.push(folderOf(last));
  return folders;
}
