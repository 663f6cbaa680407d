import { contains } from '../model/span.ts';
import { ensure } from '../support/collections.ts';
import { descendants, type Node } from './node.ts';
import type { Scopes, Variable } from './scopes.ts';
import { unwrapped } from './semantics.ts';
import type { Site } from './sites.ts';
import { codeTokensOf, mentions } from './tokens.ts';

export type Path = readonly string[];

/** What a name was imported as. */
interface Origin {
  path: Path;
  /** Whether the path ends in a member of its module. */
  isMember: boolean;
}

/** Tells what the names of a file stand for, through imports and through variables that only hold an import. */
export class Aliases {
  readonly #scopes: Scopes;
  readonly #origins = new Map<Variable, Origin[]>();
  readonly #locals = new Map<string, ReadonlySet<string>>();

  constructor(scopes: Scopes) {
    this.#scopes = scopes;
  }

  /** The dotted names by which a pattern may call what this name, or this `require`, stands for. */
  pathsOf(node: Node): Path[] {
    const { hasShortPaths, modules } = this.#scopes.semantics;
    return this.#originsOf(node).flatMap(({ path, isMember }) => {
      if (hasShortPaths) return path.map((_, at) => path.slice(at));
      const last = path.at(-1) ?? '';
      return isMember && (!modules.has(last) || path[0] === last) ? [path, [last]] : [path];
    });
  }

  /** What a name that the file does not declare may be, thanks to imports of all that a module has. */
  starredPathsOf(name: Node): Path[] {
    const scopes = this.#scopes;
    if (!scopes.semantics.hasStarImports) return [];
    const starred = scopes.starred().filter(({ source }) => contains(scopes.scopeOfImport(source), name));
    return starred.length === 0 || scopes.variableOf(name) ? [] : starred.map(({ module }) => [...module, name.text]);
  }

  /** Whether a name that is spelt like a module stands for something else here. */
  isNamesake(name: Node, text: string = name.text): boolean {
    const variable = this.#scopes.variableOf(name, text);
    if (!variable) return false;
    const isModule = ({ imported }: Site): boolean => imported?.local?.path[0] === text;
    // Whatever is made from something of the same name is taken for it: `crypto = window.crypto`.
    const isRelated = (site: Site): boolean =>
      site.imported
        ? isModule(site)
        : (site.value ? [site.value] : this.#loaderOf(site)).some((part) => mentions(part, text));
    if (variable.sites.some(isRelated) || this.#originsOfVariable(variable).some(({ path }) => path[0] === text))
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
  #loaderOf({ name }: Site): Node[] {
    const callback = this.#scopes.functionAround(name);
    const call = callback?.parent?.parent;
    if (!callback || !call || !(call.kind in this.#scopes.semantics.calls)) return [];
    const before = codeTokensOf(call).filter(({ end }) => end <= callback.start);
    return ['import', 'require', 'define'].includes(before[0]?.text ?? '') ? before : [];
  }

  #namesBoundFrom(node: Node): string[] {
    const scopes = this.#scopes;
    const { members, wrappers, patterns, binders, names, loadedBy } = scopes.semantics;
    const statement = node.isComment ? undefined : scopes.importAround(node);
    if (statement) {
      const holds = (part: Node | undefined): boolean => !!part && part.start <= node.start && node.end <= part.end;
      const named = scopes.importsOf(statement).filter(({ source, member }) => holds(source) || holds(member?.node));
      return named.flatMap(({ local }) => local?.name ?? []);
    }
    const call = node.parent?.parent;
    let outer = call && loadedBy?.(call) ? call.parent : node.parent;
    const leadsOn = ({ kind }: Node): boolean =>
      kind in members || kind in patterns || wrappers.includes(kind) || kind === 'await_expression';
    while (outer && leadsOn(outer)) outer = outer.parent;
    const binder = outer && binders[outer.kind];
    const value = binder?.value && outer?.field(binder.value);
    if (
      !outer ||
      !binder ||
      !value ||
      this.#originsOf(value.kind === 'expression_list' ? (value.items[0] ?? value) : value).length === 0
    )
      return [];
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
    const sites = variable.sites.filter(({ imported, value, binder }) =>
      value ? !/^(?:null|undefined|none)$/.test(value.kind) : imported || binder.kind !== 'variable_declarator',
    );
    const each = sites.map(({ imported, value, keys, place, binder }): Origin[] => {
      if (imported?.local) {
        const { local, member } = imported;
        // In `import React, { useRef }`, the member is also `React.useRef`.
        const whole = member && this.#scopes.importsOf(binder).find((each) => !each.member && each.local)?.local;
        return [local.path, ...(member && whole ? [[whole.name, member.name]] : [])].map((path) => ({
          path,
          isMember: !!member,
        }));
      }
      if (!value || keys.includes('*') || place === 'changed' || /parameter|^as_pattern|^augmented/.test(binder.kind))
        return [];
      return this.#originsOf(value).map((origin) => extended(origin, keys));
    });
    const isSure =
      each.every(({ length }) => length > 0) && (sites.every((site) => site.imported) || areSame(each.flat()));
    const origins = isSure ? each.flat() : [];
    this.#origins.set(variable, origins);
    return origins;
  }
}

function extended(origin: Origin, keys: readonly string[]): Origin {
  const own = origin.isMember ? keys : keys.filter((key, at) => at > 0 || key !== 'default');
  return own.length === 0 ? origin : { path: [...origin.path, ...own], isMember: true };
}

function areSame(origins: readonly Origin[]): boolean {
  return new Set(origins.map(({ path }) => path.join('.'))).size === 1;
}
