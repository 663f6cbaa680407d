import type { ExportFact } from '../modules/facts.ts';
import type { Link } from '../modules/module-system.ts';
import { ensure } from '../support/collections.ts';
import type { Module, ModuleGraph } from './graph.ts';

export interface Export {
  module: Module;
  fact: ExportFact;
  /** Where it comes from, if it is a re-export. Without a name it is the module object. */
  source?: { link: Link; name?: string };
}

/** What a module offers through `export *`, as far as it has been explored. */
interface Starred {
  exports: Map<string, Export[]>;
  /** The modules that it comes from, the first included. */
  modules: Set<Module>;
  /** Those whose own stars have not been followed yet. */
  pending: Iterator<Module>;
  /** There may be more than can be known. */
  open: boolean;
}

const indexes = new WeakMap<ModuleGraph, ExportIndex>();

/** Shared by the checks, as each table is built on first use. */
export function exportsOf(graph: ModuleGraph): ExportIndex {
  const index = indexes.get(graph) ?? new ExportIndex(graph);
  indexes.set(graph, index);
  return index;
}

/** Answers which module provides a name. */
class ExportIndex {
  readonly #modules: ModuleGraph['modules'];
  readonly #own = new Map<Module, Map<string, Export>>();
  readonly #starred = new Map<Module, Starred>();
  readonly #providers = new Map<Module, string[]>();
  readonly #types = new Map<Export, boolean>();

  constructor(graph: ModuleGraph) {
    this.#modules = graph.modules;
  }

  own(module: Module): Map<string, Export> {
    let table = this.#own.get(module);
    if (table) return table;
    table = new Map();
    for (const fact of module.facts?.exports ?? []) if (!table.has(fact.name)) table.set(fact.name, { module, fact });
    for (const link of module.links) {
      if (!link.fact.as) continue;
      for (const [index, name] of link.fact.as.entries()) {
        const passed = table.get(name);
        if (passed) passed.source = { link, name: link.fact.names?.[index] };
      }
    }
    this.#own.set(module, table);
    return table;
  }

  /** Follows stars until `wanted` is found, or else to the end, so that a long chain is not walked from each link. */
  #explore(start: Module, wanted?: string): Starred {
    const result = ensure(this.#starred, start, () => {
      const modules = new Set([start]);
      return { exports: new Map(), modules, pending: modules.values(), open: false };
    });
    while (wanted === undefined || !result.exports.has(wanted)) {
      const { done, value: module } = result.pending.next();
      if (done) break;
      if (!module.facts || module.facts.open) result.open = true;
      for (const link of module.links) if (link.fact.star) this.#followStar(link, result);
    }
    return result;
  }

  #followStar({ targets, unsure }: Link, result: Starred): void {
    const sources = targets.map((target) => this.#modules.get(target));
    if (unsure || sources.length === 0 || sources.includes(undefined)) result.open = true;
    for (const source of sources) {
      if (!source || result.modules.has(source)) continue;
      result.modules.add(source);
      for (const [name, found] of this.own(source)) {
        if (name !== source.system.defaultName) ensure(result.exports, name, () => []).push(found);
      }
    }
  }

  find(module: Module, name: string): Export[] {
    const own = this.own(module).get(name);
    return own ? [own] : (this.#explore(module, name).exports.get(name) ?? []);
  }

  /** The module's own path, then those of all that it exports with a star. */
  providersOf(module: Module): readonly string[] {
    return ensure(this.#providers, module, () => [...this.#explore(module).modules].map(({ path }) => path));
  }

  /** Whether it is certain that none of the link's targets exports the name. */
  lacks({ targets, unsure }: Link, name: string): boolean {
    if (unsure) return false;
    for (const target of targets) {
      const module = this.#modules.get(target);
      if (!module?.facts || module.facts.open || this.own(module).has(name)) return false;
      if (name === module.system.defaultName && module.facts.impliesDefault) return false;
      // `export *` never passes on a default.
      if (name === module.system.defaultName) continue;
      const { exports, open } = this.#explore(module, name);
      if (open || exports.has(name)) return false;
    }
    return targets.length > 0;
  }

  /** Whether the name is known to be only a type, after any number of re-exports. */
  isType(link: Link, name: string): boolean {
    const trail = new Set<Export>();
    let verdict: boolean | undefined;
    for (let next: Export['source'] = { link, name }; verdict === undefined; ) {
      const module: Module | undefined = this.#modules.get(next?.link.targets[0] ?? '');
      const found: Export | undefined =
        module && next?.name !== undefined ? this.find(module, next.name)[0] : undefined;
      if (!found || trail.has(found)) verdict = false;
      else if (!found.source || found.fact.type) verdict = found.fact.type === true;
      else {
        verdict = this.#types.get(found);
        trail.add(found);
        next = found.source;
      }
    }
    for (const step of trail) this.#types.set(step, verdict);
    return verdict;
  }
}
