import { ensure, lazy } from '../../support/collections.ts';
import { readText } from '../../support/encoding.ts';
import { mappingOf, readDocument, stringsIn } from '../../support/foreign-files.ts';
import { folderOf, foldersAbove, joinPath, nameOf } from '../../support/paths.ts';
import type { Codebase } from '../module-system.ts';

const MANIFESTS = ['pyproject.toml', 'setup.py', 'setup.cfg'];
const BUILD_FILE =
  /(?:^|\/)(?:pyproject\.toml|setup\.(?:py|cfg)|build\.py|meson\.build|CMakeLists\.txt|Cargo\.toml|Pipfile|requirements[^/]*\.(?:txt|in))$/;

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

  constructor(codebase: Codebase) {
    this.#codebase = codebase;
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
      const { workspace, tree } = this.#codebase;
      const tool = mappingOf(readDocument(workspace, joinPath(project, 'pyproject.toml')), 'tool');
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

  readonly #firstSegments = lazy(() => {
    const segments = new Set<string>();
    for (const { imports } of this.#codebase.modules.values()) {
      for (const { from, kind } of imports) if (kind !== 'mention') segments.add(from.split('.', 1)[0] ?? '');
    }
    return segments;
  });

  /** Whether code imports the folder, or one around it, by name. It is then a package, and not on `sys.path`. */
  isImportedByName(folder: string): boolean {
    return folder !== '' && this.#firstSegments().has(nameOf(folder));
  }

  readonly #buildWords = lazy(() => {
    const { workspace } = this.#codebase;
    const texts = workspace.paths
      .filter((path) => BUILD_FILE.test(path))
      .map((path) => readText(workspace, path) ?? '');
    return texts.join('\n');
  });

  /** Whether a build file names a module, as it does for compiled and generated ones. */
  isBuilt(dotted: string): boolean {
    const [name = '', parent = ''] = dotted.split('/').reverse();
    if (!/^\w+$/.test(name + parent)) return false;
    // A script such as `shop.cli:main` names a module too, but does not build it.
    const forms = [
      `\\b${parent}[./]${name}(?:\\.\\w+)?['"]`,
      `(?:module|library|Extension)\\(\\s*['"]?${name}\\b`,
      ...(name.startsWith('_') ? [`\\b${name}\\b`] : []),
    ];
    return new RegExp(forms.join('|')).test(this.#buildWords());
  }

  /** Whether a build file asks for a package of this name, with or without a version. */
  isRequired(name: string): boolean {
    return (
      /^\w+$/.test(name) &&
      new RegExp(`(?:^|[[,]\\s*['"])${name.replaceAll('_', '[-_]')}\\s*(?:$|['"[<>=~!;])`, 'im').test(
        this.#buildWords(),
      )
    );
  }
}
