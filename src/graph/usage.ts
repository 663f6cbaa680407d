import type { Link } from '../modules/module-system.ts';
import { type Export, exportsOf } from './exports.ts';
import type { Module, ModuleGraph } from './graph.ts';
import { reachOf } from './reach.ts';

/** The exports of files in use that nothing imports and no entry point makes public. */
export function unusedExports(graph: ModuleGraph): Export[] {
  const index = exportsOf(graph);
  const reach = reachOf(graph);
  // These sets grow while they are read, which makes each its own work list.
  const used = new Set<Export>();
  const usedWhole = new Set<Module>();
  const passedOn = new Set<Module>();

  const use = (targets: Link['targets'], names: readonly string[] | undefined): void => {
    for (const target of targets) {
      const module = graph.modules.get(target);
      if (!module || usedWhole.has(module)) continue;
      if (!names) usedWhole.add(module);
      const own = index.own(module);
      for (const name of names ?? []) {
        const found = own.get(name);
        if (found) used.add(found);
        // The default export of a CommonJS module is the module object.
        else if (name === module.system.defaultName && module.facts?.open) usedWhole.add(module);
        else for (const each of index.find(module, name)) used.add(each);
      }
    }
  };

  /** What Python's `__all__` lists is never reported, and a star takes nothing else. */
  const offersAll = (target: string): boolean => !graph.modules.get(target)?.facts?.listsExports;
  const usedInPart = new Set<Export>();
  /** Follows re-exports to a module object, of which only the members count as used. */
  const useMembers = (
    targets: Link['targets'],
    name: string,
    members: readonly string[],
    seen: Export[] = [],
  ): void => {
    for (const target of targets) {
      const module = graph.modules.get(target);
      for (const found of module ? index.find(module, name) : []) {
        const { source } = found;
        (source ? usedInPart : used).add(found);
        if (!source || seen.includes(found)) continue;
        if (source.name === undefined) use(source.link.targets, members);
        else if (source.name === module?.system.defaultName) used.add(found);
        else useMembers(source.link.targets, source.name, members, [...seen, found]);
      }
    }
  };

  for (const module of graph.modules.values()) {
    const role = reach.roles.get(module.path);
    const mayBeEntry = reach.isUncharted(module) && !reach.isImported(module.path);
    const uses = mayBeEntry ? undefined : reach.uses.get(module.path);
    if (uses) use([module.path], uses);
    else if (role === 'entry' || role === 'support' || mayBeEntry) usedWhole.add(module);
  }
  for (const module of graph.modules.values()) {
    for (const { fact, targets } of module.linker.liveness ? reach.linksOf(module) : []) {
      if (fact.as) continue;
      if (fact.whole) use(fact.star ? targets.filter(offersAll) : targets, undefined);
      const readInPart = (name: string): boolean =>
        fact.reads?.filter(([each]) => each === name).length === fact.names?.filter((each) => each === name).length;
      if (fact.names) use(targets, fact.reads ? fact.names.filter((name) => !readInPart(name)) : fact.names);
      for (const [name, ...members] of fact.reads ?? []) useMembers(targets, name, members);
      if (fact.members) use(targets, fact.members);
    }
  }

  const useAllOf = (module: Module, withDefault: boolean): void => {
    // A module that is used whole is never reported, so only what it passes on needs marking.
    if (!module.links.some(({ fact }) => fact.as || fact.star) && withDefault) return;
    for (const [name, found] of index.own(module))
      if (withDefault || name !== module.system.defaultName) used.add(found);
    for (const { fact, targets } of module.links) {
      for (const target of fact.star ? targets.filter(offersAll) : []) {
        const source = graph.modules.get(target);
        if (source) passedOn.add(source);
      }
    }
  };
  drain([
    queue(usedWhole, (module) => useAllOf(module, true)),
    queue(passedOn, (module) => useAllOf(module, false)),
    queue(
      used,
      ({ source }) => source && use(source.link.targets, source.name === undefined ? undefined : [source.name]),
    ),
  ]);

  return [...graph.modules.values()]
    .filter((module) => module.linker.liveness && !usedWhole.has(module) && !reach.dead.has(module))
    .filter((module) => module.facts?.syntaxErrorLine === undefined)
    .flatMap((module) =>
      [...index.own(module).values()].filter((each) => each.fact.at && !used.has(each) && !usedInPart.has(each)),
    );
}

/** Returns a step that handles the members which a growing set has gained, and says whether there were any. */
function queue<T>(members: Set<T>, handle: (member: T) => void): () => boolean {
  const iterator = members.values();
  let handled = 0;
  return () => {
    const before = handled;
    // An iterator that has once reached the end stays there, so it is never asked for more than the set holds.
    for (; handled < members.size; handled++) handle(iterator.next().value as T);
    return handled > before;
  };
}

function drain(steps: (() => boolean)[]): void {
  while (steps.some((step) => step()));
}
