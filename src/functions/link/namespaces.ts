import type { ModuleGraph } from '../../graph/graph.ts';
import type { ImportFact } from '../../modules/facts.ts';
import { inScope } from '../../modules/rust/read/read-module.ts';
import { ensure, groupBy, lazy } from '../../support/collections.ts';
import { folderOf } from '../../support/paths.ts';
import type { Namespace, Resolver, Unit, Value } from './things.ts';
import { alone, each, NOTHING, union } from './things.ts';

/** Tells what imports and undeclared names stand for. */
export class Namespaces {
  readonly #graph: ModuleGraph;
  readonly #units: ReadonlyMap<string, Unit>;
  readonly #resolver: Resolver;
  readonly #known = new Map<string, Value>();
  /** The lookups under way, as modules can pass names on to each other in a circle. */
  readonly #searching = new Set<Namespace>();
  readonly #folders: () => ReadonlySet<string>;
  readonly #packages: () => ReadonlyMap<string, Unit[]>;

  constructor(graph: ModuleGraph, units: ReadonlyMap<string, Unit>, resolver: Resolver) {
    this.#graph = graph;
    this.#units = units;
    this.#resolver = resolver;
    this.#folders = lazy(
      () => new Set([...units.keys()].flatMap((path) => (path.endsWith('.py') ? path.split('/') : []))),
    );
    this.#packages = lazy(() =>
      groupBy(
        [...units.values()].filter(({ family }) => family === 'go'),
        ({ path }) => folderOf(path),
      ),
    );
  }

  module(unit: Unit, specifier: string): Value {
    if (unit.family === 'rust') return this.#rustModule(unit, specifier);
    const units = this.#linked(unit, { from: specifier });
    if (unit.family === 'python') {
      const isFolder = specifier.startsWith('.') || this.#folders().has(specifier.split('.').at(-1) ?? '');
      return units.length > 0 || isFolder ? this.#namespace(units, specifier, unit) : this.#resolver.outside(specifier);
    }
    if (units.length > 0) return this.#namespace(units, '');
    return specifier.startsWith('.') ? NOTHING : this.#resolver.outside(specifier.replace(/^node:/, ''));
  }

  global(unit: Unit, written: string): Value {
    const cut = written.lastIndexOf('::') + 2;
    const [prefix, name] = cut > 1 ? [written.slice(0, cut), written.slice(cut)] : ['', written];
    if (unit.family === 'javascript')
      return name === 'exports' ? this.#namespace([unit], '') : this.#resolver.outside(name);
    const peers = unit.family === 'go' ? (this.#packages().get(folderOf(unit.path)) ?? []) : [unit];
    const visible = unit.path.endsWith('_test.go') ? peers : peers.filter(({ path }) => !path.endsWith('_test.go'));
    const [here] = this.#namespace(visible, prefix) as [Namespace];
    const own =
      unit.family === 'go' && unit.exports().has(name) ? this.#entries(unit, name) : this.memberOf(here, name);
    if (own.length > 0) return own;
    const library = unit.family === 'rust' ? this.#linked(unit, { from: name }) : [];
    if (library.length > 0) return this.#namespace(library, '');
    return visible.some((each) => each.exports().has(written)) && unit.family === 'go'
      ? NOTHING
      : this.#resolver.outside(name);
  }

  memberOf(namespace: Namespace, key: string): Value {
    const { units, path, importer } = namespace;
    const [first] = units;
    const prefix = first?.family === 'rust' ? path : '';
    if (first?.family === 'rust' && /^(?:crate|super|self)$/.test(key)) return this.#rustKeyword(first, prefix, key);
    let found = NOTHING;
    for (const unit of units) found = union(found, this.#entries(unit, prefix + key));
    if (found.length > 0) return found;
    if (importer) {
      const specifier = path.endsWith('.') ? path + key : `${path}.${key}`;
      const inner = this.#linked(importer, { from: specifier });
      if (inner.length > 0 || (!first && this.#folders().has(key))) return this.#namespace(inner, specifier, importer);
      if (!first) return this.#resolver.outside(specifier);
    }
    if (!first || this.#searching.has(namespace) || first.exports().has(prefix + key)) return NOTHING;
    if (first.family === 'javascript' && first.exports().has('=')) {
      const whole = this.#entries(first, '=');
      return key === 'default'
        ? whole
        : each(whole, (thing) => (thing === namespace ? NOTHING : this.#resolver.memberOf(thing, key)));
    }
    if (key === 'default') return alone(namespace);
    this.#searching.add(namespace);
    for (const star of units.flatMap((unit) => this.#entries(unit, `${prefix}*`))) {
      if (found.length === 0 && star.kind === 'module') found = this.memberOf(star, key);
    }
    this.#searching.delete(namespace);
    return found;
  }

  #entries(unit: Unit, key: string): Value {
    return (unit.exports().get(key) ?? []).map((term) => this.#resolver.evaluate(unit, term)).reduce(union, NOTHING);
  }

  #namespace(units: readonly Unit[], path: string, importer?: Unit): Value {
    const key = `${units[0]?.path} ${units.length} ${path} ${importer && path.startsWith('.') ? folderOf(importer.path) : ''}`;
    return ensure(this.#known, key, () => [{ kind: 'module', units, path, importer }]);
  }

  #linked({ path, family }: Unit, fact: Omit<ImportFact, 'at'>): Unit[] {
    const [link] = this.#graph.modules.get(path)?.linker.link(path, { ...fact, at: [1, 1, 1, 1] }) ?? [];
    const units = (link && !link.missing ? link.targets : []).flatMap((target) => this.#units.get(target) ?? []);
    // A declaration file or a stub stands beside the code that it describes.
    const code = units.filter((unit) => !/\.d\.[cm]?ts$|\.pyi$/.test(unit.path));
    return family === 'go' ? units : (code.length > 0 ? code : units).slice(0, 1);
  }

  #rustModule(unit: Unit, name: string): Value {
    const declared = this.#graph.modules
      .get(unit.path)
      ?.links.find(({ fact }) => fact.mod !== undefined && inScope(fact.scope, fact.mod) === name);
    const file = declared && this.#units.get(declared.targets[0] ?? '');
    return declared ? (file ? this.#namespace([file], '') : NOTHING) : this.#namespace([unit], `${name}::`);
  }

  #rustKeyword(unit: Unit, prefix: string, keyword: string): Value {
    if (keyword === 'self') return this.#namespace([unit], prefix);
    if (keyword === 'super' && prefix) return this.#namespace([unit], prefix.replace(/\w+::$/, ''));
    return this.#namespace([this.#linked(unit, { from: keyword })[0] ?? unit], '');
  }
}
