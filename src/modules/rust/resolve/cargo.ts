import { type Document, mappingOf } from '../../../support/foreign-files.ts';
import { folderOf, foldersAbove, joinPath } from '../../../support/paths.ts';
import type { Codebase } from '../../module-system.ts';

interface CargoPackage {
  folder: string;
  /** The name of its library in code. */
  name: string;
  library?: string;
  /** The root file of each of its crates. */
  roots: string[];
  /** By their names in code. Those inside the project have a folder. */
  dependencies: Map<string, string | undefined>;
}

const TARGET_FOLDERS = ['src/bin', 'tests', 'examples', 'benches'];
const DEPENDENCY_TABLES = ['dependencies', 'dev-dependencies', 'build-dependencies'];

/** Every package, by its folder. */
export function readCargoPackages({ workspace, tree, readDocument }: Codebase): Map<string, CargoPackage> {
  const manifests = new Map(tree.named('Cargo.toml').map((path) => [folderOf(path), readDocument(path)]));
  const packages = new Map<string, CargoPackage>();
  for (const [folder, manifest] of manifests) {
    const at = (path: unknown): string[] =>
      typeof path === 'string' && workspace.has(joinPath(folder, path)) ? [joinPath(folder, path)] : [];
    const [library] = at(mappingOf(manifest, 'lib').path ?? 'src/lib.rs');
    const listed = ['bin', 'test', 'example', 'bench']
      .flatMap((kind) => manifest[kind] ?? [])
      .flatMap((target) => at(mappingOf(target).path));
    const discovered = TARGET_FOLDERS.map((name) => joinPath(folder, name)).flatMap((parent) => [
      ...tree.filesIn(parent).filter((file) => file.endsWith('.rs') && !file.endsWith('/mod.rs')),
      ...tree
        .foldersIn(parent)
        .map((inner) => `${inner}/main.rs`)
        .filter((file) => workspace.has(file)),
    ]);
    const roots = [
      ...(library ? [library] : []),
      ...at('src/main.rs'),
      ...at(mappingOf(manifest, 'package').build ?? 'build.rs'),
      ...listed,
      ...discovered,
    ];
    const name = inCode(String(mappingOf(manifest, 'lib').name ?? mappingOf(manifest, 'package').name ?? ''));
    packages.set(folder, {
      folder,
      name,
      library,
      roots: [...new Set(roots)],
      dependencies: dependenciesOf(folder, manifests),
    });
  }
  return packages;
}

function inCode(name: string): string {
  return name.replaceAll('-', '_');
}

function dependenciesOf(folder: string, manifests: ReadonlyMap<string, Document>): CargoPackage['dependencies'] {
  const manifest = manifests.get(folder);
  const top = [folder, ...foldersAbove(folder)].find((each) => manifests.get(each)?.workspace) ?? folder;
  const sections = [manifest, ...Object.values(mappingOf(manifest, 'target'))];
  const entries = sections.flatMap((section) =>
    DEPENDENCY_TABLES.flatMap((table) => Object.entries(mappingOf(section, table))),
  );
  return new Map(
    entries.map(([name, own]) => {
      const inherits = mappingOf(own).workspace === true;
      const { path, package: renamed } = inherits
        ? mappingOf(manifests.get(top), 'workspace', 'dependencies', name)
        : mappingOf(own);
      const place = typeof path === 'string' ? joinPath(inherits ? top : folder, path) : undefined;
      const libraryName = place === undefined || renamed ? undefined : mappingOf(manifests.get(place), 'lib').name;
      return [inCode(String(libraryName ?? name)), place];
    }),
  );
}
