import type { ModuleGraph } from '../graph/graph.ts';
import type { MapFile, MapSymbol } from '../model/insight.ts';
import { isWritten } from '../modules/facts.ts';
import { ensure } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';

/**
 * As many names as fit, the most used first: those that most of the files which see them spell out. In a map that is
 * ranked for a task, a name counts for less the further down its file is.
 */
export function withinBudget(
  files: readonly MapFile[],
  graph: ModuleGraph,
  isRanked: boolean,
  fits: (files: MapFile[], omitted: number) => boolean,
): { files: MapFile[]; omitted: number } {
  const all = files.flatMap(({ symbols }) => symbols);
  if (fits([...files], 0)) return { files: [...files], omitted: 0 };
  const uses = usesOf(files, graph);
  const worth = new Map(
    files.flatMap(({ symbols }, at) =>
      symbols.map(
        (symbol) => [symbol, (1 + Math.log2(1 + (uses.get(symbol) ?? 0))) / (isRanked ? (1 + at) ** 2 : 1)] as const,
      ),
    ),
  );
  const order = all.toSorted((a, b) => (worth.get(b) ?? 0) - (worth.get(a) ?? 0));
  const withFirst = (count: number): MapFile[] => {
    const kept = new Set(order.slice(0, count));
    return files
      .map(({ file, symbols }) => ({ file, symbols: symbols.filter((symbol) => kept.has(symbol)) }))
      .filter(({ symbols }) => symbols.length > 0);
  };
  let most = 0;
  for (let tooMany = all.length + 1; tooMany - most > 1; ) {
    const middle = (most + tooMany) >> 1;
    if (fits(withFirst(middle), all.length - middle)) most = middle;
    else tooMany = middle;
  }
  return { files: withFirst(most), omitted: all.length - most };
}

function usesOf(files: readonly MapFile[], { modules, workspace }: ModuleGraph): Map<MapSymbol, number> {
  const byPath = new Map(files.map(({ file, symbols }) => [file, symbols]));
  const uses = new Map<MapSymbol, number>();
  const passedOn = new Map<string, Set<string>>();
  /** A file, and those whose names it passes on. */
  const offeredBy = (path: string): Set<string> =>
    ensure(passedOn, path, () => {
      const found = new Set([path]);
      for (const each of found)
        for (const { fact, targets } of modules.get(each)?.links ?? [])
          if (fact.star || fact.as || /(?:__init__\.py|\/(?:lib|mod)\.rs)$/.test(each))
            for (const target of targets) found.add(target);
      return found;
    });
  for (const { path, links, linker, system } of modules.values()) {
    if (system.isTest(path)) continue;
    const imported = links.flatMap(({ fact, targets }) => (isWritten(fact) && !fact.as ? targets : []));
    const seen = new Set([...imported.flatMap((target) => [...offeredBy(target)]), ...(linker.peersOf?.(path) ?? [])]);
    const spelt = new Set(seen.size > 0 ? readText(workspace, path)?.match(/[\w$]+/g) : []);
    for (const other of seen) {
      // A method counts only where its type is named too, and so never for more than that.
      for (const symbol of other === path ? [] : (byPath.get(other) ?? []))
        if (symbol.name.split('.').every((part) => spelt.has(part))) uses.set(symbol, (uses.get(symbol) ?? 0) + 1);
    }
  }
  return uses;
}
