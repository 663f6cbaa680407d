import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensure, lazy } from '../../support/collections.ts';
import { type Document, mappingOf, parseDocument, readDocument, stringsIn } from '../../support/documents.ts';
import { relativePath } from '../../support/files.ts';
import type { PathTest } from '../../support/globs.ts';
import { requireOwn } from '../../support/package.ts';
import { folderOf, foldersAbove, joinPath, nameOf } from '../../support/paths.ts';
import type { Codebase } from '../module-system.ts';
import { globTest } from './glob-test.ts';
import type { Packages } from './packages.ts';
import { packageNameOf } from './subpaths.ts';

/** A tsconfig with what it inherits. All paths are relative to the root. */
export interface Tsconfig {
  folder: string;
  baseUrl?: string;
  paths: Record<string, string[]>;
  rootDirs: string[];
  rootDir?: string;
  outDir?: string;
  /** Imports stay in the output even if only types need them. */
  keepsImports: boolean;
  references: string[];
  includes: PathTest;
}

interface Layer {
  folder: string;
  document: Document;
}

const installedResolver = lazy(() => {
  const { ResolverFactory }: typeof import('oxc-resolver') = requireOwn('oxc-resolver');
  return new ResolverFactory({
    extensions: ['.json'],
    mainFiles: ['tsconfig'],
    mainFields: ['tsconfig'],
    conditionNames: ['node', 'require', 'types'],
    symlinks: false,
  });
});

export class Tsconfigs {
  readonly #codebase: Codebase;
  readonly #packages: Packages;
  readonly #byPath = new Map<string, Tsconfig>();
  readonly #byFolder = new Map<string, Tsconfig[]>();
  readonly #near = new Map<string, Tsconfig[][]>();

  constructor(codebase: Codebase, packages: Packages) {
    this.#codebase = codebase;
    this.#packages = packages;
  }

  /** The nearest configuration that includes the file, else the nearest of all. */
  of(path: string): Tsconfig | undefined {
    const levels = ensure(this.#near, folderOf(path), () =>
      foldersAbove(path)
        .map((folder) => this.in(folder))
        .filter((configs) => configs.length > 0),
    );
    const [nearest = []] = levels;
    if (levels.length <= 1 && nearest.length <= 1) return nearest[0];
    const maps = (config: Tsconfig): boolean => config.baseUrl !== undefined || Object.keys(config.paths).length > 0;
    const including = nearest.filter((config) => config.includes(path));
    return (
      including.find(maps) ??
      nearest.find((config) => maps(config) && config.folder === (including[0] ?? nearest[0])?.folder) ??
      including[0] ??
      nearest[0]
    );
  }

  /** The configurations of a folder: the main one, those it refers to, then others such as tsconfig.build.json. */
  in(folder: string): Tsconfig[] {
    return ensure(this.#byFolder, folder, () => {
      const all = this.#codebase.tree
        .filesIn(folder)
        .filter((file) => /(?:^|\/)[jt]sconfig(?:\.[\w.-]+)?\.json$/.test(file));
      const paths = new Set(all.filter((file) => /^[jt]sconfig\.json$/.test(nameOf(file))).reverse());
      for (const path of paths) for (const reference of this.#load(path).references) paths.add(reference);
      return [...new Set([...paths, ...all])].map((path) => this.#load(path));
    });
  }

  #load(path: string): Tsconfig {
    return ensure(this.#byPath, path, () => merge(folderOf(path), this.#layersOf(path)));
  }

  /** A file and all that it extends, strongest first. */
  #layersOf(start: string): Layer[] {
    const layers = new Map<string, Layer>();
    const pending = [start];
    for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
      if (layers.has(path)) continue;
      const layer = { folder: folderOf(path), document: this.#read(path) ?? {} };
      layers.set(path, layer);
      pending.push(...stringsIn(layer.document.extends).flatMap((base) => this.#locate(base, layer.folder) ?? []));
    }
    return [...layers.values()];
  }

  #read(path: string): Document | undefined {
    const { workspace } = this.#codebase;
    if (!path.includes('node_modules/')) return readDocument(workspace, path);
    try {
      return parseDocument(path, readFileSync(join(workspace.root, path), 'utf8'));
    } catch {
      return undefined;
    }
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
    const { path } = installedResolver().sync(join(workspace.root, folder), base);
    return path?.endsWith('.json') ? relativePath(workspace.root, path) : undefined;
  }
}

function merge(folder: string, layers: readonly Layer[]): Tsconfig {
  const resolve = (base: string, path: string): string =>
    path.startsWith('${configDir}') ? joinPath(folder, `.${path.slice('${configDir}'.length)}`) : joinPath(base, path);
  const setting = (name: string, ...section: string[]): { base: string; value: unknown } => {
    const layer = layers.find(({ document }) => name in mappingOf(document, ...section));
    return { base: layer?.folder ?? folder, value: mappingOf(layer?.document, ...section)[name] };
  };
  const pathsAt = (name: string, ...section: string[]): string[] => {
    const { base, value } = setting(name, ...section);
    return stringsIn(value).map((path) => resolve(base, path));
  };
  const [baseUrl] = pathsAt('baseUrl', 'compilerOptions');
  const aliases = setting('paths', 'compilerOptions');
  const isIncluded = lazy(() => {
    const listsFiles = setting('files').value !== undefined || setting('include').value !== undefined;
    const included = listsFiles ? pathsAt('include') : [folder];
    return globTest('', [...included, ...pathsAt('exclude').map((path) => `!${path}`), ...pathsAt('files')]);
  });
  return {
    folder,
    baseUrl,
    paths: Object.fromEntries(
      Object.entries(mappingOf(aliases.value)).map(([key, targets]) => [
        key,
        stringsIn(targets).map((target) => resolve(baseUrl ?? aliases.base, target)),
      ]),
    ),
    rootDirs: pathsAt('rootDirs', 'compilerOptions'),
    rootDir: pathsAt('rootDir', 'compilerOptions')[0],
    outDir: pathsAt('outDir', 'compilerOptions')[0],
    keepsImports: ['verbatimModuleSyntax', 'preserveValueImports'].some(
      (name) => setting(name, 'compilerOptions').value === true,
    ),
    references: stringsIn(layers[0]?.document.references).map((path) =>
      joinPath(folder, path.endsWith('.json') ? path : `${path}/tsconfig.json`),
    ),
    includes: (path) => isIncluded()(path),
  };
}
