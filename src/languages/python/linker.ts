import { ensure } from '../../support/collections.ts';
import { isWithin, leavesRoot } from '../../support/files.ts';
import { folderOf, joinPath, nameOf } from '../../support/paths.ts';
import { type ImportFact, isWritten } from '../facts.ts';
import type { Codebase, Link, Missing } from '../module-system.ts';
import { respell } from '../near-path.ts';
import type { Found, Layout } from './layout.ts';
import { STANDARD_LIBRARY } from './stdlib.ts';

/** How far a dotted name leads. */
export interface Trail {
  /** The modules on the way, outermost first. */
  steps: Found[];
  /** The parts of the name that lead nowhere. */
  rest: string[];
  /** Python could find another module of that name first. */
  unsure: boolean;
}

const COMPILED_FROM = /\.(?:so|pyd|pyc|pyx|pxd|c|cc|cpp|rs|f|f90|in|tpl|j2)$/;
const MODULE_ATTRIBUTE = /^__(?:file|name|doc|path|package|spec|loader|dict|builtins|annotations)__$/;
const GENERATED = /_pb2(?:_grpc)?$|^_+(?:version|build\w*|config)_*$/;

export class PythonLinker {
  readonly #codebase: Codebase;
  readonly #layout: Layout;
  readonly #trails = new Map<string, Trail | undefined>();

  constructor(codebase: Codebase, layout: Layout) {
    this.#codebase = codebase;
    this.#layout = layout;
  }

  link(path: string, written: ImportFact): Link[] {
    // A stub is never run.
    const fact: ImportFact = path.endsWith('.pyi') && isWritten(written) ? { ...written, kind: 'type' } : written;
    const trail = this.follow(fact.from, folderOf(path), nameOf(path));
    const named = fact.from.startsWith('.') ? {} : { package: fact.from };
    const last = trail?.steps.at(-1);
    if (!trail || !last) return isWritten(fact) ? [{ fact, targets: [], ...named }] : [];
    const passed = trail.steps.slice(0, trail.rest.length > 0 ? undefined : -1).flatMap(({ files }) => files);
    const links: Link[] = [];
    if (fact.glob) {
      const files =
        last.isPackage && last.path !== '' && trail.rest.length === 0 ? this.#codebase.tree.filesUnder(last.path) : [];
      links.push({ fact, targets: files.filter((file) => file.endsWith('.py')) });
    } else if (fact.kind === 'mention') {
      // `shop.cart.Cart` names a module and then an attribute.
      links.push({
        fact: trail.rest.length > 0 ? { ...fact, whole: undefined, members: trail.rest.slice(0, 1) } : fact,
        targets: last.files,
      });
    } else if (trail.rest.length > 0) {
      const missing = trail.unsure ? undefined : this.#missing(last, trail.rest, fact.from, trail);
      links.push({ fact, targets: [], ...named, missing });
    } else {
      for (const link of this.#split(fact, last, trail))
        links.push({
          ...link,
          ...(isWritten(link.fact) && !fact.from.startsWith('.')
            ? { package: link.package ?? fact.from }
            : { package: undefined }),
        });
    }
    if (passed.length > 0) links.push({ fact: { from: fact.from, at: fact.at, kind: 'implied' }, targets: passed });
    // A package that imports from itself, as in `from . import a` in `__init__.py`, is no cycle.
    return links.map((link) =>
      link.targets.includes(path) ? { ...link, fact: { ...link.fact, kind: 'implied' } } : link,
    );
  }

  follow(dotted: string, folder: string, importer: string): Trail | undefined {
    const dots = /^\.*/.exec(dotted)?.[0].length ?? 0;
    const parts = dotted.slice(dots).split('.').filter(Boolean);
    // A script named like the package that it imports does not mean itself.
    const skipsOwn = dots === 0 && importer === `${parts[0]}.py`;
    return ensure(this.#trails, `${folder}\0${dotted}\0${skipsOwn}`, () => {
      if (dots === 0) return this.#search(parts, folder, skipsOwn);
      const base = joinPath(folder, '../'.repeat(dots - 1));
      if (leavesRoot(base)) return undefined;
      const found = this.#layout.at(base);
      return this.#descend(found?.isPackage ? found : { path: base, files: [], isPackage: true }, parts, false);
    });
  }

  #search([top = '', ...parts]: string[], folder: string, skipsOwn: boolean): Trail | undefined {
    const layout = this.#layout;
    let best: Trail | undefined;
    for (const root of layout.rootsFor(folder)) {
      const found = skipsOwn && root.folder === folder ? undefined : layout.at(joinPath(root.folder, top));
      if (!found) continue;
      const isInside = isWithin(found.path, folder);
      const isPackage = layout.isImportedByName(root.folder) || (root.folder !== '' && layout.isRegular(root.folder));
      if (STANDARD_LIBRARY.has(top) && (isPackage || !root.declared || found.files.length === 0)) continue;
      const isSure =
        !isPackage &&
        !STANDARD_LIBRARY.has(top) &&
        (root.declared || ((isInside || root.folder === folder) && !layout.isRequired(top)));
      const trail = this.#descend(found, parts, !isSure);
      // A bare folder of that name, such as `docker/`, loses to any installed package.
      if (
        trail.steps.every(({ files }) => files.length === 0) &&
        (trail.rest.length > 0 || !this.#holdsPython(found.path))
      )
        continue;
      if (trail.rest.length === 0 && trail.steps.at(-1)?.files.length)
        return best && !best.unsure ? { ...trail, unsure: true } : trail;
      if (!best || trail.rest.length < best.rest.length) best = trail;
    }
    return best;
  }

  #holdsPython(folder: string): boolean {
    return this.#codebase.tree.filesUnder(folder).some((file) => file.endsWith('.py'));
  }

  #descend(start: Found, parts: readonly string[], unsure: boolean): Trail {
    const steps = [start];
    for (const part of parts) {
      const outer = steps.at(-1);
      const inner = outer?.isPackage ? this.#layout.at(joinPath(outer.path, part)) : undefined;
      if (!inner) break;
      steps.push(inner);
    }
    return { steps, rest: parts.slice(steps.length - 1), unsure };
  }

  /** Each name in `from a import b, c` may be a submodule, or an attribute of `a`. */
  #split(fact: ImportFact, module: Found, trail: Trail): Link[] {
    const unsure = trail.unsure ? ({ unsure: true } as const) : {};
    const { members = [], names: all, ...plain } = fact;
    const links: Link[] = [];
    const names: string[] = [];
    for (const name of all ?? []) {
      const path = joinPath(module.path, name);
      const inner = module.isPackage ? this.#layout.at(path) : undefined;
      const specifier = fact.from.endsWith('.') ? fact.from + name : `${fact.from}.${name}`;
      const isAttribute = module.files.some((file) =>
        this.#codebase.modules.get(file)?.exports.some((each) => each.name === name),
      );
      if (inner) {
        const own = members
          .filter((member) => member.startsWith(`${name}.`))
          .map((member) => member.slice(name.length + 1));
        links.push(...this.#reading(plain, inner, own.length > 0 ? own : ['*'], specifier));
      } else if (MODULE_ATTRIBUTE.test(name)) continue;
      else if (isAttribute || !module.isPackage) names.push(name);
      else if (module.files.length > 0 && !this.#mayBeBuilt(path)) {
        links.push({
          fact: { ...plain, names: [name] },
          targets: module.files,
          ...unsure,
          submodule: this.#candidates(path),
        });
      } else {
        const missing = trail.unsure ? undefined : this.#missing(module, [name], specifier, trail);
        links.push({ fact: plain, targets: [], package: specifier, missing });
      }
    }
    if (!all) return this.#reading(plain, module, members, fact.from).map((link) => ({ ...link, ...unsure }));
    if (names.length > 0) links.push({ fact: { ...plain, names }, targets: module.files, ...unsure });
    // The package runs first, and one of its attributes may hide the submodule of that name.
    links.push({ fact: { from: fact.from, at: fact.at, kind: 'implied', members: all }, targets: module.files });
    return links;
  }

  /** The link to a module, and implied ones to the submodules that its attribute paths lead into. */
  #reading(fact: ImportFact, module: Found, paths: readonly string[], specifier: string): Link[] {
    const reads = new Map<Found, Set<string>>([[module, new Set()]]);
    for (const path of paths) {
      const parts = path.split('.');
      for (const [index, step] of this.#descend(module, parts, false).steps.entries()) {
        ensure(reads, step, () => new Set()).add(parts[index] ?? '*');
      }
    }
    return [...reads].map(([found, read]) => {
      const use = read.has('*') || read.has('__dict__') ? ({ whole: true } as const) : { members: [...read] };
      const base: ImportFact = found === module ? fact : { from: fact.from, at: fact.at, kind: 'implied' };
      return { fact: { ...base, ...use }, targets: found.files, package: specifier };
    });
  }

  #candidates(path: string): string[] {
    return [`${path}.py`, `${path}/__init__.py`];
  }

  #mayBeBuilt(path: string): boolean {
    const name = nameOf(path);
    const isSource = (file: string): boolean => COMPILED_FROM.test(file);
    return (
      GENERATED.test(name) || this.#codebase.tree.startingWith(`${path}.`).some(isSource) || this.#layout.isBuilt(path)
    );
  }

  #missing(last: Found, rest: readonly string[], specifier: string, { steps }: Trail): Missing | undefined {
    const { modules, tree } = this.#codebase;
    const path = joinPath(last.path, rest[0] ?? '');
    // Other distributions can add to a namespace package, and code can add modules to any package.
    const isShared = !specifier.startsWith('.') && steps.every(({ files }) => files.length === 0);
    const isDynamic = steps.some(({ files }) =>
      files.some((file) => modules.get(file)?.declares ?? !modules.has(file)),
    );
    if (isShared || isDynamic || this.#mayBeBuilt(path) || GENERATED.test(rest.at(-1) ?? '')) return undefined;
    const full = [last.path, ...rest].filter(Boolean).join('/');
    return {
      specifier,
      candidates: [...new Set([...this.#candidates(full), ...this.#candidates(path)])],
      reason: 'there is no such module',
      suggest: () => respell(specifier, '.', full, tree, (name) => /^(.*)\.pyi?$/.exec(name)?.[1]),
    };
  }
}
