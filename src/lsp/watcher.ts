import { type FSWatcher, readdirSync, watch } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import type { Project } from '../pipeline/project.ts';
import { statOf } from '../support/files.ts';

/** Names of folders count too: they may hold plugins. */
const SETTINGS_EXTENSIONS = ['', '.yml', '.yaml', '.toml', '.json'];

/**
 * Tells when rules or configuration change on disk, as not every editor does. Each folder is watched by itself, since
 * Node's recursive watch throws when a folder vanishes. After a change it watches nothing until it is asked again.
 */
export class SettingsWatcher {
  readonly #watchers = new Map<string, FSWatcher>();
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** Call it before the settings are read, so that no change falls in between. */
  watchRoot(root: string): void {
    this.#watch(root, (name) => name === '.forge');
    this.#watch(join(root, '.forge'));
    this.#watchTree(join(root, '.forge/plugins'));
  }

  /** The plugins that the configuration registers elsewhere, and each `.forge/` below the root. */
  watchRegistered({ root, settings }: Project): void {
    for (const { home, plugins } of settings.configs) {
      if (home !== '') this.watchRoot(join(root, home));
      for (const { value } of plugins.filter(({ kind }) => kind === 'path')) {
        const path = join(root, home, value);
        if (statOf(path)?.isDirectory()) this.#watchTree(path);
        this.#watch(dirname(path), (name) => join(dirname(path), name, '/') === join(path, '/'), path);
      }
    }
  }

  close(): void {
    for (const watcher of this.#watchers.values()) watcher.close();
    this.#watchers.clear();
  }

  #watchTree(folder: string): void {
    this.#watch(folder);
    for (const name of subfolders(folder)) this.#watchTree(join(folder, name));
  }

  #watch(folder: string, matters: (name: string) => boolean = maySetRules, subject = ''): void {
    const key = `${folder}\0${subject}`;
    if (this.#watchers.has(key)) return;
    const changed = (): void => {
      this.close();
      this.#onChange();
    };
    try {
      const watcher = watch(folder, { persistent: false }, (_event, name) => {
        if (name === null || matters(name)) changed();
      });
      this.#watchers.set(key, watcher.on('error', changed));
    } catch {
      // The folder is not there yet, or the system has no watches left. The next edit still reads the rules afresh.
    }
  }
}

function maySetRules(name: string): boolean {
  return SETTINGS_EXTENSIONS.includes(extname(name).toLowerCase());
}

function subfolders(folder: string): string[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    return entries.filter((entry) => entry.isDirectory() && entry.name !== 'node_modules').map(({ name }) => name);
  } catch {
    // Loading the plugins reports a folder that cannot be read.
    return [];
  }
}
