import { contains } from '../model/span.ts';
import { ensure } from '../support/collections.ts';
import { descendants, enclosing, type Node } from '../syntax/node.ts';
import { unwrapped } from '../syntax/semantics.ts';
import { codeTokensOf, mentions } from '../syntax/tokens.ts';
import { is } from '../syntax/traits.ts';
import { type Binding, plainValueOf } from './bindings.ts';
import type { Scopes, Variable } from './scopes.ts';

export type Path = readonly string[];

/** What a name was imported as. */
interface Origin {
  path: Path;
  /** Whether the path ends in a member of its module. */
  isMember: boolean;
}

/** Tells what the names of a file stand for, through imports and through variables that only hold an import. */
export class Names {
  readonly #scopes: Scopes;
  readonly #origins = new Map<Variable, Origin[]>();
  readonly #locals = new Map<string, ReadonlySet<string>>();

  constructor(scopes: Scopes) {
    this.#scopes = scopes;
  }

  /**
   * The full names of what an expression stands for, such as `os.path.join` for `join`: several where it is one of
   * several imports, and none where it is no import.
   */
  qualifiedNames(expression: Node): Path[] {
    return this.#originsOf(expression).map(({ path }) => path);
  }

  /** The names by which a pattern may call it: its full names, and the ends of them that its language allows. */
  spellingsOf(expression: Node): Path[] {
    const { hasShortPaths, modules } = this.#scopes.semantics;
    return this.#originsOf(expression).flatMap(({ path, isMember }) => {
      if (hasShortPaths) return path.map((_, at) => path.slice(at));
      const last = path.at(-1) ?? '';
      return isMember && (!modules.has(last) || path[0] === last) ? [path, [last]] : [path];
    });
  }

  /** What a name that the file does not declare may be, thanks to imports of all that a module has. */
  starredNames(name: Node): Path[] {
    const scopes = this.#scopes;
    if (!scopes.semantics.hasStarImports) return [];
    const starred = scopes.starred().filter(({ source }) => contains(scopes.scopeOfImport(source), name));
    return starred.length === 0 || scopes.variableOf(name) ? [] : starred.map(({ module }) => [...module, name.text]);
  }

  /** Whether a name that is spelt like a module stands for something else here. */
  isNamesake(name: Node, text: string = name.text): boolean {
    const variable = this.#scopes.variableOf(name, text);
    if (!variable) return false;
    const isModule = ({ imported }: Binding): boolean => imported?.local?.path[0] === text;
    // Whatever is made from something of the same name is taken for it: `crypto = window.crypto`.
    const isRelated = (binding: Binding): boolean =>
      binding.imported
        ? isModule(binding)
        : (binding.value ? [binding.value] : this.#loaderOf(binding)).some((part) => mentions(part, text));
    if (variable.bindings.some(isRelated) || this.#originsOfVariable(variable).some(({ path }) => path[0] === text))
      return false;
    if (this.#scopes.semantics.modules.has(text)) return true;
    for (let hidden = this.#scopes.hiddenBy(variable); hidden; hidden = this.#scopes.hiddenBy(hidden)) {
      if (this.#originsOfVariable(hidden).some(({ path }) => path.length === 1 && path[0] === text)) return true;
    }
    return false;
  }

  /** The word, and every other name in the file whose path may have that word in it. */
  localNamesFor(word: string): ReadonlySet<string> {
    return ensure(this.#locals, word, () => {
      const names = new Set([word]);
      for (const name of names) {
        for (const node of this.#scopes.occurrencesOf(name))
          for (const bound of this.#namesBoundFrom(node)) names.add(bound);
      }
      return names;
    });
  }

  /** The name under which the file has a module at this place, if that is not its own. */
  otherNameOf(module: string, place: Node): string | undefined {
    return [...this.localNamesFor(module)].slice(1).find((name) => {
      const variable = this.#scopes.variableOf(place, name);
      return variable && this.#originsOfVariable(variable).some(({ path }) => path.join() === module);
    });
  }

  /** For a callback's parameter, what its call has before it, if that loads modules: `import('fs').then(fs => …)`. */
  #loaderOf({ name }: Binding): Node[] {
    const callback = this.#scopes.functionAround(name);
    const call = callback?.parent?.parent;
    if (!callback || !call || !(call.kind in this.#scopes.semantics.calls)) return [];
    const before = codeTokensOf(call).filter(({ end }) => end <= callback.start);
    return ['import', 'require', 'define'].includes(before[0]?.text ?? '') ? before : [];
  }

  #namesBoundFrom(node: Node): string[] {
    const statement = node.isComment ? undefined : this.#scopes.importAround(node);
    if (!statement) return this.#namesAssignedFrom(node);
    const holds = (part: Node | undefined): boolean => part !== undefined && contains(part, node);
    const named = this.#scopes
      .importsOf(statement)
      .filter(({ source, member }) => holds(source) || holds(member?.node));
    return named.flatMap(({ local }) => local?.name ?? []);
  }

  #namesAssignedFrom(node: Node): string[] {
    const { members, wrappers, patterns, binders, names, loadedBy } = this.#scopes.semantics;
    const leadsOn = (outer: Node): boolean =>
      outer.kind in members ||
      outer.kind in patterns ||
      wrappers.includes(outer.kind) ||
      is(outer, 'await') ||
      is(outer, 'valueList');
    const call = node.parent?.parent;
    const outer = enclosing(call && loadedBy?.(call) ? call : node, (each) => !leadsOn(each));
    const binder = outer && binders[outer.kind];
    const value = binder?.value ? outer?.field(binder.value) : undefined;
    if (!outer || !binder || !value) return [];
    if (!(is(value, 'valueList') ? value.items : [value]).some((each) => this.#originsOf(each).length > 0)) return [];
    const targets = outer.fields(binder.target).flatMap((target) => [...descendants(target)]);
    return targets.flatMap(({ kind, text }) => (names.includes(kind) ? text : []));
  }

  #originsOf(expression: Node): Origin[] {
    const { semantics } = this.#scopes;
    const keys: string[] = [];
    let node = unwrapped(expression, semantics);
    for (let roles = semantics.members[node.kind]; roles; roles = semantics.members[node.kind]) {
      const [object, property] = roles.map((role) => node.field(role));
      if (!object || !property) return [];
      keys.unshift(property.text);
      node = unwrapped(object, semantics);
    }
    const loaded = semantics.loadedBy?.(node);
    const variable = semantics.names.includes(node.kind) ? this.#scopes.variableOf(node) : undefined;
    const origins = loaded ? [{ path: loaded, isMember: false }] : variable ? this.#originsOfVariable(variable) : [];
    return origins.map((origin) => extended(origin, keys));
  }

  /** None unless every value that the variable gets is an import, or else a stand-in for one that failed. */
  #originsOfVariable(variable: Variable): Origin[] {
    const known = this.#origins.get(variable);
    if (known) return known;
    this.#origins.set(variable, []);
    const bindings = variable.bindings.filter(({ imported, value, binder }) =>
      value ? !is(value, 'absent') : imported || !is(binder, 'declarator'),
    );
    const each = bindings.map((binding) => this.#originsOfBinding(binding));
    const isSure =
      each.every(({ length }) => length > 0) && (bindings.every(({ imported }) => imported) || areSame(each.flat()));
    const origins = isSure ? each.flat() : [];
    this.#origins.set(variable, origins);
    return origins;
  }

  /** A relative path has an empty segment for each of its dots. */
  #absolute(path: Path): Path[] {
    const own = this.#scopes.tree.package ?? [];
    const dots = path.findIndex((segment) => segment !== '');
    return dots > 0 && dots <= own.length ? [[...own.slice(0, own.length - dots + 1), ...path.slice(dots)]] : [];
  }

  #originsOfBinding(binding: Binding): Origin[] {
    const { imported, keys, binder } = binding;
    if (!imported?.local) {
      const value = keys.includes('*') ? undefined : plainValueOf({ ...binding, keys: [] });
      return value ? this.#originsOf(value).map((origin) => extended(origin, keys)) : [];
    }
    const { local, member } = imported;
    // In `import React, { useRef }`, the member is also `React.useRef`.
    const whole = member && this.#scopes.importsOf(binder).find((each) => !each.member && each.local)?.local;
    const paths =
      member && whole ? [local.path, [whole.name, member.name]] : [local.path, ...this.#absolute(local.path)];
    return paths.map((path) => ({ path, isMember: member !== undefined }));
  }
}

function extended(origin: Origin, keys: readonly string[]): Origin {
  const own = origin.isMember ? keys : keys.filter((key, at) => at > 0 || key !== 'default');
  return own.length === 0 ? origin : { path: [...origin.path, ...own], isMember: true };
}

function areSame(origins: readonly Origin[]): boolean {
  return new Set(origins.map(({ path }) => path.join('.'))).size === 1;
}
