import { ForgeError } from '../model/errors.ts';
import type { Workspace } from '../model/workspace.ts';
import { statOf } from '../support/files.ts';
import { blobId } from '../support/hash.ts';
import { announcedPaths } from './changes.ts';
import { gitRecords, runGit } from './git.ts';
import { emptyListing, fromListing, listFor } from './listing.ts';
import { readWithoutFollowing } from './work-tree.ts';

interface Entry {
  path: string;
  mode: string;
  id: string;
}

const EMPTY_IDS = [blobId(Buffer.alloc(0), 'sha1'), blobId(Buffer.alloc(0), 'sha256')];

/** The files as they would be committed. */
export function openIndex(root: string): Workspace {
  const sparse: string[] = [];
  const entries = gitRecords(root, 'ls-files', '-z', '-t', '--stage').map((record): Entry => {
    const tab = record.indexOf('\t');
    const path = record.slice(tab + 1);
    if (record[tab - 1] !== '0') {
      throw new ForgeError(`${path} has an unresolved merge conflict.`, 'Resolve it and stage the result.');
    }
    if (record[0] === 'S' && !statOf(`${root}/${path}`)) sparse.push(path);
    return { path, mode: record.slice(2, 8), id: record.slice(9, tab - 2) };
  });
  const announced = announcedPaths(
    root,
    entries.filter(({ id }) => EMPTY_IDS.includes(id)).map(({ path }) => path),
  );
  const committed = entries.filter(({ path }) => !announced.has(path));
  return { ...snapshot(root, committed), notCheckedOut: new Set(sparse) };
}

export function openCommit(root: string, commit: string): Workspace {
  const entries = gitRecords(root, 'ls-tree', '-z', '-r', commit).map((record): Entry => {
    const tab = record.indexOf('\t');
    const [mode = '', , id = ''] = record.slice(0, tab).split(' ');
    return { path: record.slice(tab + 1), mode, id };
  });
  return snapshot(root, entries);
}

function snapshot(root: string, entries: readonly Entry[]): Workspace {
  const listing = emptyListing();
  for (const { path, mode } of entries) listFor(listing, mode).push(path);
  const ids = new Map(entries.map(({ path, id }) => [path, id]));
  let fetched = new Map<string, Buffer>();

  // Most files are the same on disk, and reading them there is far cheaper than asking git.
  const fromDisk = (path: string, id: string): Buffer | undefined => {
    try {
      const bytes = readWithoutFollowing(`${root}/${path}`);
      return blobId(bytes, id.length === 64 ? 'sha256' : 'sha1') === id ? bytes : undefined;
    } catch {
      // Git is asked for it instead.
      return undefined;
    }
  };
  const fetch = (paths: readonly string[]): Map<string, Buffer> => {
    const contents = new Map<string, Buffer>();
    const missing: string[] = [];
    for (const path of paths) {
      const id = ids.get(path) ?? '';
      const bytes = fromDisk(path, id);
      if (bytes) contents.set(id, bytes);
      else missing.push(id);
    }
    return new Map([...contents, ...readBlobs(root, missing)]);
  };

  return {
    ...fromListing(root, listing),
    probe: (path) => ({ blobId: ids.get(path) }),
    prefetch(paths) {
      fetched = fetch(paths);
    },
    read(path) {
      const id = ids.get(path) ?? '';
      const bytes = fetched.get(id) ?? fetch([path]).get(id);
      if (!bytes) throw new Error('git does not have its content');
      return bytes;
    },
  };
}

function readBlobs(root: string, ids: readonly string[]): Map<string, Buffer> {
  const blobs = new Map<string, Buffer>();
  if (ids.length === 0) return blobs;
  const { stdout } = runGit(root, ['cat-file', '--batch'], `${ids.join('\n')}\n`);
  for (let at = 0, end = stdout.indexOf('\n'); end >= 0; end = stdout.indexOf('\n', at)) {
    const [id = '', type, size] = stdout.toString('latin1', at, end).split(' ');
    at = end + 1;
    if (type !== 'blob') continue;
    blobs.set(id, stdout.subarray(at, at + Number(size)));
    at += Number(size) + 1;
  }
  return blobs;
}
