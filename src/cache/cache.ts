import { dirname, join, resolve } from 'node:path';
import { ensure } from '../support/collections.ts';
import { removeOld, statOf } from '../support/files.ts';
import { digest } from '../support/hash.ts';
import { userCacheFolder } from '../support/user-cache.ts';
import { findRepository } from '../workspace/git.ts';
import { Table } from './table.ts';

/** What the tables hold is their users' business, so the cache depends on none of them. */
export interface Cache {
  /** Absent when caching is off. */
  folder?: string;
  /** Parsed plugins, and whether their rules are sound. */
  compiled: Table<unknown>;
  /** The compiled patterns of a grammar. They are large, and a run that scans nothing leaves them unread. */
  patterns(grammar: string): Table<unknown>;
  /** By path: a stamp of the file on disk, and the id of the content that it had then. */
  stamps: Table<never>;
  /** By content, suffix and plan. */
  scans: Table<unknown>;
  /** By content and suffix. */
  modules: Table<never>;
  /** By content and suffix. */
  functions: Table<never>;
  /** By content and suffix. */
  summaries: Table<never>;
  /** By content, suffix and places: what the findings there are recognised by. */
  keys: Table<unknown>;
  /** The contents that are not text. */
  binaries: Table<never>;
  /** By content and question: which words a file has. */
  words: Table<unknown>;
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
    functions: table<never>('functions'),
    summaries: table<never>('summaries'),
    keys: table<unknown>('keys'),
    binaries: table<never>('binaries'),
    words: table<unknown>('words'),
    verdicts: table<unknown>('verdicts'),
  };
  const patterns = new Map<string, Table<unknown>>();
  return {
    folder,
    ...tables,
    patterns: (grammar) => ensure(patterns, grammar, () => table(`patterns-${grammar}`)),
    save(fileCount) {
      if (folder && !statOf(folder)) removeOld(dirname(folder), /^project-[0-9a-f]{16}$/);
      const { compiled, verdicts, ...byFile } = tables;
      verdicts.save(3);
      compiled.save(2000);
      for (const each of patterns.values()) each.save(3000);
      for (const each of Object.values(byFile)) each.save(1000 + fileCount * 3);
    },
  };
}

/** Never in the work tree, so that a commit cannot plant results. */
export function cacheHome(root: string): string {
  const { FORGE_CACHE_DIR } = process.env;
  if (FORGE_CACHE_DIR) return resolve(FORGE_CACHE_DIR);
  const repository = findRepository(root);
  return repository ? join(repository.gitDir, 'forge') : userCacheFolder();
}
