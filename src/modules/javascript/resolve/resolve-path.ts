import { isWithin } from '../../../support/files.ts';
import { stringsIn } from '../../../support/foreign-files.ts';
import { below, folderOf, joinPath } from '../../../support/paths.ts';
import { type Resolution, UNKNOWN } from '../../module-system.ts';
import { findFiles, missingAt } from './files.ts';
import { findSources, type NpmProject } from './npm-project.ts';
import type { Package } from './packages.ts';
import type { Tsconfig } from './tsconfig.ts';

export interface Request {
  project: NpmProject;
  specifier: string;
  /** The importer's folder. */
  folder: string;
  tsconfig: Tsconfig | undefined;
}

/** Made by a compiler or by a framework's generator, which need not have run yet. */
const GENERATED = /\.node$|(?:^|\/)(?:\$types|\+types)(?:[/.]|$)/;
const SURELY_BUILT = /(?:^|\/)(?:dist|build|out)\//;
const MAIN_FIELDS = ['source', 'module', 'main', 'types', 'typings'];

export function isRelative(specifier: string): boolean {
  return specifier[0] === '.' && /^\.\.?(?:\/|$)/.test(specifier);
}

/** The first of the paths that leads to a file, a package or the source of a build output. */
export function firstOf({ project, specifier, folder, tsconfig }: Request, paths: readonly string[]): Resolution {
  const folderOnly = /(?:^|\/)\.{0,2}$/.test(specifier);
  for (const path of paths) {
    const targets = [
      ...findFiles(project, path, folderOnly),
      ...(tsconfig?.moduleSuffixes ?? []).flatMap((suffix) => withSuffix(project, path, suffix)),
    ];
    const isPackage = project.tree.hasFolder(path) && project.workspace.has(joinPath(path, 'package.json'));
    if (isPackage && targets.every((target) => isWithin(path, target)))
      return mainOf(project, project.packages.at(path));
    if (targets.length > 0) return { targets };
  }
  if (GENERATED.test(specifier)) return UNKNOWN;
  const missing = missingAt(project, paths, specifier, folder);
  for (const path of paths) {
    const targets = isUnbuilt(project, path) ? findSources(project, path) : [];
    // A `lib/` that is gone may as well have held sources, so there git has to say that it is built.
    if (targets.length > 0) return { targets, unsure: true, missing: SURELY_BUILT.test(path) ? undefined : missing };
  }
  return { targets: [], missing };
}

/** `a.ios.ts` or `a/index.ios.ts` for `a`. */
function withSuffix(project: NpmProject, path: string, suffix: string): string[] {
  const spellings = [path.replace(/(?:\.[cm]?jsx?)?$/, (extension) => suffix + extension), `${path}/index${suffix}`];
  return spellings.flatMap((each) => findFiles(project, each));
}

/** Whether the path lies in a top folder of its package that is not there at all. */
export function isUnbuilt({ packages, tree }: NpmProject, path: string): boolean {
  const { folder } = packages.around(folderOf(path));
  const [top = '', ...rest] = below(folder, path).split('/');
  return rest.length > 0 && !tree.hasFolder(joinPath(folder, top));
}

export function mainOf(project: NpmProject, { folder, manifest }: Package): Resolution {
  const mains = stringsIn(MAIN_FIELDS.map((field) => manifest[field])).map((main) => joinPath(folder, main));
  const found = allOf(project, mains);
  if (found) return found;
  const targets = findFiles(project, folder, true);
  if (targets.length > 0 && mains.length === 0) return { targets };
  return { targets: targets.length > 0 ? targets : findFiles(project, joinPath(folder, 'src/index')), unsure: true };
}

/** A manifest gives one target for each condition, and which applies depends on the tool. */
export function allOf(project: NpmProject, paths: readonly string[]): Resolution | undefined {
  const found = paths.map((path) => findFiles(project, path));
  const targets = [
    ...new Set(paths.flatMap((path, index) => (found[index]?.length ? found[index] : findSources(project, path)))),
  ];
  if (targets.length === 0) return undefined;
  return found.some((files) => files.length === 0) ? { targets, unsure: true } : { targets };
}
