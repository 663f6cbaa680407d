import { ensure } from './collections.ts';
import { folderOf, nameOf } from './paths.ts';

interface Folder {
  files: string[];
  folders: string[];
}

/** A sorted list of paths, indexed by folder and by name. */
export class FileTree {
  readonly #paths: readonly string[];
  readonly #folders = new Map<string, Folder>([['', { files: [], folders: [] }]]);
  readonly #byName = new Map<string, string[]>();

  constructor(paths: readonly string[]) {
    this.#paths = paths;
    for (const path of paths) {
      this.#open(folderOf(path)).files.push(path);
      ensure(this.#byName, nameOf(path), () => []).push(path);
    }
  }

  #open(path: string): Folder {
    const known = this.#folders.get(path);
    if (known) return known;
    const absent: string[] = [];
    for (let folder = path; !this.#folders.has(folder); folder = folderOf(folder)) absent.push(folder);
    for (const folder of absent.reverse()) {
      this.#folders.set(folder, { files: [], folders: [] });
      this.#folders.get(folderOf(folder))?.folders.push(folder);
    }
    return this.#folders.get(path) as Folder;
  }

  hasFolder(folder: string): boolean {
    return this.#folders.has(folder);
  }

  filesIn(folder: string): readonly string[] {
    return this.#folders.get(folder)?.files ?? [];
  }

  foldersIn(folder: string): readonly string[] {
    return this.#folders.get(folder)?.folders ?? [];
  }

  /** The files of a folder and of all its subfolders. */
  filesUnder(folder: string): string[] {
    return this.startingWith(folder && `${folder}/`);
  }

  startingWith(prefix: string): string[] {
    let start = 0;
    for (let high = this.#paths.length; start < high; ) {
      const middle = (start + high) >>> 1;
      if ((this.#paths[middle] ?? '') < prefix) start = middle + 1;
      else high = middle;
    }
    let end = start;
    while (this.#paths[end]?.startsWith(prefix)) end++;
    return this.#paths.slice(start, end);
  }

  /** Every file with this base name. */
  named(name: string): readonly string[] {
    return this.#byName.get(name) ?? [];
  }

  /** Returns a function that finds the closest folder, from a given one upwards, with a file of one of these names. */
  nearestWith(...names: string[]): (folder: string) => string | undefined {
    const holders = new Set(names.flatMap((name) => this.named(name).map(folderOf)));
    const known = new Map<string, string | undefined>();
    return (start) =>
      ensure(known, start, () => {
        let folder = start;
        while (folder !== '' && !holders.has(folder)) folder = folderOf(folder);
        return holders.has(folder) ? folder : undefined;
      });
  }
}
