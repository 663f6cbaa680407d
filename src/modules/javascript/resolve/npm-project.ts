import { isWithin } from '../../../support/files.ts';
import { below, folderOf, joinPath } from '../../../support/paths.ts';
import type { Codebase } from '../../module-system.ts';
import type { Conventions } from '../entries/conventions.ts';
import { CODE_EXTENSION, findFiles } from './files.ts';
import type { Packages } from './packages.ts';
import type { Tsconfigs } from './tsconfigs.ts';

export interface NpmProject extends Codebase {
  packages: Packages;
  tsconfigs: Tsconfigs;
  conventionsIn(folder: string): Conventions;
  /** The aliases that the configuration files in a package's folder seem to define, with their folders. */
  aliasesIn(folder: string): ReadonlyMap<string, string>;
  /** The specifiers in the code that begin with this name and a slash. */
  specifiersUnder(top: string): readonly string[];
}

const OUTPUT_FOLDER =
  /^(?:dist|build|out|output|lib|esm?|cjs|mjs|umd|types|dts|typings|es\d+|esm\d+|bundles?|dist-[\w-]+)(?:\/|$)/;
const SOURCE_FOLDERS = ['src/', 'source/', 'lib/', ''];

/** Where the source of a build output may be, without an extension, likeliest first: `src/a` for `dist/esm/a.js`. */
export function sourcePathsOf({ packages, tsconfigs }: NpmProject, output: string): string[] {
  const { folder } = packages.around(folderOf(output));
  const path = output.replace(CODE_EXTENSION, '').replace(/(?:\.(?:min|esm?|cjs|umd|module|modern))+$/, '');
  const inner = below(folder, path);
  // `dist/lib/a` may come from `src/a`, or from `src/lib/a`.
  const rests: string[] = [];
  for (let rest = inner; OUTPUT_FOLDER.test(rest); rests.push(rest || 'index')) rest = rest.replace(OUTPUT_FOLDER, '');
  const configured = tsconfigs.in(folder).filter(({ outDir }) => outDir && isWithin(outDir, path));
  const inUsual = (rest: string): string[] =>
    SOURCE_FOLDERS.map((name) => (folder ? `${folder}/${name}${rest}` : name + rest));
  return [
    ...configured.flatMap(({ outDir = '', rootDir }) => {
      const rest = below(outDir, path);
      return [...(rootDir === undefined ? [] : [joinPath(rootDir, rest)]), ...inUsual(rest)];
    }),
    ...rests.flatMap(inUsual),
  ].filter((source) => source !== path);
}

/** The sources that a build output is probably made from. */
export function findSources(project: NpmProject, output: string): string[] {
  for (const path of sourcePathsOf(project, output)) {
    if (project.tree.startingWith(path).length === 0) continue;
    const files = findFiles(project, path);
    if (files.length > 0) return files;
  }
  return [];
}
