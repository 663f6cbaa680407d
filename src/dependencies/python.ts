import type { ModuleGraph } from '../graph/graph.ts';
import { STANDARD_LIBRARY } from '../modules/python/resolve/stdlib.ts';
import { groupBy, lazy } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { isWithin } from '../support/files.ts';
import { mappingOf, stringsIn } from '../support/foreign-files.ts';
import { folderOf, foldersAbove, joinPath, nameOf } from '../support/paths.ts';
import { escapeRegex } from '../support/text.ts';
import { type Audit, declaredIn, isOwnManifest, packageImports, type Suspect, textAround } from './audit.ts';
import { BROUGHT_ALONG, isLoadedBy, modulesOf, normalised, STARTED } from './python-names.ts';

const MANIFEST =
  /(?:^|\/)(?:pyproject\.toml|setup\.(?:py|cfg)|Pipfile|environment\.ya?ml|(?:requirements\/[^/]+|[^/]*requirements[^/]*)\.(?:txt|in))$/;
const FOR_PRODUCTION = /(?:^|\/)requirements(?:[-_./](?:base|common|main|prod(?:uction)?))?\.(?:txt|in)$/;
const REQUIREMENT = /^\s*([A-Za-z\d][\w.-]*)\s*(?:$|[[<>=~!;@(#\\])|#egg=([\w.-]+)/;

export function auditPython(graph: ModuleGraph): Audit {
  const { workspace, readDocument } = graph;
  const byHome = groupBy(
    workspace.paths.filter(
      (path) =>
        MANIFEST.test(path) && !(path.endsWith('/setup.py') && workspace.has(joinPath(folderOf(path), '__init__.py'))),
    ),
    (path) => folderOf(path).replace(/(?:^|\/)requirements$/, ''),
  );
  const declared = new Map(
    [...byHome].map(([home, paths]) => [home, new Set(paths.flatMap((path) => namesIn(graph, path)))]),
  );
  const provided = new Map([...declared].map(([home, names]) => [home, new Set([...names].flatMap(modulesOf))]));
  const ownNames = lazy(
    () =>
      new Set(
        [...graph.modules.keys()].flatMap((path) =>
          /\.pyi?$/.test(path) ? path.replace(/\.\w+$/, '').split('/') : [],
        ),
      ),
  );
  const topOf = (specifier: string): string => specifier.split('.', 1)[0] ?? '';

  const unusedIn = (home: string, manifests: readonly string[]): Suspect[] => {
    const names = declared.get(home) ?? new Set<string>();
    const imports = packageImports(graph, 'python').filter(({ module }) => isWithin(home, module.path));
    const imported = new Set(imports.map(({ link }) => topOf(link.package).toLowerCase()));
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
      const idle = productionOf(graph, manifest).filter(({ name }) => isIdle(normalised(name)));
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
        return [{ manifest, name, line, mention: `['"+.](?:${spellings || plain})(?:['".]|://| -)` }];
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
        ownNames().has(top) ||
        /^(?:setuptools|pkg_resources|pip)$/.test(top)
      )
        return undefined;
      const homes = foldersAbove(path).filter((folder) => declared.get(folder)?.size);
      const isDeclared = homes.some(
        (home) =>
          provided.get(home)?.has(top.toLowerCase()) ||
          [...(declared.get(home) ?? [])].some((name) => resembles(name, top.toLowerCase())),
      );
      const manifests = byHome.get(homes[0] ?? '') ?? [];
      const manifest =
        homes.length > 0 && (manifests.find((each) => productionOf(graph, each).length > 0) ?? manifests[0]);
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

function requirementsIn({ workspace }: ModuleGraph, path: string): { name: string; line: number }[] {
  return (readText(workspace, path) ?? '').split(/\r\n?|\n/).flatMap((text, at) => {
    const [, name, egg] = REQUIREMENT.exec(text) ?? [];
    return name || egg ? { name: name ?? egg ?? '', line: at + 1 } : [];
  });
}

function productionOf(graph: ModuleGraph, path: string): { name: string; line: number }[] {
  if (nameOf(path) === 'pyproject.toml') return declaredIn(graph, path);
  const isCompiled = (): boolean => /^\s*#\s+via\b/m.test(readText(graph.workspace, path) ?? '');
  return FOR_PRODUCTION.test(path) && !/(?:^|\/)(?:docs?|documentation|ci|tools)\//.test(path) && !isCompiled()
    ? requirementsIn(graph, path)
    : [];
}

/** The dependencies of every kind in a manifest, normalised. */
function namesIn(graph: ModuleGraph, path: string, seen = new Set([path])): string[] {
  if (/\.(?:txt|in)$/.test(path)) {
    const included = [...(readText(graph.workspace, path) ?? '').matchAll(/^\s*(?:-r|--requirement)[\s=]*(\S+)/gm)]
      .map(([, file = '']) => joinPath(folderOf(path), file))
      .filter((file) => graph.workspace.has(file) && seen.size < seen.add(file).size);
    return [
      ...requirementsIn(graph, path).map(({ name }) => normalised(name)),
      ...included.flatMap((file) => namesIn(graph, file, seen)),
    ];
  }
  // The others are programs or loose formats, in which any word may be a requirement.
  if (nameOf(path) !== 'pyproject.toml')
    return (readText(graph.workspace, path)?.match(/[A-Za-z][\w.-]+/g) ?? []).map(normalised);
  const document = graph.readDocument(path);
  const [project, tool] = [mappingOf(document.project), mappingOf(document.tool)];
  const poetry = mappingOf(tool.poetry);
  const lists = [
    project.dependencies,
    project['optional-dependencies'],
    document['dependency-groups'],
    mappingOf(document['build-system']).requires,
    tool.uv,
    tool.pdm,
    tool.hatch,
    tool.rye,
  ];
  const tables = [
    poetry.dependencies,
    poetry['dev-dependencies'],
    ...Object.values(mappingOf(poetry.group)).map((group) => mappingOf(group).dependencies),
  ];
  return [
    ...stringsIn(lists).flatMap((each) => REQUIREMENT.exec(each)?.[1] ?? []),
    ...tables.flatMap((table) => Object.keys(mappingOf(table))),
  ].map(normalised);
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
