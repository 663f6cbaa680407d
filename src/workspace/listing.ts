import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Workspace } from '../model/workspace.ts';
import { lazy } from '../support/collections.ts';
import { decode } from '../support/encoding.ts';
import { isWithin, leavesRoot } from '../support/files.ts';
import { folderOf, nameOf } from '../support/paths.ts';
import { runGit } from './git.ts';
import { gitignoreTest } from './gitignore.ts';
import { locateInstalledConfig } from './installed.ts';

/** What a source found, before it is sorted and indexed. */
export interface Listing {
  files: string[];
  submodules: string[];
  /** Symbolic links and unreadable folders. */
  opaque: string[];
  /** Those of the files that a sparse checkout leaves out. */
  sparse: string[];
}

export function emptyListing(): Listing {
  return { files: [], submodules: [], opaque: [], sparse: [] };
}

/** The list in which an entry with this git mode belongs. */
export function listFor(listing: Listing, mode: string): string[] {
  return mode === '160000' ? listing.submodules : mode === '120000' ? listing.opaque : listing.files;
}

/** For files that may well be missing. */
export function readTextOnDisk(root: string, path: string): string | undefined {
  try {
    return decode(readFileSync(join(root, path)))?.text;
  } catch {
    return undefined;
  }
}

const IN_NODE_MODULES = /(?:^|\/)node_modules\//;

/** The half of a workspace that is the same for every source. */
export function fromListing(root: string, listing: Listing): Omit<Workspace, 'read' | 'probe' | 'prefetch'> {
  const files = new Set(listing.files.filter((path) => !IN_NODE_MODULES.test(path)));
  const closed = lazy(() => new Set([...listing.submodules, ...listing.opaque]));
  return {
    root,
    paths: [...files].sort(),
    submodules: [...new Set(listing.submodules)].sort(),
    notCheckedOut: new Set(listing.sparse.filter((path) => files.has(path))),
    has: (path) => files.has(path),
    locateInstalledConfig: (folder, specifier) => locateInstalledConfig(root, folder, specifier),
    readInstalled: (path) => readTextOnDisk(root, path),
    unlisted(paths) {
      const isClosed = (path: string): boolean =>
        leavesRoot(path) ||
        IN_NODE_MODULES.test(path) ||
        (closed().size > 0 && prefixesOf(path).some((prefix) => closed().has(prefix)));
      const shut = new Set(paths.filter(isClosed));
      const open = paths.filter((path) => path !== '' && !shut.has(path));
      // Git goes by the .gitignore files on disk, and one that is not there may ignore anything.
      const unknown = listing.sparse.filter((path) => nameOf(path) === '.gitignore').map(folderOf);
      const mayBeIgnored = open.filter((path) => unknown.some((folder) => isWithin(folder, path)));
      return new Set([...shut, ...mayBeIgnored, ...ignoredAmong(root, open)]);
    },
  };
}

/** `a`, `a/b` and `a/b/c` for `a/b/c`. */
function prefixesOf(path: string): string[] {
  return path.split('/').map((_, index, parts) => parts.slice(0, index + 1).join('/'));
}

function ignoredAmong(root: string, paths: readonly string[]): string[] {
  if (paths.length === 0) return [];
  // The leading `./` keeps git from reading a name as pathspec magic. The first entry asks about the root itself.
  const input = ['.', ...paths].map((path) => `./${path}\0`).join('');
  const { status, stdout } = runGit(root, ['check-ignore', '--no-index', '-z', '--stdin'], input);
  const answers = stdout.toString().split('\0').slice(0, -1);
  if ((status === 0 || status === 1) && answers[0] !== './.') return answers.map((path) => path.slice(2));
  const isIgnored = gitignoreTest((path) => readTextOnDisk(root, path));
  return paths.filter((path) => prefixesOf(path).some((prefix) => isIgnored(prefix === path ? path : `${prefix}/`)));
}
