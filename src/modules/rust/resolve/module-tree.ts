import { ensure } from '../../../support/collections.ts';
import { folderOf, joinPath, nameOf } from '../../../support/paths.ts';
import type { ImportFact } from '../../facts.ts';
import type { Codebase } from '../../module-system.ts';

/** A module of a crate: a file, or an inline module in one. */
export interface RustModule {
  file: string;
  /** Empty for the file itself. */
  scope: string;
  parent?: RustModule;
  /** Several, if `cfg` chooses between files. */
  children: Map<string, RustModule[]>;
  crate: RustModule | undefined;
}

/** Follows `mod` declarations from the roots of the crates. */
export class ModuleTree {
  readonly #codebase: Codebase;
  readonly #scopes = new Map<string, Map<string, RustModule>>();
  /** The folders in which each file's submodules are looked for. */
  readonly #homes = new Map<string, Set<string>>();
  /** Files that stand at several places in the tree, and what they declare, so that `crate` and `super` are unclear. */
  readonly #shared = new Set<string>();

  constructor(codebase: Codebase, roots: readonly string[]) {
    this.#codebase = codebase;
    for (const root of roots) this.#grow(root);
    for (const file of this.#shared) {
      for (const module of this.#scopes.get(file)?.values() ?? []) {
        for (const child of [...module.children.values()].flat()) this.#shared.add(child.file);
      }
    }
  }

  at(file: string, scope = ''): RustModule | undefined {
    return this.#scopes.get(file)?.get(scope);
  }

  isShared(file: string): boolean {
    return this.#shared.has(file);
  }

  /** Where the file of a `mod` declaration may be. For a file outside every crate, both kinds of place are given. */
  candidatesFor(file: string, { from, mod, scope }: ImportFact): string[] {
    const homes = [...(this.#homes.get(file) ?? [folderOf(file), file.slice(0, -'.rs'.length)])];
    const folders = homes.map((home) => joinPath(home, scope?.replaceAll('::', '/') ?? ''));
    if (from === mod)
      return folders.flatMap((folder) => [joinPath(folder, `${mod}.rs`), joinPath(folder, `${mod}/mod.rs`)]);
    return (scope ? folders : [folderOf(file)]).map((folder) => joinPath(folder, from));
  }

  #grow(root: string): void {
    const top = this.#place(root, folderOf(root), undefined);
    const pending = top ? [top] : [];
    for (const { file } of pending) {
      for (const fact of this.#codebase.modules.get(file)?.imports ?? []) {
        const parent = this.at(file, fact.scope);
        const found =
          fact.mod === undefined
            ? undefined
            : this.candidatesFor(file, fact).find((each) => this.#codebase.workspace.has(each));
        if (!parent || fact.mod === undefined || found === undefined) continue;
        // A file named by `#[path]` keeps its submodules beside it, as `mod.rs` does.
        const ownsFolder = fact.from !== fact.mod || nameOf(found) === 'mod.rs';
        const child = this.#place(found, ownsFolder ? folderOf(found) : found.slice(0, -'.rs'.length), parent);
        if (child) pending.push(child);
        ensure(parent.children, fact.mod, () => []).push(child ?? (this.at(found) as RustModule));
      }
    }
  }

  /** Returns undefined if the file has a place already. */
  #place(file: string, home: string, parent: RustModule | undefined): RustModule | undefined {
    ensure(this.#homes, file, () => new Set()).add(home);
    if (this.#scopes.has(file)) {
      this.#shared.add(file);
      return undefined;
    }
    const module: RustModule = { file, scope: '', parent, children: new Map(), crate: parent?.crate };
    module.crate ??= module;
    const scopes = new Map([['', module]]);
    for (const scope of this.#codebase.modules.get(file)?.declares ?? []) {
      const cut = scope.lastIndexOf('::');
      const outer = scopes.get(scope.slice(0, Math.max(cut, 0))) ?? module;
      const inner = ensure(scopes, scope, () => ({
        file,
        scope,
        parent: outer,
        children: new Map(),
        crate: module.crate,
      }));
      ensure(outer.children, scope.slice(cut < 0 ? 0 : cut + 2), () => []).push(inner);
    }
    this.#scopes.set(file, scopes);
    return module;
  }
}
