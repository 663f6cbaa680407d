import type { Link } from '../modules/module-system.ts';
import { compareText } from '../support/text.ts';
import { cyclicGroups, shortestCycle } from './algorithms.ts';
import { exportsOf } from './exports.ts';
import type { Module, ModuleGraph } from './graph.ts';

interface Cycle {
  /** All the files that load each other, sorted. */
  members: string[];
  /** For each member, the members that it loads. */
  loads: string[][];
  /** A shortest way from the first member back to itself. */
  way: string[];
  /** The import with which that way starts. */
  link: Link;
}

/** Whether the target is loaded when the importer is. TypeScript drops an import whose names are all types. */
export function loadsAtOnce(graph: ModuleGraph, link: Link): boolean {
  const { kind, names, members, whole } = link.fact;
  if (kind !== undefined && kind !== 'load') return false;
  return (
    !names || members !== undefined || whole === true || !names.every((name) => exportsOf(graph).isType(link, name))
  );
}

export function findCycles(graph: ModuleGraph): Cycle[] {
  const linksOf = (path: string): readonly Link[] => {
    const module: Module | undefined = graph.modules.get(path);
    return module?.system.forbidsCycles ? module.links : [];
  };
  const targetsOf = (path: string, counts: (link: Link) => boolean): string[] => {
    const targets: string[] = [];
    for (const link of linksOf(path))
      if (!link.missing && counts(link)) for (const target of link.targets) targets.push(target);
    return targets;
  };
  // Looking names up costs more than the search, so it is done only for the files that a first search suspects.
  const suspects = cyclicGroups(graph.modules.keys(), (path) =>
    targetsOf(path, ({ fact }) => fact.kind === undefined),
  ).flat();
  const loads = new Map(suspects.map((path) => [path, targetsOf(path, (link) => loadsAtOnce(graph, link))]));
  return cyclicGroups(suspects, (path) => loads.get(path) ?? [])
    .map((group): Cycle => {
      const inGroup = new Set(group);
      const [first = ''] = group.sort(compareText);
      const loadedBy = (path: string): string[] => loads.get(path)?.filter((target) => inGroup.has(target)) ?? [];
      const way = shortestCycle(first, loadedBy);
      const link = linksOf(first).find((each) => each.targets.includes(way[1] ?? '') && loadsAtOnce(graph, each));
      return { members: group, loads: group.map(loadedBy), way, link: link as Link };
    })
    .sort((a, b) => compareText(a.members[0] ?? '', b.members[0] ?? ''));
}
