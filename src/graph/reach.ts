import { LIMITS } from '../model/limits.ts';
import { isWritten } from '../modules/facts.ts';
import type { Link, Role } from '../modules/module-system.ts';
import { ensure, groupBy, lazy } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { folderOf } from '../support/paths.ts';
import { distancesFrom } from './algorithms.ts';
import type { Module, ModuleGraph } from './graph.ts';
import { findRoots } from './roots.ts';

interface Reach {
  roles: ReadonlyMap<string, Role>;
  /** For a root of which only some exports are used from outside: these. */
  uses: ReadonlyMap<string, readonly string[]>;
  /** The files that are alive only as a computed import may reach them, by the file that has the import. */
  guessedAlive(): (readonly [importer: string, kept: string[]])[];
  /** The modules that nothing reaches, in packages that have an entry point or that one reaches into. */
  dead: ReadonlySet<Module>;
  /** The links of a module, with guessed ones for a file that is in use but was not parsed. */
  linksOf(module: Module): readonly Link[];
  /** Whether a file other than a test imports it. */
  isImported(path: string): boolean;
  /** Whether the module's package has no known entry point, so that any file of it may be one. */
  isUncharted(module: Module): boolean;
}

const reaches = new WeakMap<ModuleGraph, Reach>();

/** Which files are in use. Computed once for both dead code checks. */
export function reachOf(graph: ModuleGraph): Reach {
  const reach = reaches.get(graph) ?? explore(graph);
  reaches.set(graph, reach);
  return reach;
}

function explore(graph: ModuleGraph): Reach {
  const imported = lazy(() => importedFiles(graph));
  const isImported = (path: string): boolean => imported().has(path);
  const { roles, uses, entryPoints } = findRoots(graph, isImported);
  const guessed = new Map<Module, readonly Link[]>();
  const successorsOf = (path: string, followsGuesses = true): string[] => {
    const module = graph.modules.get(path);
    if (!module?.linker.liveness) return [];
    const links = module.facts ? module.links : ensure(guessed, module, () => guessLinks(graph, module));
    const targets = [...(module.linker.liveness.loadedWith?.(path) ?? [])];
    for (const link of links)
      if (followsGuesses || !link.fact.isGuess) for (const target of link.targets) targets.push(target);
    return targets;
  };
  const fromEntries = distancesFrom(entryPoints, (path) => successorsOf(path));
  const fromOthers = distancesFrom(roles.keys(), (path) => (fromEntries.has(path) ? [] : successorsOf(path)));

  const charted = new Map<Module['linker'], Set<string | undefined>>();
  const chartedIn = ({ linker }: Module): Set<string | undefined> => ensure(charted, linker, () => new Set());
  for (const path of fromEntries.keys()) {
    const module = graph.modules.get(path);
    if (module) chartedIn(module).add(module.linker.liveness?.packageOf(path));
  }
  const isUncharted = (module: Module): boolean =>
    !chartedIn(module).has(module.linker.liveness?.packageOf(module.path));
  const unreached = [...graph.modules.values()].filter(
    (module) =>
      module.facts &&
      module.linker.liveness &&
      !fromEntries.has(module.path) &&
      !fromOthers.has(module.path) &&
      !isUncharted(module),
  );
  const loaders = [...fromEntries.keys()].flatMap(
    (path) => (graph.modules.get(path)?.facts?.importsAnything && graph.modules.get(path)) || [],
  );
  const plugins = pluginFolders(graph, unreached, loaders);
  const loadedUnseen = [
    ...[...plugins.values()].flat(),
    ...unreached.flatMap(({ path }) => (graph.coverage?.has(path) ? path : [])),
  ];
  const fromPlugins = distancesFrom(loadedUnseen, (path) => (fromEntries.has(path) ? [] : successorsOf(path)));
  const dead = unreached.filter(({ path }) => !fromPlugins.has(path));
  for (const path of loadedUnseen) roles.set(path, 'support');
  return {
    roles,
    uses,
    guessedAlive() {
      const guesses = [...graph.modules.values()].flatMap(({ path, links }) =>
        links.flatMap(({ fact, targets }) => (fact.isGuess && fromEntries.has(path) ? { path, targets } : [])),
      );
      const sure = guesses.length > 0 ? distancesFrom(roles.keys(), (path) => successorsOf(path, false)) : undefined;
      const kept = guesses.map(
        ({ path, targets }) =>
          [path, targets.filter((target) => graph.modules.has(target) && !sure?.has(target))] as const,
      );
      return [...kept, ...plugins];
    },
    dead: new Set(dead),
    linksOf: (module) => guessed.get(module) ?? module.links,
    isImported,
    isUncharted,
  };
}

const FEWEST_PLUGINS = 5;

/**
 * Where a package imports by names that it computes, a folder of which hardly a file is imported is probably what it
 * loads. Gives the files of such folders, by the file that may load them.
 */
function pluginFolders(
  { tree, modules }: ModuleGraph,
  unreached: readonly Module[],
  loaders: readonly Module[],
): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const [folder, group] of groupBy(loaders.length > 0 ? unreached : [], ({ path }) => folderOf(path))) {
    const [{ path, linker }] = group as [Module];
    const all = tree.filesIn(folder).filter((file) => modules.has(file));
    const loader = loaders.find(
      (each) => each.linker === linker && linker.liveness?.packageOf(each.path) === linker.liveness?.packageOf(path),
    );
    if (loader && group.length >= Math.max(FEWEST_PLUGINS, 0.8 * all.length))
      ensure(found, loader.path, () => []).push(...group.map((each) => each.path));
  }
  return found;
}

function importedFiles({ modules }: ModuleGraph): Set<string> {
  const paths = new Set<string>();
  for (const { path, system, links } of modules.values()) {
    if (system.isTest(path)) continue;
    for (const { fact, targets } of links) if (isWritten(fact)) for (const target of targets) paths.add(target);
  }
  return paths;
}

/** Generated code is often under `ignored_paths`, and is still what imports the routes or the handlers. */
function guessLinks({ workspace }: ModuleGraph, { path, system, linker }: Module): Link[] {
  try {
    if ((workspace.probe(path).size ?? 0) > LIMITS.sourceBytes) return [];
  } catch {
    // It is ignored, or has a notice that it cannot be read.
    return [];
  }
  return system.guessImports?.(readText(workspace, path) ?? '').flatMap((fact) => linker.link(path, fact)) ?? [];
}
