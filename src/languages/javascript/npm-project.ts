import { isWithin } from '../../support/files.ts';
import { below, folderOf, joinPath } from '../../support/paths.ts';
import type { Codebase } from '../module-system.ts';
import { CODE_EXTENSION, findFiles } from './files.ts';
import type { Packages } from './packages.ts';
import type { Tsconfigs } from './tsconfig.ts';

export interface NpmProject extends Codebase {
  packages: Packages;
  tsconfigs: Tsconfigs;
}

const OUTPUT_FOLDER =
  /^(?:dist|build|out|output|lib|esm?|cjs|mjs|umd|types|dts|typings|es\d+|esm\d+|bundles?|dist-[\w-]+)$/;

/** Where the source of a build output may be, without an extension, likeliest first: `src/a` for `dist/esm/a.js`. */
export function sourcePathsOf({ packages, tsconfigs }: NpmProject, output: string): string[] {
  const { folder } = packages.around(folderOf(output));
  const path = output.replace(CODE_EXTENSION, '').replace(/(?:\.(?:min|esm?|cjs|umd|module|modern))+$/, '');
  const sources: string[] = [];
  const addUnder = (rest: string, ...roots: (string | undefined)[]): void => {
    for (const root of roots) if (root !== undefined) sources.push(joinPath(root, rest));
  };
  const usual = ['src', 'source', 'lib', ''].map((name) => joinPath(folder, name));
  for (const { outDir, rootDir } of tsconfigs.in(folder)) {
    if (outDir && isWithin(outDir, path)) addUnder(below(outDir, path), rootDir, ...usual);
  }
  const segments = below(folder, path).split('/');
  for (let count = 1; OUTPUT_FOLDER.test(segments[count - 1] ?? '') && count <= segments.length; count++) {
    addUnder(segments.slice(count).join('/') || 'index', ...usual);
  }
  return sources.filter((source) => source !== path);
}

/** The sources that a build output is probably made from. */
export function findSources(project: NpmProject, output: string): string[] {
  for (const path of sourcePathsOf(project, output)) {
    const files = findFiles(project, path);
    if (files.length > 0) return files;
  }
  return [];
}
