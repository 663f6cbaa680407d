import { distancesFrom } from '../graph/algorithms.ts';
import type { ModuleGraph } from '../graph/graph.ts';
import { ensure, groupBy, lazy } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { foldersAbove, joinPath } from '../support/paths.ts';

/** Tells whether two files can be loaded together: one imports the other, or a third that is no test imports both. */
export function programsOf({ modules }: ModuleGraph): (a: string, b: string) => boolean {
  const importers = lazy(() => {
    const code = [...modules.values()].filter(({ path, system }) => !system.isTest(path));
    return groupBy(
      code.flatMap(({ path, links }) => links.flatMap(({ targets }) => targets.map((target) => ({ path, target })))),
      ({ target }) => target,
    );
  });
  const known = new Map<string, ReadonlyMap<string, number>>();
  const above = (file: string): ReadonlyMap<string, number> =>
    ensure(known, file, () =>
      distancesFrom(
        [file],
        (each) =>
          importers()
            .get(each)
            ?.map(({ path }) => path) ?? [],
      ),
    );
  return (a, b) => !modules.get(a)?.system.isTest(a) && [...above(a).keys()].some((file) => above(b).has(file));
}

/** Before version 5, Express does not hand a rejected promise to its error handlers. */
export function dropsRejections({ workspace }: ModuleGraph, path: string): boolean {
  const manifests = foldersAbove(path).map((folder) => readText(workspace, joinPath(folder, 'package.json')) ?? '');
  const text = manifests.find((each) => each.includes('"express"')) ?? '';
  return /"express"\s*:\s*"[~^]?[34]\b/.test(text) && !/"express-(?:async-\w+|promise-router)"/.test(text);
}
