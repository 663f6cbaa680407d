import { ensure, groupBy, lazy } from '../../../support/collections.ts';
import { readText } from '../../../support/encoding.ts';
import { mappingOf, stringsIn } from '../../../support/foreign-files.ts';
import { folderOf, foldersAbove, joinPath, nameOf } from '../../../support/paths.ts';
import { isWritten } from '../../facts.ts';
import type { Codebase } from '../../module-system.ts';
import { BuildFiles } from './build-files.ts';

const MANIFESTS = ['pyproject.toml', 'setup.py', 'setup.cfg'];

/** A module that exists: files, or the bare folder of a namespace package, or both. */
export interface Found {
  /** Without an extension. */
  path: string;
  files: string[];
  isPackage: boolean;
}

/** A folder that may be on `sys.path`. It is `declared` if the project's layout says so. */
export interface SearchRoot {
  folder: string;
  declared: boolean;
}

/** Where a project keeps its Python modules. */
export class Layout {
  readonly #codebase: Codebase;
  readonly #found = new Map<string, Found | undefined>();
  readonly #roots = new Map<string, SearchRoot[]>();
  readonly projects: string[];
  readonly build: BuildFiles;

  constructor(codebase: Codebase) {
    this.#codebase = codebase;
    this.build = new BuildFiles(codebase.workspace);
    const folders = [...MANIFESTS, 'manage.py'].flatMap((name) => codebase.tree.named(name)).map(folderOf);
    this.projects = [...new Set(folders)].filter((folder) => folder === '' || !this.isRegular(folder)).sort();
  }

  isRegular(folder: string): boolean {
    return ['__init__.py', '__init__.pyi'].some((name) => this.#codebase.workspace.has(joinPath(folder, name)));
  }

  /** The module at a path without an extension. */
  at(path: string): Found | undefined {
    return ensure(this.#found, path, () => {
      const { workspace, tree } = this.#codebase;
      const filesOf = (stem: string): string[] =>
        ['.py', '.pyi', '.pyw'].map((extension) => stem + extension).filter((file) => workspace.has(file));
      const inits = filesOf(joinPath(path, '__init__'));
      if (inits.length > 0) return { path, files: inits, isPackage: true };
      const files = filesOf(path);
      if (files.length > 0) return { path, files, isPackage: false };
      return tree.hasFolder(path) ? { path, files: [], isPackage: true } : undefined;
    });
  }

  /** The folders in which an absolute import from a folder is looked up, in order. */
  rootsFor(folder: string): SearchRoot[] {
    return ensure(this.#roots, folder, () => {
      const declared = this.#declaredRoots();
      const above = [...new Set([folder, ...foldersAbove(folder)])].filter(
        (each) => declared.has(each) || !this.isRegular(each),
      );
      const own = new Set(
        above.flatMap((each) => [
          each,
          ...(this.projects.includes(each) || each === '' ? this.sourceRootsOf(each) : []),
        ]),
      );
      // Another project of the repository may be installed, or may only share a name with what is.
      return [...new Set([...own, ...declared])].map((each) => ({
        folder: each,
        declared: own.has(each) && declared.has(each),
      }));
    });
  }

  readonly #sourceRoots = new Map<string, string[]>();

  sourceRootsOf(project: string): string[] {
    return ensure(this.#sourceRoots, project, () => {
      const { workspace, tree, readDocument } = this.#codebase;
      const tool = mappingOf(readDocument(joinPath(project, 'pyproject.toml')), 'tool');
      const poetryPackages = mappingOf(tool, 'poetry').packages;
      const legacy = ['setup.py', 'setup.cfg']
        .map((name) => readText(workspace, joinPath(project, name)) ?? '')
        .join('\n');
      const written = stringsIn([
        mappingOf(tool, 'setuptools', 'package-dir')[''],
        mappingOf(tool, 'setuptools', 'packages', 'find').where,
        mappingOf(tool, 'pytest', 'ini_options').pythonpath,
        mappingOf(tool, 'maturin')['python-source'],
        Array.isArray(poetryPackages) ? poetryPackages.map((each) => mappingOf(each).from) : [],
        stringsIn(mappingOf(tool, 'hatch', 'build', 'targets', 'wheel').packages).map(folderOf),
        /package_dir\s*=\s*(?:\{\s*(?:''|"")\s*:\s*['"]|=\s*)([\w./-]+)/.exec(legacy)?.[1],
      ]);
      const folders = ['.', 'src', ...written].map((each) => joinPath(project, each));
      return [...new Set(folders)].filter((each) => tree.hasFolder(each));
    });
  }

  readonly #declaredRoots = lazy(
    () => new Set(['', ...this.projects].flatMap((project) => this.sourceRootsOf(project))),
  );

  /** The second parts of all imported names, by their first. */
  readonly #importedNames = lazy(() => {
    const names = new Map<string, Set<string>>();
    for (const { imports } of this.#codebase.modules.values()) {
      for (const fact of imports.filter(isWritten)) {
        const [first = '', ...rest] = fact.from.split('.', 2);
        for (const second of rest.length > 0 ? rest : (fact.names ?? ['']))
          ensure(names, first, () => new Set()).add(second);
      }
    }
    return names;
  });

  /** The folders in which a top-level module of this name lies, whether or not they are known to be on `sys.path`. */
  homesOf(name: string): readonly string[] {
    return this.#topModules().get(name)?.map(folderOf) ?? [];
  }

  readonly #topModules = lazy(() => {
    const paths = [...this.#codebase.modules.keys()].map((file) => file.replace(/(?:\/__init__)?\.py[iw]?$/, ''));
    return groupBy(
      [...new Set(paths)].filter((path) => !this.isRegular(folderOf(path))),
      nameOf,
    );
  });

  /** Whether an application that has no manifest is started from this folder. */
  listsRequirements(folder: string): boolean {
    return ['requirements.txt', 'Pipfile'].some((name) => this.#codebase.workspace.has(joinPath(folder, name)));
  }

  /** Whether code imports the folder by name. It is then a package, and not on `sys.path`. */
  isImportedByName(folder: string): boolean {
    return folder !== '' && this.#importedNames().has(nameOf(folder));
  }

  /**
   * Whether a top folder without `__init__.py` is a plain package that only lacks that file: it has modules of its
   * own which the code imports, and no distribution is named after it as those of a shared namespace are.
   */
  isWholePackage(folder: string): boolean {
    const name = nameOf(folder);
    const isOwn = (inner: string): boolean => inner !== '' && this.at(joinPath(folder, inner)) !== undefined;
    return (
      this.#codebase.tree.filesIn(folder).some((file) => file.endsWith('.py')) &&
      [...(this.#importedNames().get(name) ?? [])].some(isOwn) &&
      !this.build.requiresPartOf(name)
    );
  }
}
