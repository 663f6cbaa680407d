import { isBuiltin } from 'node:module';
import { unescape as decode } from 'node:querystring';
import { isWithin } from '../../../support/files.ts';
import { below, joinPath } from '../../../support/paths.ts';
import { type Resolution, UNKNOWN } from '../../module-system.ts';
import { findFiles } from './files.ts';
import { resolveImports, resolvePackage } from './resolve-package.ts';
import { firstOf, isRelative, type Request } from './resolve-path.ts';
import { fillStar, matchKey, packageNameOf } from './subpaths.ts';
import type { Tsconfig } from './tsconfig.ts';

export function resolve(request: Request): Resolution {
  const { specifier, project, folder, tsconfig } = request;
  if (isRelative(specifier)) return resolveRelative(request);
  if (/^[a-z][\w+-]*:/i.test(specifier)) return { targets: [], package: specifier };
  const aliased = resolveAlias(request);
  const named = specifier.startsWith('#') ? resolveImports(request) : resolvePackage(request);
  if (aliased?.targets.length) return { ...aliased, package: named?.package };
  if (named && (named.targets.length > 0 || !aliased)) return named;
  if (aliased) return aliased;
  const { baseUrl } = tsconfig ?? {};
  const targets = baseUrl === undefined || isBuiltin(specifier) ? [] : findFiles(project, joinPath(baseUrl, specifier));
  // A folder may share its name with a package, and bundlers disagree on which wins.
  const isDependency = targets.length > 0 && project.packages.rangeOf(packageNameOf(specifier), folder) !== undefined;
  if (targets.length > 0 && !(isDependency && specifier === packageNameOf(specifier)))
    return isDependency ? { targets, unsure: true } : { targets };
  if (tsconfig && baseUrl !== undefined && isFolderOfBase(request, baseUrl))
    return explainedBy(tsconfig, firstOf(request, [joinPath(baseUrl, specifier)]));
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
  const found = firstOf(request, [path, ...merged]);
  // To Node, a specifier is a URL.
  const decoded =
    found.missing && specifier.includes('%') ? findFiles(request.project, joinPath(folder, decode(specifier))) : [];
  return decoded.length > 0 ? { targets: decoded } : found;
}

/** Whether code reaches files through the specifier's first folder under `baseUrl`, and no package may have its name. */
function isFolderOfBase({ project, specifier }: Request, baseUrl: string): boolean {
  const [top = '', ...rest] = specifier.split('/');
  if (rest.length === 0 || !/^\w/.test(top) || isBuiltin(top) || !project.tree.hasFolder(joinPath(baseUrl, top)))
    return false;
  const packages = project.packages.all();
  if (
    !project.tree.named('package.json').length ||
    packages.some(({ dependencies, manifest }) => top in dependencies || manifest.name === top)
  )
    return false;
  return project.specifiersUnder(top).some((each) => findFiles(project, joinPath(baseUrl, each)).length > 0);
}

function explainedBy({ files }: Tsconfig, found: Resolution): Resolution {
  return found.missing ? { ...found, missing: { ...found.missing, related: files } } : found;
}

function resolveAlias(request: Request): Resolution | undefined {
  const { project, specifier, folder, tsconfig } = request;
  const match = tsconfig && matchKey(Object.keys(tsconfig.paths), specifier);
  if (!match) return undefined;
  const paths = (tsconfig.paths[match.key] ?? []).map((target) => fillStar(target, match.star));
  const found = firstOf(request, paths);
  const isPackage = isBuiltin(specifier) || project.packages.rangeOf(packageNameOf(specifier), folder) !== undefined;
  // An inner package that has no tsconfig may give the same short alias another meaning in its bundler.
  // A manifest that only sets the `type` of its folder makes no package.
  const owner = project.packages.chain(folder).find(({ manifest }) => Object.keys(manifest).join() !== 'type');
  const isForeign = /^\W\//.test(match.key) && !isWithin(owner?.folder ?? '', tsconfig.folder);
  if (!found.missing) return isForeign || (isPackage && match.key === '*') ? { ...found, unsure: true } : found;
  // TypeScript goes on to node_modules, so only a specifier that cannot be there is missing.
  const isCatchAll = /^@?[\w-]*\*/.test(match.key) || paths.some((path) => path.includes('node_modules/'));
  const { baseUrl } = tsconfig;
  const isUnderBase = baseUrl !== undefined && findFiles(project, joinPath(baseUrl, specifier)).length > 0;
  return isPackage || isForeign || isCatchAll || isUnderBase || paths.length === 0
    ? undefined
    : explainedBy(tsconfig, found);
}
