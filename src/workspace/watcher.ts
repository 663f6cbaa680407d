import { type FSWatcher, readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { systemCause } from '../model/errors.ts';
import { statOf } from '../support/files.ts';

/**
 * Tells of changes in some folders. Each is watched by itself: Node's recursive watch would go through ignored folders,
 * and throws when one vanishes.
 */
export class FolderWatcher {
  readonly #watchers = new Map<string, { watcher: FSWatcher; inode: string }>();
  readonly #onChange: (path: string) => void;
  /** Set when the system has refused a watch, so that changes may go unseen. */
  failure: string | undefined;

  /** `onChange` gets the absolute path of what changed, or of its folder if the system does not say. */
  constructor(onChange: (path: string) => void) {
    this.#onChange = onChange;
  }

  /** Watches just these absolute folders. Returns those that it did not watch before. */
  watchOnly(folders: ReadonlySet<string>): string[] {
    this.failure = undefined;
    for (const [folder, { watcher, inode }] of this.#watchers) {
      if (folders.has(folder) && inode === inodeOf(folder)) continue;
      watcher.close();
      this.#watchers.delete(folder);
    }
    return [...folders].filter((folder) => !this.#watchers.has(folder) && this.#add(folder));
  }

  #add(folder: string): boolean {
    try {
      const inode = inodeOf(folder);
      const watcher = watch(folder, { persistent: false }, (_event, name) => this.#onChange(join(folder, name ?? '')));
      this.#watchers.set(folder, { watcher: watcher.on('error', () => this.#onChange(folder)), inode });
      return true;
    } catch (error) {
      // The folder above tells when a missing one comes, and listing reports one that cannot be read.
      const { code = '' } = error as NodeJS.ErrnoException;
      if (!['ENOENT', 'ENOTDIR', 'EACCES'].includes(code))
        this.failure = code === 'ENOSPC' ? 'the system has no watches left' : systemCause(error);
      return false;
    }
  }
}

/** A watch ends with its folder, even if another takes its name and its number. */
function inodeOf(folder: string): string {
  const stats = statOf(folder);
  return `${stats?.ino} ${stats?.birthtimeMs}`;
}

export function subfoldersOf(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() && entry.name !== 'node_modules' && entry.name !== '.git' ? join(folder, entry.name) : [],
    );
  } catch {
    // Listing the files, or loading the plugins, reports a folder that cannot be read.
    return [];
  }
}
