import { readdirSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { statOf } from '../support/files.ts';
import { digest } from '../support/hash.ts';
import { findRepository } from '../workspace/git.ts';
import { Table } from './table.ts';

const UNUSED_FOR_MS = 30 * 24 * 3600 * 1000;

/** What the tables hold is their users' business, so the cache depends on none of them. */
export interface Cache {
  /** Absent when caching is off. */
  folder?: string;
  /** Parsed plugins and compiled patterns. */
  compiled: Table<unknown>;
  /** By path: a stamp of the file on disk, and the id of the content that it had then. */
  stamps: Table<never>;
  /** By content, suffix and plan. */
  scans: Table<unknown>;
  /** By content and suffix. */
  modules: Table<never>;
  /** What the graph checks found, by all that they rest on. */
  verdicts: Table<unknown>;
  /** The number of files in the project bounds the size of the cache. */
  save(fileCount: number): void;
}

export function openCache(root: string, isEnabled: boolean): Cache {
  const folder = isEnabled ? join(cacheHome(root), `project-${digest(root)}`) : undefined;
  const table = <V>(name: string): Table<V> => new Table(folder && join(folder, name));
  const tables = {
    compiled: table<unknown>('compiled'),
    stamps: table<never>('stamps'),
    scans: table<unknown>('scans'),
    modules: table<never>('modules'),
    verdicts: table<unknown>('verdicts'),
  };
  return {
    folder,
    ...tables,
    save(fileCount) {
      if (folder && !statOf(folder)) removeAbandoned(dirname(folder));
      const { compiled, verdicts, ...byFile } = tables;
      verdicts.save(3);
      compiled.save(2000);
      for (const each of Object.values(byFile)) each.save(1000 + fileCount * 3);
    },
  };
}

/** Never in the work tree, so that a commit cannot plant results. */
function cacheHome(root: string): string {
  const { FORGE_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (FORGE_CACHE_DIR) return resolve(FORGE_CACHE_DIR);
  const repository = findRepository(root);
  if (repository) return join(repository.gitDir, 'forge');
  const usual = process.platform === 'darwin' ? join(homedir(), 'Library/Caches') : join(homedir(), '.cache');
  return join(XDG_CACHE_HOME || LOCALAPPDATA || usual, 'forge');
}

function removeAbandoned(home: string): void {
  try {
    for (const name of readdirSync(home).filter((each) => /^project-[0-9a-f]{16}$/.test(each))) {
      const age = Date.now() - (statOf(join(home, name))?.mtimeMs ?? 0);
      if (age > UNUSED_FOR_MS) rmSync(join(home, name), { recursive: true });
    }
  } catch {
    // There is no cache yet, or it is not ours to change.
  }
}
