import { closeSync, constants, lstatSync, openSync, readdirSync, readFileSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { systemCause } from '../model/errors.ts';
import type { Notice } from '../model/report.ts';
import type { Probe, Workspace } from '../model/workspace.ts';
import { ensure } from '../support/collections.ts';
import { blobId } from '../support/hash.ts';
import { folderOf, foldersAbove } from '../support/paths.ts';
import { findRepository, readFromIndex, runGit } from './git.ts';
import { gitignoreTest } from './gitignore.ts';
import { emptyListing, fromListing, type Listing, listFor, readTextOnDisk } from './listing.ts';
import { isOwnReport } from './own-report.ts';

/** The coarsest clock of a common file system: a file changed within this time could change again unseen. */
const CLOCK_TICK_MS = 2000;

/** The files on disk that git tracks or would track. */
export function openWorkTree(root: string, notices: Notice[] = []): Workspace {
  const listing = (findRepository(root) && listWithGit(root, notices)) ?? walk(root, notices);
  const settled = Date.now() - CLOCK_TICK_MS;
  const listed = fromListing(root, listing);
  return {
    ...listed,
    // A sparse checkout may leave out a tsconfig or a manifest that bears on the files that are there.
    read: (path) =>
      listed.notCheckedOut.has(path) ? readFromIndex(root, path) : readWithoutFollowing(`${root}/${path}`),
    probe(path): Probe {
      const stats = lstatSync(`${root}/${path}`);
      if (!stats.isFile()) throw new Error('it is not a regular file');
      // The change time is what no tool can set back.
      const { size, ctimeMs, mtimeMs, ino } = stats;
      return { size, stamp: ctimeMs < settled ? `${size} ${ctimeMs} ${mtimeMs} ${ino}` : undefined };
    },
    prefetch() {},
  };
}

export function readWithoutFollowing(path: string): Buffer {
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  try {
    return readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function linkStats(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    // Reading it fails too, and that is reported.
    return undefined;
  }
}

function listWithGit(root: string, notices: Notice[]): Listing | undefined {
  const flags = [
    '-z',
    '-t',
    '--stage',
    '--cached',
    '--others',
    '--deleted',
    '--exclude-standard',
    '--exclude=node_modules',
  ];
  const { status, stdout, error, warnings } = runGit(root, ['ls-files', ...flags]);
  if (status !== 0) {
    const message = `Git could not list the files (${error}), so only .gitignore files decided which to check.`;
    notices.push({ code: 'git-unavailable', message });
    return undefined;
  }
  // A root that its repository ignores has no files to git.
  if (stdout.length === 0) return undefined;
  const listing = emptyListing();
  for (const [, folder = '', cause = ''] of warnings.matchAll(/could not open directory '(.*?)\/?': (.*)/g)) {
    listing.opaque.push(folder);
    notices.push(unreadableFolder(folder, cause.toLowerCase()));
  }
  const deleted = new Set<string>();
  for (const record of stdout.toString().split('\0').slice(0, -1)) {
    const tag = record[0];
    const path = record.slice(tag === '?' ? 2 : record.indexOf('\t') + 1);
    if (tag === 'R') deleted.add(path);
    else if (path.endsWith('/')) listing.submodules.push(path.slice(0, -1));
    else if (tag === '?') listUntracked(root, path, listing);
    else listTracked(root, path, record, listing);
  }
  const isBehindLink = linkedFolderTest(root);
  const [lost, files] = [[], []] as [string[], string[]];
  for (const path of listing.files) if (!deleted.has(path)) (isBehindLink(folderOf(path)) ? lost : files).push(path);
  for (const file of new Set(lost.map((path) => foldersAbove(path).findLast(isBehindLink) ?? path))) {
    const message = 'Not checked: a symbolic link has replaced this folder. Commit that, or add it to ignored_paths.';
    notices.push({ code: 'unreadable', file, message });
  }
  return { ...listing, files, opaque: listing.opaque.filter((path) => !deleted.has(path)) };
}

function listUntracked(root: string, path: string, listing: Listing): void {
  if (linkStats(`${root}/${path}`)?.isSymbolicLink()) listing.opaque.push(path);
  else if (!isOwnReport(`${root}/${path}`)) listing.files.push(path);
}

/** The index says what a path was, and the disk what it is. */
function listTracked(root: string, path: string, record: string, listing: Listing): void {
  const mode = record.slice(2, 8);
  const list = listFor(listing, mode);
  const isSkipped = record[0] === 'S';
  const stats = isSkipped || list !== listing.files ? linkStats(`${root}/${path}`) : undefined;
  if (isSkipped && !stats && list === listing.files) listing.sparse.push(path);
  if (mode === '120000' && stats?.isDirectory()) return;
  // Where the system has no links, git writes a link as a small file that holds its target.
  const isStandIn = (): boolean => isBlob(`${root}/${path}`, record.slice(9, record.indexOf('\t') - 2));
  (stats?.isFile() && (mode !== '120000' || !isStandIn()) ? listing.files : list).push(path);
}

function isBlob(path: string, id: string): boolean {
  try {
    return blobId(readWithoutFollowing(path), id.length === 64 ? 'sha256' : 'sha1') === id;
  } catch {
    // As a file, it gets the notice that it cannot be read.
    return false;
  }
}

/** Git still lists the files of a tracked folder that a link has replaced, and the link may lead out of the root. */
function linkedFolderTest(root: string): (folder: string) => boolean {
  const known = new Map([['', false]]);
  const test = (folder: string): boolean =>
    ensure(known, folder, () => test(folderOf(folder)) || !!linkStats(`${root}/${folder}`)?.isSymbolicLink());
  return test;
}

function walk(root: string, notices: Notice[]): Listing {
  const listing = emptyListing();
  const isIgnored = gitignoreTest((path) => readTextOnDisk(root, path));
  const folders = [''];
  for (let folder = folders.pop(); folder !== undefined; folder = folders.pop()) {
    try {
      for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
        const path = `${folder}${entry.name}${entry.isDirectory() ? '/' : ''}`;
        if (entry.name === '.git' || entry.name === 'node_modules' || isIgnored(path)) continue;
        if (entry.isFile() && isOwnReport(join(root, path))) continue;
        (entry.isDirectory() ? folders : entry.isFile() ? listing.files : listing.opaque).push(path);
      }
    } catch (error) {
      listing.opaque.push(folder.slice(0, -1));
      notices.push(unreadableFolder(folder.slice(0, -1) || '.', systemCause(error)));
    }
  }
  return listing;
}

function unreadableFolder(file: string, cause: string): Notice {
  return { code: 'unreadable', file, message: `Not checked: ${cause}. Make it readable, or add it to ignored_paths.` };
}
