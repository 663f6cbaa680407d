import { isBuiltin } from 'node:module';
import { isMapping } from '../../support/collections.ts';
import { mappingOf, stringsIn } from '../../support/documents.ts';
import { isWithin } from '../../support/files.ts';
import { below, folderOf, joinPath } from '../../support/paths.ts';
import { nearMiss } from '../../support/text.ts';
import { type Resolution, UNKNOWN } from '../module-system.ts';
import { findFiles, missingAt } from './files.ts';
import { findSources, type NpmProject } from './npm-project.ts';
import type { Package } from './packages.ts';
import { fillStar, matchKey, packageNameOf } from './subpaths.ts';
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
const MAIN_FIELDS = ['source', 'module', 'main', 'types', 'typings'];

export function isRelative(specifier: string): boolean {
  return specifier[0] === '.' && /^\.\.?(?:\/|$)/.test(specifier);
}

export function resolve(request: Request): Resolution {
  const { specifier, project, folder } = request;
  if (isRelative(specifier)) return resolveRelative(request);
  if (/^[a-z][\w+-]*:/i.test(specifier)) return { targets: [], package: specifier };
  const aliased = resolveAlias(request);
  const named = specifier.startsWith('#') ? resolveImports(request) : resolvePackage(request);
  if (aliased?.targets.length) return { ...aliased, package: named?.package };
  if (named && (named.targets.length > 0 || !aliased)) return named;
  if (aliased) return aliased;
  const { baseUrl } = request.tsconfig ?? {};
  const targets = baseUrl === undefined || isBuiltin(specifier) ? [] : findFiles(project, joinPath(baseUrl, specifier));
  // A folder may share its name with a package, and bundlers disagree on which wins.
  const isDependency = targets.length > 0 && project.packages.rangeOf(packageNameOf(specifier), folder) !== undefined;
  if (targets.length > 0 && !(isDependency && specifier === packageNameOf(specifier)))
    return isDependency ? { targets, unsure: true } : { targets };
  return /^(?:[/~#$]|@\/)/.test(specifier) ? UNKNOWN : { targets: [], package: specifier };
}

function resolveRelative(request: Request): Resolution {
  const { specifier, folder, tsconfig } = request;
  const path = joinPath(folder, specifier);
  // `rootDirs` merges several folders into one.
  const roots = tsconfig?.rootDirs ?? [];
  const merged = roots
    .filter((root) => isWithin(root, path))
    .flatMap((own) => roots.map((root) => joinPath(root, below(own, path))));
  return firstOf(request, [path, ...merged]);
}

/** The first of the paths that leads to a file, a package or the source of a build output. */
function firstOf({ project, specifier, folder }: Request, paths: readonly string[]): Resolution {
  const folderOnly = /(?:^|\/)\.{0,2}$/.test(specifier);
  for (const path of paths) {
    const targets = findFiles(project, path, folderOnly);
    const isPackage = project.tree.hasFolder(path) && project.workspace.has(joinPath(path, 'package.json'));
    if (isPackage && targets.every((target) => isWithin(path, target)))
      return mainOf(project, project.packages.at(path));
    if (targets.length > 0) return { targets };
  }
  if (GENERATED.test(specifier)) return UNKNOWN;
  for (const path of paths) {
    const targets = isUnbuilt(project, path) ? findSources(project, path) : [];
    if (targets.length > 0) return { targets, unsure: true };
  }
  return { targets: [], missing: missingAt(project, paths, specifier, folder) };
}

/** Whether the path lies in a top folder of its package that is not there at all. */
function isUnbuilt({ packages, tree }: NpmProject, path: string): boolean {
  const { folder } = packages.around(folderOf(path));
  const [top = '', ...rest] = below(folder, path).split('/');
  return rest.length > 0 && !tree.hasFolder(joinPath(folder, top));
}

function mainOf(project: NpmProject, { folder, manifest }: Package): Resolution {
  const mains = stringsIn(MAIN_FIELDS.map((field) => manifest[field])).map((main) => joinPath(folder, main));
  const found = allOf(project, mains);
  if (found) return found;
  const targets = findFiles(project, folder, true);
  if (targets.length > 0 && mains.length === 0) return { targets };
  return { targets: targets.length > 0 ? targets : findFiles(project, joinPath(folder, 'src/index')), unsure: true };
}

/** A manifest gives one target for each condition, and which applies depends on the tool. */
function allOf(project: NpmProject, paths: readonly string[]): Resolution | undefined {
  const found = paths.map((path) => findFiles(project, path));
  const targets = [
    ...new Set(paths.flatMap((path, index) => (found[index]?.length ? found[index] : findSources(project, path)))),
  ];
  if (targets.length === 0) return undefined;
  return found.some((files) => files.length === 0) ? { targets, unsure: true } : { targets };
}

function resolveAlias(request: Request): Resolution | undefined {
  const { project, specifier, folder, tsconfig } = request;
  const match = tsconfig && matchKey(Object.keys(tsconfig.paths), specifier);
  if (!match) return undefined;
  const paths = (tsconfig.paths[match.key] ?? []).map((target) => fillStar(target, match.star));
  const found = firstOf(request, paths);
  const isPackage = isBuiltin(specifier) || project.packages.rangeOf(packageNameOf(specifier), folder) !== undefined;
  // An inner package that has no tsconfig may give the same short alias another meaning in its bundler.
  const isForeign = /^\W\//.test(match.key) && !isWithin(project.packages.around(folder).folder, tsconfig.folder);
  if (!found.missing) return isForeign || (isPackage && match.key === '*') ? { ...found, unsure: true } : found;
  // TypeScript goes on to node_modules, so only a specifier that cannot be there is missing.
  const isCatchAll = /^@?[\w-]*\*/.test(match.key) || paths.some((path) => path.includes('node_modules/'));
  const { baseUrl } = tsconfig;
  const isUnderBase = baseUrl !== undefined && findFiles(project, joinPath(baseUrl, specifier)).length > 0;
  return isPackage || isForeign || isCatchAll || isUnderBase || paths.length === 0 ? undefined : found;
}

function resolveImports(request: Request): Resolution | undefined {
  const owner = request.project.packages.around(request.folder);
  return throughTable(request, owner, mappingOf(owner.manifest.imports), request.specifier);
}

function resolvePackage(request: Request): Resolution | undefined {
  const { project, specifier, folder } = request;
  const name = packageNameOf(specifier);
  const local = isBuiltin(specifier) ? undefined : project.packages.local(name, folder);
  if (!local) return undefined;
  const found = insidePackage(request, local.found, `.${specifier.slice(name.length)}`);
  return local.unsure ? { targets: found.targets, package: specifier, unsure: true } : { ...found, package: specifier };
}

function insidePackage(request: Request, owner: Package, subpath: string): Resolution {
  const { project } = request;
  const { exports, name } = owner.manifest;
  const isTable = isMapping(exports) && Object.keys(exports).some((key) => key.startsWith('.'));
  const table = isTable ? exports : exports ? { '.': exports } : {};
  const exported = throughTable(request, owner, table, subpath);
  if (exported) return exported;
  if (subpath === '.') return mainOf(project, owner);
  // Bundler aliases and publishing from a subfolder reach files that the manifest does not name.
  const paths = ['.', 'src'].map((base) => joinPath(joinPath(owner.folder, base), subpath));
  const direct = firstOf(request, paths);
  if (!direct.missing) return direct;
  if (!exports) return isUnbuilt(project, paths[0] ?? '') || owner.manifest.publishConfig ? UNKNOWN : direct;
  const near = nearMiss(
    subpath,
    Object.keys(table).filter((key) => key !== subpath),
  );
  const missing = {
    candidates: [joinPath(owner.folder, 'package.json')],
    reason: `the package's "exports" do not have "${subpath}"`,
    suggest: () => near && `${String(name)}${near.slice(1)}`,
  };
  return { targets: [], missing };
}

function throughTable(
  request: Request,
  owner: Package,
  table: Record<string, unknown>,
  key: string,
): Resolution | undefined {
  const { project, specifier, folder } = request;
  const match = matchKey(Object.keys(table), key);
  const written = match ? stringsIn(table[match.key]).map((target) => fillStar(target, match.star)) : [];
  if (written.length === 0) return undefined;
  const paths = written.filter(isRelative).map((target) => joinPath(owner.folder, target));
  const found = allOf(project, paths);
  const outside = written.find((target) => !isRelative(target));
  if (outside !== undefined) return { targets: found?.targets ?? [], package: outside, unsure: true };
  if (found || paths.every((path) => isUnbuilt(project, path))) return found ?? UNKNOWN;
  const missing = missingAt(project, paths, specifier, folder);
  return {
    targets: [],
    missing: { ...missing, candidates: [...missing.candidates, joinPath(owner.folder, 'package.json')] },
  };
}
