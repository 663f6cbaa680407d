import type { ModuleGraph } from '../graph/graph.ts';
import type { Dependency } from '../modules/manifests/dependency.ts';
import {
  dynamicRequirements,
  filesNamedBySetupConfig,
  installedByPyproject,
  normalisedDistribution as normalised,
  parseRequirements,
} from '../modules/manifests/python.ts';
import { guessImports } from '../modules/python/read/read-module.ts';
import { STANDARD_LIBRARY } from '../modules/python/resolve/stdlib.ts';
import { groupBy, lazy } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { isWithin } from '../support/files.ts';
import { mappingOf, stringsIn } from '../support/foreign-files.ts';
import { parseJson } from '../support/json.ts';
import { folderOf, foldersAbove, joinPath, nameOf } from '../support/paths.ts';
import { escapeRegex } from '../support/text.ts';
import { type Audit, declaredIn, isOwnManifest, packageImports, type Suspect, textAround } from './audit.ts';
import { BROUGHT_ALONG, isLoadedBy, modulesOf, STARTED } from './python-names.ts';

const MANIFEST =
  /(?:^|\/)(?:pyproject\.toml|setup\.(?:py|cfg)|Pipfile|environment\.ya?ml|(?:requirements\/[^/]+|[^/]*requirements[^/]*)\.(?:txt|in))$/;
const FOR_PRODUCTION = /(?:^|\/)requirements(?:[-_./](?:base|common|main|prod(?:uction)?))?\.(?:txt|in)$/;

export function auditPython(graph: ModuleGraph): Audit {
  const { workspace, readDocument } = graph;
  const byHome = groupBy(
    workspace.paths.filter(
      (path) =>
        MANIFEST.test(path) &&
        !/constraints/.test(nameOf(path)) &&
        !(path.endsWith('/setup.py') && workspace.has(joinPath(folderOf(path), '__init__.py'))),
    ),
    (path) => folderOf(path).replace(/(?:^|\/)requirements$/, ''),
  );
  const dynamic = new Set<string>();
  for (const [home, manifests] of byHome) {
    const { production, optional } = dynamicRequirements(readDocument(joinPath(home, 'pyproject.toml')));
    const inProject = (files: readonly string[]): string[] =>
      files.map((file) => joinPath(home, file)).filter(workspace.has);
    for (const file of inProject(production)) dynamic.add(file);
    byHome.set(home, [...new Set([...manifests, ...inProject([...production, ...optional])])]);
  }
  const productionOf = (path: string): Dependency[] => productionIn(graph, path, dynamic.has(path));
  const declared = new Map(
    [...byHome].map(([home, paths]) => [home, new Set(paths.flatMap((path) => namesIn(graph, path)))]),
  );
  const provided = new Map([...declared].map(([home, names]) => [home, new Set([...names].flatMap(modulesOf))]));
  const ownModules = lazy(() => topLevelModules(graph));
  const listsNothing = (home: string): boolean =>
    byHome.has(home) &&
    Array.isArray(mappingOf(readDocument(joinPath(home, 'pyproject.toml')), 'project').dependencies);
  const topOf = (specifier: string): string => specifier.split('.', 1)[0] ?? '';

  const unusedIn = (home: string, manifests: readonly string[]): Suspect[] => {
    const names = declared.get(home) ?? new Set<string>();
    const imports = packageImports(graph, 'python').filter(({ module }) => isWithin(home, module.path));
    const specifiers = [...imports.map(({ link }) => link.package), ...importsOfNotebooks(graph, home)];
    const imported = new Set(specifiers.map((specifier) => topOf(specifier).toLowerCase()));
    const strangers = [...imported].filter(
      (top) => top.length > 3 && !STANDARD_LIBRARY.has(top) && !provided.get(home)?.has(top),
    );
    const isIdle = (name: string): boolean =>
      !modulesOf(name).some((each) => imported.has(each)) && !strangers.some((top) => resembles(name, top));
    const text = lazy(
      () =>
        `${textAround(graph, home)}\n${JSON.stringify(Object.entries(mappingOf(readDocument(joinPath(home, 'pyproject.toml')).tool)).filter(([tool]) => !/^(?:poetry|uv|pdm|deptry|mypy|ruff)$/.test(tool)))}`,
    );
    const needed = lazy(() => neededByOthers(graph, home));
    return manifests.filter(isOwnManifest).flatMap((manifest) => {
      const idle = productionOf(manifest).filter(({ name }) => isIdle(normalised(name)));
      // Such a file lists all that is installed, and not what the code asks for.
      if (idle.filter(({ name }) => BROUGHT_ALONG.has(normalised(name))).length >= 3) return [];
      return idle.flatMap(({ name, line }): Suspect[] => {
        const plain = normalised(name);
        const isNamed = (): boolean => new RegExp(`(?<![\\w-])${plain.replaceAll('-', '[-_]')}(?![\\w-])`).test(text());
        const isSpared =
          STARTED.has(plain) ||
          BROUGHT_ALONG.has(plain) ||
          /^(?:types|pytest|flake8|mkdocs|sphinx)-|-stubs$/.test(plain) ||
          isLoadedBy(names, plain) ||
          isPluginOf(names, plain);
        if (isSpared || needed().has(plain) || isNamed()) return [];
        const spellings = modulesOf(plain)
          .filter(({ length }) => length > 2)
          .map(escapeRegex)
          .join('|');
        return [{ manifest, home, name, line, mention: `['"+.](?:${spellings || plain})(?:['".]|://| -)` }];
      });
    });
  };

  return {
    unused: () =>
      [...byHome].flatMap(([home, manifests]) =>
        graph.tree.filesUnder(home).some((path) => path.endsWith('.py')) ? unusedIn(home, manifests) : [],
      ),
    unlisted({ path, system }, specifier, { kind }) {
      const top = topOf(specifier);
      // A test may make a module before it imports it.
      if (kind === 'lazy' && system.isTest(path)) return undefined;
      if (
        top.startsWith('_') ||
        STANDARD_LIBRARY.has(top) ||
        ownModules()
          .get(top)
          ?.some((file) => file !== path) ||
        /^(?:setuptools|pkg_resources|pip)$/.test(top)
      )
        return undefined;
      const homes = foldersAbove(path).filter((folder) => declared.get(folder)?.size || listsNothing(folder));
      const isDeclared = homes.some(
        (home) =>
          provided.get(home)?.has(top.toLowerCase()) ||
          [...(declared.get(home) ?? [])].some((name) => resembles(name, top.toLowerCase())),
      );
      const manifests = byHome.get(homes[0] ?? '') ?? [];
      const manifest = homes.length > 0 && (manifests.find((each) => productionOf(each).length > 0) ?? manifests[0]);
      // A script may list its own dependencies, as PEP 723 lets it.
      return isDeclared || !manifest || readText(workspace, path)?.includes('# /// script')
        ? undefined
        : { name: top, manifest };
    },
  };
}

/** A host finds such a package by its entry points. */
function isPluginOf(names: ReadonlySet<string>, plugin: string): boolean {
  const squeezed = (name: string): string => name.replaceAll('-', '');
  return (
    /(?:^|-)(?:plugin|provider|backend|extension)s?(?:-|$)/.test(plugin) &&
    [...names].some((host) => host !== plugin && host.length > 3 && squeezed(plugin).includes(squeezed(host)))
  );
}

/** The module of a distribution that the table lacks mostly has some words of its name. */
function resembles(distribution: string, top: string): boolean {
  const [name, module] = [distribution.replaceAll('-', ''), top.replaceAll('_', '')];
  const [first = '', ...rest] = distribution.split('-');
  if (module.length <= 3 || first === 'types') return false;
  // A plugin of a framework is named after the framework, and does not bring it.
  return /^(?:flask|pytest|django|fastapi)$/.test(first)
    ? module !== first && name.includes(module)
    : name.endsWith(module) || (module === first && rest.length > 1);
}

/**
 * By name, the files of the project that an absolute import could mean. A module within a package is none, unless the
 * package's folder may itself be on `sys.path`: code changes that, or nothing imports the package by its name.
 */
function topLevelModules({ modules, workspace }: ModuleGraph): Map<string, string[]> {
  const files = [...modules.values()].filter(({ path }) => /\.pyi?$/.test(path));
  const imported = new Set(files.flatMap(({ facts }) => facts?.imports.map(({ from }) => from.split('.')[0]) ?? []));
  const changesPath = files.some(({ facts }) => facts?.changesPath);
  const scriptFolders = new Set(files.flatMap(({ path, facts }) => (facts?.runs === 'program' ? folderOf(path) : [])));
  const mayBeOnPath = (folder: string): boolean => {
    const packages = [folder, ...foldersAbove(folder)].filter((each) => each && workspace.has(`${each}/__init__.py`));
    const isLoose =
      packages.length === 0 || (packages.length === 1 && packages[0] === folder && !imported.has(nameOf(folder)));
    return isLoose || changesPath || scriptFolders.has(folder);
  };
  const names = files.flatMap(({ path: file }) =>
    [file.replace(/\.\w+$/, ''), ...foldersAbove(file)].flatMap((each) =>
      each && mayBeOnPath(folderOf(each)) ? { name: nameOf(each), file } : [],
    ),
  );
  return new Map([...groupBy(names, ({ name }) => name)].map(([name, found]) => [name, found.map(({ file }) => file)]));
}

function importsOfNotebooks({ tree, workspace }: ModuleGraph, home: string): string[] {
  return tree
    .filesUnder(home)
    .filter((path) => path.endsWith('.ipynb'))
    .flatMap((path) => {
      try {
        const cells = [mappingOf(parseJson(readText(workspace, path) ?? '')).cells]
          .flat()
          .map((cell) => mappingOf(cell));
        const code = cells.flatMap(({ cell_type: type, source }) =>
          type === 'code' ? stringsIn(source).join('') : [],
        );
        return guessImports(code.join('\n')).map(({ from }) => from);
      } catch {
        // A notebook that cannot be opened cannot be run either.
        return [];
      }
    });
}

function productionIn(graph: ModuleGraph, path: string, isDynamic: boolean): Dependency[] {
  if (nameOf(path) === 'pyproject.toml') return declaredIn(graph, path);
  if (!isDynamic && (!FOR_PRODUCTION.test(path) || /(?:^|\/)(?:docs?|documentation|ci|tools)\//.test(path))) return [];
  const text = readText(graph.workspace, path) ?? '';
  const isCompiled = /^\s*#\s+via\b/m.test(text);
  return isCompiled ? [] : parseRequirements(text).requirements;
}

/** The dependencies of every kind in a manifest, normalised. */
function namesIn(graph: ModuleGraph, path: string, seen = new Set([path])): string[] {
  if (nameOf(path) === 'pyproject.toml') return installedByPyproject(graph.readDocument(path)).map(normalised);
  const text = readText(graph.workspace, path) ?? '';
  // These are programs or loose formats, in which any word may be a requirement.
  const words = /\.(?:py|cfg|ya?ml)$|Pipfile$/.test(path) ? (text.match(/[A-Za-z][\w.-]+/g) ?? []) : undefined;
  const { requirements, included } = words
    ? { requirements: words.map((name) => ({ name })), included: filesNamedBySetupConfig(text) }
    : parseRequirements(text);
  const files = included
    .map((file) => joinPath(folderOf(path), file))
    .filter((file) => graph.workspace.has(file) && seen.size < seen.add(file).size);
  return [...requirements.map(({ name }) => normalised(name)), ...files.flatMap((file) => namesIn(graph, file, seen))];
}

/** By the lockfile. To name one of these again is to pin its version. */
function neededByOthers({ readDocument }: ModuleGraph, home: string): Set<string> {
  const locked = ['uv.lock', 'poetry.lock']
    .flatMap((name) => readDocument(joinPath(home, name)).package ?? [])
    .map((each) => mappingOf(each));
  const others = locked.filter(({ source }) => !('editable' in mappingOf(source) || 'virtual' in mappingOf(source)));
  const names = others.flatMap((each) => [
    ...Object.keys(mappingOf(each.dependencies)),
    ...stringsIn([each.dependencies, each['optional-dependencies']]),
  ]);
  return new Set(names.map(normalised));
}
