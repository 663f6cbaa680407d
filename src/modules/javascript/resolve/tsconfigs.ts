import { ensure } from '../../../support/collections.ts';
import { mappingOf, stringsIn } from '../../../support/foreign-files.ts';
import { folderOf, joinPath, nameOf } from '../../../support/paths.ts';
import type { Codebase } from '../../module-system.ts';
import type { Packages } from './packages.ts';
import { packageNameOf } from './subpaths.ts';
import { type Layer, mergeLayers, type Tsconfig } from './tsconfig.ts';

/** Finds the tsconfig.json or jsconfig.json that governs a file. */
export class Tsconfigs {
  readonly #codebase: Codebase;
  readonly #packages: Packages;
  readonly #byPath = new Map<string, Tsconfig>();
  readonly #byFolder = new Map<string, Tsconfig[]>();
  readonly #files: string[];
  readonly #nearest: (folder: string) => string | undefined;

  constructor(codebase: Codebase, packages: Packages) {
    this.#codebase = codebase;
    this.#packages = packages;
    this.#files = codebase.workspace.paths.filter((path) => /(?:^|\/)[jt]sconfig(?:\.[\w.-]+)?\.json$/.test(path));
    this.#nearest = codebase.tree.nearestWith(...new Set(this.#files.map(nameOf)));
  }

  /** Of the nearest configurations, the one that includes the file. Those that define aliases come first. */
  of(path: string): Tsconfig | undefined {
    const home = this.#nearest(folderOf(path));
    const configs = home === undefined ? [] : this.in(home);
    // Matching globs is slow, and needless when the choice makes no difference.
    const matters = (config: Tsconfig): boolean =>
      hasAliases(config) || config.keepsImports || config.rootDirs.length > 0 || config.moduleSuffixes.length > 0;
    if (configs.length <= 1 || !configs.some(matters)) return configs[0];
    const including = configs.filter((config) => config.includes(path));
    const [first] = [...including, ...configs];
    return (
      including.find(hasAliases) ??
      configs.find((config) => hasAliases(config) && config.folder === first?.folder) ??
      first
    );
  }

  /** The configurations of a folder: the main one, those it refers to, then others such as tsconfig.build.json. */
  in(folder: string): Tsconfig[] {
    return ensure(this.#byFolder, folder, () => {
      const all = this.#files.filter((file) => folderOf(file) === folder);
      const paths = new Set(all.filter((file) => /^[jt]sconfig\.json$/.test(nameOf(file))).reverse());
      const { workspace, notify } = this.#codebase;
      for (const path of paths) {
        for (const reference of this.#load(path).references) {
          paths.add(reference);
          if (workspace.has(reference) || workspace.unlisted([reference]).size > 0) continue;
          notify(
            path,
            `It refers to ${reference}, which does not exist, so imports through aliases from there were not checked. Correct the path.`,
          );
        }
      }
      return [...new Set([...paths, ...all])].map((path) => this.#load(path));
    });
  }

  #load(path: string): Tsconfig {
    return ensure(this.#byPath, path, () => mergeLayers(folderOf(path), this.#layersOf(path)));
  }

  /** A file and all that it extends, strongest first. */
  #layersOf(start: string): Layer[] {
    const layers = new Map<string, Layer>();
    const pending = [start];
    for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
      if (layers.has(path)) continue;
      const layer = { path, folder: folderOf(path), document: this.#codebase.readDocument(path) };
      layers.set(path, layer);
      for (const base of stringsIn(layer.document.extends)) {
        const found = this.#locate(base, layer.folder);
        if (found) pending.push(found);
        else this.#noteMissing(base, layer);
      }
    }
    return [...layers.values()];
  }

  /** A base that is generated, or not installed, holds no aliases of the project's own, and is no fault of a checkout. */
  #noteMissing(base: string, { path, folder }: Layer): void {
    const { workspace, notify } = this.#codebase;
    if (!base.startsWith('.') || workspace.unlisted([joinPath(folder, base)]).size > 0) return;
    notify(
      path,
      `It extends "${base}", which does not exist, so imports through aliases from there were not checked. Correct the path.`,
    );
  }

  #locate(base: string, folder: string): string | undefined {
    const { workspace } = this.#codebase;
    const name = packageNameOf(base);
    const local = base.startsWith('.') ? undefined : this.#packages.local(name, folder)?.found;
    if (local || (base.startsWith('.') && !joinPath(folder, base).includes('node_modules/'))) {
      const exported = stringsIn(mappingOf(local?.manifest.exports)[`.${base.slice(name.length)}`])[0];
      const path = local ? joinPath(local.folder, exported ?? `.${base.slice(name.length)}`) : joinPath(folder, base);
      return [path, `${path}.json`, joinPath(path, 'tsconfig.json')].find((each) => workspace.has(each));
    }
    return workspace.locateInstalledConfig(folder, base);
  }
}

function hasAliases({ baseUrl, paths }: Tsconfig): boolean {
  return baseUrl !== undefined || Object.keys(paths).length > 0;
}
