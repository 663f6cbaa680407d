import { mappingOf } from '../../../support/foreign-files.ts';
import { folderOf, joinPath } from '../../../support/paths.ts';
import { crateDependencies, libraryNameOf } from '../../manifests/cargo.ts';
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
      dependencies: new Map(
        crateDependencies(folder, readDocument).flatMap((each) =>
          each.kind === 'workspace' ? [] : [[libraryNameOf(each, readDocument), each.folder]],
        ),
      ),
    });
  }
  return packages;
}

function inCode(name: string): string {
  return name.replaceAll('-', '_');
}
