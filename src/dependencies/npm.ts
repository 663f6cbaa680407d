import { isBuiltin } from 'node:module';
import type { ModuleGraph } from '../graph/graph.ts';
import { isWritten } from '../modules/facts.ts';
import { familyOf } from '../modules/families.ts';
import { conventionsOf } from '../modules/javascript/entries/conventions.ts';
import { type Package, Packages } from '../modules/javascript/resolve/packages.ts';
import { packageNameOf } from '../modules/javascript/resolve/subpaths.ts';
import { TOOLS } from '../modules/javascript/tools.ts';
import { ensure } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { isWithin } from '../support/files.ts';
import { mappingOf, stringsIn } from '../support/foreign-files.ts';
import { globs } from '../support/globs.ts';
import { folderOf, foldersAbove, joinPath } from '../support/paths.ts';
import { escapeRegex, words } from '../support/text.ts';
import { type Audit, declaredIn, isOwnManifest, packageImports, type Suspect, textAround } from './audit.ts';
import { peersInLockfile } from './npm-peers.ts';

const VALID_NAME = /^(?:@[a-z\d][\w.-]*\/)?[a-z\d][a-z\d._-]*$/;
/** Tools let a setting leave this part of a plugin's name out. */
const PLUGIN_PREFIX =
  /(?<=^|\/)(?:[a-z-]+-)?(?:plugin|config|preset|formatter|reporter|environment|transport|adapter|driver)(?:-|$)/;
const LISTS_NAMES =
  /[dD]ependencies(?:Meta)?$|^(?:name|workspaces|catalogs?|description|keywords|overrides|resolutions|pnpm|repository|homepage|bugs|engines|browser|allowScripts|volta)$/;

export function auditNpm(graph: ModuleGraph): Audit {
  const packages = new Packages(graph);
  const conventionsIn = conventionsOf(graph, packages);

  /** For each package: the names that the files for which it is the nearest to declare them import. */
  const importedNames = (): Map<Package, Set<string>> => {
    const imported = new Map<Package, Set<string>>();
    for (const { module, link } of packageImports(graph, 'javascript')) {
      const name = packageNameOf(link.package.replace(/^npm:/, ''));
      const chain = packages.chain(folderOf(module.path));
      const owner = chain.findIndex(({ dependencies }) => name in dependencies);
      for (const each of chain.slice(0, owner < 0 ? undefined : owner + 1))
        ensure(imported, each, () => new Set()).add(name);
    }
    return imported;
  };

  const unusedIn = (owner: Package, imported: ReadonlySet<string>): Suspect[] => {
    const { folder, manifest, dependencies } = owner;
    const path = joinPath(folder, 'package.json');
    const loaded = conventionsIn(folder).tools.flatMap(({ loads }) => (loads ? words(loads) : []));
    const isLoaded = globs(loaded.map((each) => `/${each}`));
    let names = Object.keys(mappingOf(manifest.dependencies)).filter(
      (name) =>
        !imported.has(name) &&
        !isLoaded(name) &&
        !name.startsWith('@types/') &&
        !stringsIn(manifest.bundleDependencies ?? manifest.bundledDependencies).includes(name),
    );
    if (names.length === 0) return [];
    const inner = packages.all().filter((each) => isWithin(folder, each.folder));
    const settings = inner.map((each) =>
      JSON.stringify(Object.entries(each.manifest).filter(([key]) => !LISTS_NAMES.test(key))),
    );
    const pages = graph.tree
      .filesUnder(folder)
      .filter(conventionsIn(folder).pages)
      .map((page) => readText(graph.workspace, page));
    const text = [...settings, ...pages, textAround(graph, folder)].join('\n');
    const isNamed = (word: string): boolean =>
      text.includes(word) && new RegExp(`(?<![\\w@.-])${escapeRegex(word)}(?![\\w-]|\\.\\w)`).test(text);
    const bundled = importsOfBundle(graph, owner);
    names = names.filter(
      (name) => !bundled.has(name) && ![name, ...shortNamesOf(name), ...commandsOf(graph, folder, name)].some(isNamed),
    );
    // What another dependency expects to find installed is in use as long as that one is.
    const peersOf = peersInLockfile(graph, folder);
    const local = (name: string): string[] =>
      Object.keys(mappingOf(packages.local(name, folder)?.found.manifest.peerDependencies));
    const needed = new Set(Object.keys(dependencies).filter((name) => !names.includes(name)));
    for (const name of needed) for (const peer of [...peersOf(name), ...local(name)]) needed.add(peer);
    const lines = new Map(
      declaredIn(graph, path)
        .toReversed()
        .map(({ name, alias = name, line }) => [alias, line]),
    );
    return names
      .filter((name) => !needed.has(name) && ![...needed].some((other) => isCompanion(name, other)))
      .map((name) => ({
        manifest: path,
        name,
        line: lines.get(name) ?? 1,
        mention: `(?:['"\`~!]|node_modules/|plugin:)(?:${[name, ...shortNamesOf(name)].map(escapeRegex).join('|')})['"\`/?!]|['"\`](?:npx )?${escapeRegex(name)} -`,
      }));
  };

  return {
    unused() {
      const imported = importedNames();
      const hasCode = ({ folder }: Package): boolean =>
        graph.tree.filesUnder(folder).some((path) => familyOf(path) === 'javascript');
      // A package without code is there to have its dependencies installed.
      const own = packages
        .all()
        .filter((each) => isOwnManifest(joinPath(each.folder, 'package.json')) && hasCode(each));
      return own.flatMap((each) => unusedIn(each, imported.get(each) ?? new Set()));
    },
    unlisted({ path, linker }, specifier, { kind, usedAsType }) {
      const name = packageNameOf(specifier);
      if (!VALID_NAME.test(name) || isBuiltin(name) || /^(?:bun|deno|virtual-.*|pnpapi)$/.test(name)) return undefined;
      const chain = packages
        .chain(folderOf(path))
        .filter(({ folder }) => graph.workspace.has(joinPath(folder, 'package.json')));
      const types = `@types/${name.replace(/^@(.*)\//, '$1__')}`;
      // Electron's packagers take what the application needs at run time from a second manifest.
      const packaged = chain.flatMap(({ folder, manifest }) =>
        stringsIn(mappingOf(mappingOf(manifest.build), 'directories').app).map((app) =>
          packages.at(joinPath(folder, app)),
        ),
      );
      const isDeclared = [...chain, ...packaged].some(
        ({ dependencies, manifest }) =>
          name in dependencies ||
          manifest.name === name ||
          (types in dependencies && (kind === 'type' || usedAsType || /\.[cm]?tsx?$/.test(path))),
      );
      const hasImportMap = foldersAbove(path).some((folder) =>
        graph.tree.filesIn(folder).some((file) => /(?:^|\/)(?:deno[\w.]*|import_map)\.jsonc?$/.test(file)),
      );
      if (!chain[0] || isDeclared || hasImportMap || linker.mayBeOwn?.(path, specifier)) return undefined;
      return { name, manifest: joinPath(chain[0].folder, 'package.json') };
    },
  };
}

/** Code of other packages that a package reaches without depending on them ends up in its bundle, and needs its dependencies. */
function importsOfBundle({ modules, tree }: ModuleGraph, { folder, manifest }: Package): Set<string> {
  const [files, names] = [new Set(folder ? tree.filesUnder(folder) : []), new Set<string>()];
  for (const file of files) {
    for (const { package: specifier, targets, fact } of modules.get(file)?.links ?? []) {
      const name = packageNameOf(specifier ?? '');
      names.add(name);
      if (
        isWritten(fact) &&
        fact.kind !== 'type' &&
        !(name in mappingOf(manifest.dependencies)) &&
        !modules.get(file)?.system.isTest(file)
      )
        for (const target of targets) files.add(target);
    }
  }
  return names;
}

function shortNamesOf(name: string): string[] {
  const short = name.replace(PLUGIN_PREFIX, '').replace(/\/$/, '');
  return short !== name && short !== '' ? [short] : [];
}

function commandsOf({ readDocument }: ModuleGraph, folder: string, name: string): string[] {
  const listed = TOOLS.flatMap(({ packages, commands }) =>
    commands && words(packages).includes(name) ? words(commands) : [],
  );
  const installed = [folder, ...foldersAbove(folder)].flatMap((each) =>
    Object.keys(mappingOf(readDocument(joinPath(each, `node_modules/${name}/package.json`)).bin)),
  );
  const usual = /^@([^/]+)\/cli$|^(.+)-cli$/.exec(name)?.slice(1).filter(Boolean) ?? [];
  return [...listed, ...installed, ...usual];
}

/** `react-chartjs-2` needs `chart.js`, and `@mui/x-charts` needs `@mui/material`. Without a lockfile, only their names tell. */
function isCompanion(name: string, user: string): boolean {
  if (name.endsWith('/core')) return user !== name && user.startsWith(name.slice(0, -'core'.length));
  const plain = (text: string): string => text.replace(/\W/g, '');
  return (
    !name.startsWith('@') &&
    name.length > 3 &&
    user !== name &&
    !user.startsWith('@types/') &&
    user.split(/[/-]/).some((part) => plain(part) === plain(name))
  );
}
