import type { Module, ModuleGraph } from '../graph/graph.ts';
import { type ImportFact, isWritten } from '../modules/facts.ts';
import { type Family, familyOf, isModulePath } from '../modules/families.ts';
import type { Dependency } from '../modules/manifests/dependency.ts';
import { MANIFESTS } from '../modules/manifests/table.ts';
import { FIXTURE_FOLDER, type Link } from '../modules/module-system.ts';
import { readText } from '../support/encoding.ts';
import { nameOf } from '../support/paths.ts';

/** How the manifests of one kind compare with the code. */
export interface Audit {
  /** Production dependencies for which no import, command or setting speaks. */
  unused(): Suspect[];
  /** Uses of packages that are no imports, and that the module graph does not resolve. */
  furtherUses?(): PackageImport[];
  /** The package that an import names, if no manifest above the file declares it. */
  unlisted(module: Module, specifier: string, fact: ImportFact): Unlisted | undefined;
}

export interface Suspect {
  manifest: string;
  name: string;
  line: number;
  /** The folder of the code that the manifest serves, if that is not the manifest's own. */
  home?: string;
  /** A regular expression. If that code has it, the package is used after all. */
  mention?: string;
}

export interface PackageImport {
  module: Module;
  link: Link & { package: string };
}

interface Unlisted {
  name: string;
  /** The nearest manifest. */
  manifest: string;
}

/** Lockfiles, prose, data and pictures, none of which uses a package. */
const SAYS_NOTHING =
  /lock|shrinkwrap|licen[cs]e|notice|changelog|renovate|dependabot|\.(?:md|rst|txt|in|sum|mod|map|snap|patch|svg|png|jpe?g|gif|ico|webp|avif|pdf|woff2?|[ot]tf|eot|mp[34]|wav|webm|zip|gz|wasm|po|mo|csv|sql)$|^(?:package\.json|pyproject\.toml|Pipfile|setup\.cfg|pnpm-workspace\.yaml|\.yarnrc\.yml|baseline\.json)$/i;

/** The text of the settings, scripts, style sheets and templates below a folder. */
export function textAround({ tree, workspace }: ModuleGraph, folder: string): string {
  const isData = (path: string): boolean =>
    /(?:^|\/)(?:locales?|i18n|lang|translations|messages|\.forge|\.yarn)\//.test(path);
  const paths = tree
    .filesUnder(folder)
    .filter((path) => !isModulePath(path) && !SAYS_NOTHING.test(nameOf(path)) && !isData(path));
  workspace.prefetch(paths);
  return paths
    .map((path) => readText(workspace, path) ?? '')
    .filter(({ length }) => length < 500_000)
    .join('\n');
}

/** Each import of a package in the files of a family. */
export function packageImports({ modules }: ModuleGraph, family: Family): PackageImport[] {
  return [...modules.values()]
    .filter(({ path }) => familyOf(path) === family)
    .flatMap((module) =>
      module.links.flatMap((link) =>
        link.package !== undefined && isWritten(link.fact) ? { module, link: link as Link & { package: string } } : [],
      ),
    );
}

/** A manifest that belongs to a test or a template says nothing about the project. */
export function isOwnManifest(path: string): boolean {
  return !FIXTURE_FOLDER.test(path) && !/(?:^|\/)(?:templates?|vendor|__tests__|tests?)\//.test(path);
}

/** The production dependencies of a manifest. One that does not parse has a notice from the module graph. */
export function declaredIn({ workspace, readDocument }: ModuleGraph, path: string): Dependency[] {
  try {
    return (
      MANIFESTS.get(nameOf(path))?.dependencies({ path, text: readText(workspace, path) ?? '', readDocument }) ?? []
    );
  } catch {
    // See above.
    return [];
  }
}
