import { ensure } from '../support/collections.ts';
import { compareText } from '../support/text.ts';
import { distancesFrom } from './algorithms.ts';
import type { ModuleGraph } from './graph.ts';

export interface Impact {
  /** The files that import one of the given files. */
  direct: string[];
  /** The files that depend on them only through others. */
  transitive: string[];
  /** The tests among both. */
  tests: string[];
}

/** What a change to some files can affect. Imports of every kind count. A file that is gone affects its importers. */
export function impactOf(graph: ModuleGraph, files: readonly string[]): Impact {
  const changed = new Set(files);
  const importers = new Map<string, string[]>();
  for (const { path, links } of graph.modules.values()) {
    for (const { fact, targets, missing } of links) {
      for (const target of missing ? [...targets, ...missing.candidates] : targets) {
        // Following every `__init__.py` on the way to a module would make all of a package depend on all of it.
        if (fact.kind !== 'implied' || changed.has(target)) ensure(importers, target, () => []).push(path);
      }
    }
  }
  const dependentsOf = (path: string): string[] => [
    ...(importers.get(path) ?? []),
    ...(graph.modules.get(path)?.linker.peersOf?.(path) ?? []),
  ];
  const reached = [...distancesFrom(changed, dependentsOf)].sort(([a], [b]) => compareText(a, b));
  const select = (test: (distance: number, path: string) => boolean): string[] =>
    reached.filter(([path, distance]) => test(distance, path)).map(([path]) => path);
  return {
    direct: select((distance) => distance === 1),
    transitive: select((distance) => distance > 1),
    tests: select((distance, path) => distance > 0 && graph.modules.get(path)?.system.isTest(path) === true),
  };
}

/** Whether an import that finds nothing would find a file at this path. */
export function isWanted({ modules }: ModuleGraph, path: string): boolean {
  return [...modules.values()].some(({ links }) => links.some(({ missing }) => missing?.candidates.includes(path)));
}
