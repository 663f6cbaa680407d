import type { ModuleGraph } from '../graph/graph.ts';
import { familyOf } from '../modules/families.ts';
import { groupBy } from '../support/collections.ts';

/** Linking a group has a fixed cost, so small ones go together. */
const FEWEST_FILES = 200;

/** Groups of files between which no call can lead. Only scripts need an import for one, so each other language is one group. */
export function islandsOf<F extends { path: string }>({ modules }: ModuleGraph, files: readonly F[]): F[][] {
  const leaders = new Map<string, string>();
  const leaderOf = (path: string): string => {
    let leader = path;
    while (leaders.has(leader)) leader = leaders.get(leader) as string;
    if (leader !== path) leaders.set(path, leader);
    return leader;
  };
  for (const { path, links } of modules.values()) {
    const family = familyOf(path);
    const near = family === 'javascript' ? links.flatMap(({ targets }) => targets) : [`\0${family}`];
    for (const other of near) if (leaderOf(other) !== leaderOf(path)) leaders.set(leaderOf(path), leaderOf(other));
  }
  const islands: F[][] = [];
  for (const group of groupBy(files, ({ path }) => leaderOf(path)).values()) {
    const last = islands.at(-1);
    if (last && last.length + group.length < FEWEST_FILES) last.push(...group);
    else islands.push(group);
  }
  return islands;
}
