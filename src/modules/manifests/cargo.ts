import type { KeyPath } from '../../model/errors.ts';
import { lineOf } from '../../support/document.ts';
import { type Document, type DocumentReader, mappingOf } from '../../support/foreign-files.ts';
import { folderOf, foldersAbove, joinPath } from '../../support/paths.ts';
import { parseToml } from '../../support/toml.ts';
import type { Dependency, ManifestFile } from './dependency.ts';

/** An entry of a table of dependencies, with what it inherits from its workspace. */
export interface CrateDependency {
  /** As the table spells it. */
  key: string;
  /** In the registry. */
  name: string;
  /** `workspace` is an entry that members may inherit. */
  kind: 'normal' | 'dev' | 'build' | 'workspace';
  at: KeyPath;
  details: Document;
  isInherited: boolean;
  /** Where it lies, if it has a `path`. */
  folder?: string;
}

/** Before the 2024 edition a table may have an underscore. */
const TABLES = {
  dependencies: 'normal',
  'dev-dependencies': 'dev',
  dev_dependencies: 'dev',
  'build-dependencies': 'build',
  build_dependencies: 'build',
} as const;

/** The folder of the workspace that a package belongs to, or else its own. */
export function workspaceOf(folder: string, readDocument: DocumentReader): string {
  const manifestIn = (each: string): Document => readDocument(joinPath(each, 'Cargo.toml'));
  const named = mappingOf(manifestIn(folder), 'package').workspace;
  if (typeof named === 'string') return joinPath(folder, named);
  return [folder, ...foldersAbove(folder)].find((each) => manifestIn(each).workspace) ?? folder;
}

export function crateDependencies(folder: string, readDocument: DocumentReader): CrateDependency[] {
  const manifest = readDocument(joinPath(folder, 'Cargo.toml'));
  const top = workspaceOf(folder, readDocument);
  const shared = mappingOf(readDocument(joinPath(top, 'Cargo.toml')), 'workspace', 'dependencies');
  const entriesAt = (table: string[], kind: CrateDependency['kind']): CrateDependency[] =>
    Object.entries(mappingOf(manifest, ...table)).map(([key, own]) => {
      const isInherited = mappingOf(own).workspace === true;
      const details = { ...(isInherited && mappingOf(shared, key)), ...mappingOf(own) };
      const place = typeof details.path === 'string' ? joinPath(isInherited ? top : folder, details.path) : undefined;
      return {
        key,
        name: String(details.package ?? key),
        kind,
        at: [...table, key],
        details,
        isInherited,
        folder: place,
      };
    });
  const sections = [[], ...Object.keys(mappingOf(manifest, 'target')).map((target) => ['target', target])];
  return [
    ...sections.flatMap((section) =>
      Object.entries(TABLES).flatMap(([table, kind]) => entriesAt([...section, table], kind)),
    ),
    ...entriesAt(['workspace', 'dependencies'], 'workspace'),
  ];
}

/** Its name in code. That is its library's, if it lies in the project and is not renamed. */
export function libraryNameOf({ key, details, folder }: CrateDependency, readDocument: DocumentReader): string {
  const library =
    folder === undefined || details.package ? {} : mappingOf(readDocument(joinPath(folder, 'Cargo.toml')), 'lib');
  return String(library.name ?? key).replaceAll('-', '_');
}

export function cargoDependencies({ path, text, readDocument }: ManifestFile): Dependency[] {
  const { lines } = parseToml(text);
  return crateDependencies(folderOf(path), readDocument)
    .filter(({ kind }) => kind === 'normal' || kind === 'workspace')
    .map(({ key, name, at }) => ({ name, alias: key === name ? undefined : key, line: lineOf(lines, at) }));
}
