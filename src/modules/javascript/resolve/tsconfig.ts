import { lazy } from '../../../support/collections.ts';
import { type Document, mappingOf, stringsIn } from '../../../support/foreign-files.ts';
import type { PathTest } from '../../../support/globs.ts';
import { joinPath } from '../../../support/paths.ts';
import { globTest } from './glob-test.ts';

/** A tsconfig with what it inherits. All paths are relative to the root. */
export interface Tsconfig {
  folder: string;
  /** Its own file, and those that it extends. */
  files: string[];
  baseUrl?: string;
  paths: Record<string, string[]>;
  rootDirs: string[];
  moduleSuffixes: string[];
  rootDir?: string;
  outDir?: string;
  /** Imports stay in the output even if only types need them. */
  keepsImports: boolean;
  references: string[];
  includes: PathTest;
}

/** One file in a chain of `extends`. */
export interface Layer {
  path: string;
  folder: string;
  document: Document;
}

/** The layers come strongest first. A path is relative to the layer that gives it. */
export function mergeLayers(folder: string, layers: readonly Layer[]): Tsconfig {
  const resolve = (base: string, written: string): string => {
    // TypeScript takes either slash, on any system.
    const path = written.replaceAll('\\', '/');
    return path.startsWith('${configDir}')
      ? joinPath(folder, `.${path.slice('${configDir}'.length)}`)
      : joinPath(base, path);
  };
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
    files: layers.map(({ path }) => path),
    baseUrl,
    paths: Object.fromEntries(
      Object.entries(mappingOf(aliases.value)).map(([key, targets]) => [
        key,
        stringsIn(targets).map((target) => resolve(baseUrl ?? aliases.base, target)),
      ]),
    ),
    rootDirs: pathsAt('rootDirs', 'compilerOptions'),
    moduleSuffixes: stringsIn(setting('moduleSuffixes', 'compilerOptions').value).filter(Boolean),
    rootDir: pathsAt('rootDir', 'compilerOptions')[0],
    outDir: pathsAt('outDir', 'compilerOptions')[0],
    keepsImports: ['verbatimModuleSyntax', 'preserveValueImports'].some(
      (name) => setting(name, 'compilerOptions').value === true,
    ),
    references: stringsIn(layers[0]?.document.references).map((path) =>
      resolve(folder, path.endsWith('.json') ? path : `${path}/tsconfig.json`),
    ),
    includes: (path) => isIncluded()(path),
  };
}
