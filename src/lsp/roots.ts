import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findRoot } from '../config/root.ts';
import { leavesRoot, relativePath, statOf } from '../support/files.ts';
import { withRealFolders } from '../support/real-path.ts';
import { findRepository } from '../workspace/git.ts';

/** A file of a project. */
export interface Place {
  root: string;
  path: string;
}

const NEVER_CHECKED = /(?:^|\/)(?:\.git|node_modules)\//;

/** Undefined for a document that is no file on this machine, such as `untitled:` or `git:`. */
function pathOfUri(uri: string): string | undefined {
  try {
    return withRealFolders(resolve(fileURLToPath(uri)));
  } catch {
    return undefined;
  }
}

/** The project that a document belongs to, given the folders that the editor has open. */
export function placeOf(uri: string, folderUris: Iterable<string>): Place | undefined {
  const file = pathOfUri(uri);
  if (file === undefined) return undefined;
  const roots = [...folderUris].flatMap((each) => pathOfUri(each) ?? []).map(rootFrom);
  const [opened] = roots.filter((root) => !leavesRoot(relativePath(root, file))).sort((a, b) => b.length - a.length);
  if (roots.length > 0 && opened === undefined) return undefined;
  if (NEVER_CHECKED.test(relativePath(opened ?? '/', file))) return undefined;
  // The editor may have no folder open, or one that holds several projects.
  const nearest = opened !== undefined && isConfigured(opened) ? opened : rootFrom(dirname(file));
  const root = isConfigured(nearest) || findRepository(nearest) ? nearest : opened;
  return root === undefined ? undefined : { root, path: relativePath(root, file) };
}

function isConfigured(root: string): boolean {
  return statOf(join(root, '.forge'))?.isDirectory() ?? false;
}

/** The folder of a file that is not saved yet need not exist. */
function rootFrom(folder: string): string {
  return statOf(folder)?.isDirectory() || folder === dirname(folder) ? findRoot(folder) : rootFrom(dirname(folder));
}
