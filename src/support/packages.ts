import { realpathSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { isThere, statOf } from './files.ts';
import { packagePath, requireOwn } from './package.ts';

interface Pnp {
  resolveToUnqualified(request: string, issuer: string): string | null;
}

/** The folder of an installed package, or a path in it, as code in `folder` would find it, or else as Forge would. None of its code runs. */
export function locatePackage(specifier: string, folder: string): string | undefined {
  const [, name, rest = ''] = /^((?:@[^/]+\/)?[^/.][^/]*)(\/.*)?$/.exec(specifier) ?? [];
  if (name === undefined) return undefined;
  if (process.versions.pnp) {
    try {
      const found = (requireOwn('pnpapi') as Pnp).resolveToUnqualified(name, join(folder, '/'));
      if (found && statOf(found)) return join(found, rest);
    } catch {
      // It is no dependency there, and the caller says so.
    }
  }
  // pnpm keeps a package's own dependencies beside its real folder.
  const starts = [folder, realpathSync(folder), packagePath()];
  // A team without node_modules has its shared rules installed beside Forge, as pre-commit does, which sets NODE_PATH.
  const stores = [
    ...starts.flatMap(upFrom).map((each) => join(each, 'node_modules')),
    ...(process.env.NODE_PATH?.split(delimiter).filter(Boolean) ?? []),
  ];
  const found = stores.map((store) => resolve(store, name)).find(statOf);
  return found && join(found, rest);
}

export function notInstalled(specifier: string, folder: string): string {
  // Its map of packages is a program, which only Yarn may start.
  return !process.versions.pnp && upFrom(folder).some((each) => isThere(join(each, '.pnp.cjs')))
    ? `The package "${specifier}" cannot be found outside Yarn's Plug'n'Play. Start Forge as \`yarn forge\`.`
    : `The package "${specifier}" is not installed. Add it to devDependencies and install it, or install it beside Forge.`;
}

function upFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upFrom(dirname(folder))];
}
