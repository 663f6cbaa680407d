import { distancesFrom } from '../graph/algorithms.ts';
import type { ModuleGraph } from '../graph/graph.ts';
import { isWritten } from '../modules/facts.ts';
import { FIXTURE_FOLDER } from '../modules/module-system.ts';
import { lazy } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';

/** Text by which a file in a folder of tests shows that it is one, whatever its name. */
const RUNS_TESTS = /\b(?:describe|it|test|suite)(?:\.\w+)*\(|^\s*(?:async )?def test|\b(?:pytest|unittest|assert)\b/m;

/** Tells how far a file is from being run: `text` is only ever imported as such, and a `fixture` is imported by no code. */
export function inertFiles(graph: ModuleGraph): (path: string) => 'text' | 'fixture' | undefined {
  const { modules, workspace } = graph;
  const importedBy = (isText: boolean): Set<string> =>
    new Set(
      [...modules.values()].flatMap(({ links }) =>
        links.flatMap(({ fact, targets }) => (isWritten(fact) && !!fact.asText === isText ? targets : [])),
      ),
    );
  const [asText, asCode] = [lazy(() => importedBy(true)), lazy(() => importedBy(false))];
  const loadedByCode = lazy(() =>
    distancesFrom(
      [...modules.keys()].filter((path) => !FIXTURE_FOLDER.test(path)),
      (path) =>
        modules
          .get(path)
          ?.links.flatMap(({ fact, targets }) =>
            isWritten(fact) && !fact.asText && !fact.glob && fact.kind !== 'lazy' ? targets : [],
          ) ?? [],
    ),
  );
  return (path) => {
    if (asText().has(path) && !asCode().has(path)) return 'text';
    if (FIXTURE_FOLDER.test(path)) return loadedByCode().has(path) ? undefined : 'fixture';
    const isSample =
      /(?:^|\/)(?:tests?|__tests__)\/.+\/(?!conftest\.py)[^/]+(?<![._-](?:test|spec)\.\w+|\.(?:go|rs))$/.test(path) &&
      !asCode().has(path);
    return isSample && !RUNS_TESTS.test(readText(workspace, path) ?? '') ? 'fixture' : undefined;
  };
}
