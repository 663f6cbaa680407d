import { isBuiltin } from 'node:module';
import { isMapping } from '../../../support/collections.ts';
import { mappingOf, stringsIn } from '../../../support/foreign-files.ts';
import { joinPath } from '../../../support/paths.ts';
import { nearMiss } from '../../../support/text.ts';
import { type Resolution, UNKNOWN } from '../../module-system.ts';
import { missingAt } from './files.ts';
import type { Package } from './packages.ts';
import { allOf, firstOf, isRelative, isUnbuilt, mainOf, type Request } from './resolve-path.ts';
import { fillStar, matchKey, packageNameOf } from './subpaths.ts';

const MAKES_ALIASES =
  /nuxt|nitro|vinxi|vite|webpack|rollup|esbuild|parcel|alias|module-resolver|^(?:wxt|astro|next|@tanstack\/\w+-start)$/;

export function resolveImports(request: Request): Resolution | undefined {
  const { project, specifier, folder } = request;
  const owner = project.packages.around(folder);
  const table = mappingOf(owner.manifest.imports);
  const keys = Object.keys(table);
  if (keys.length === 0 || matchKey(keys, specifier)) return throughTable(request, owner, table, specifier);
  // Frameworks and bundlers make up such names too.
  const mayBeAlias =
    project.packages
      .chain(folder)
      .some(({ dependencies }) => Object.keys(dependencies).some((name) => MAKES_ALIASES.test(name))) ||
    project.aliasesIn(owner.folder).size > 0;
  if (mayBeAlias) return undefined;
  const missing = {
    candidates: [joinPath(owner.folder, 'package.json')],
    reason: 'the "imports" of package.json do not have it',
    suggest: () => nearMiss(specifier, keys),
  };
  return { targets: [], missing };
}

export function resolvePackage(request: Request): Resolution | undefined {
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
