import { contains } from '../model/span.ts';
import { ensure, lazy } from '../support/collections.ts';
import { enclosing, type Node } from './node.ts';
import type { Import, Semantics } from './semantics.ts';
import { readSites, type Site, siteOf } from './sites.ts';
import { occurrencesOf } from './tokens.ts';
import type { Tree } from './tree.ts';

export interface Variable {
  name: string;
  scope: Node;
  /** The offset from which it can be seen. */
  from: number;
  sites: Site[];
}

type ByScope = Map<Node, Variable[]>;

/** The variables of a file. All are found in one pass, when the first is asked for. */
export class Scopes {
  readonly tree: Tree;
  readonly semantics: Semantics;
  readonly #occurrences = new Map<string, Node[]>();
  readonly #imports = new Map<Node, Import[]>();
  readonly #variables = new Map<string, ByScope>();
  readonly #read: () => ReturnType<typeof readSites>;

  constructor(tree: Tree, semantics: Semantics) {
    this.tree = tree;
    this.semantics = semantics;
    this.#read = lazy(() => readSites(tree.root, semantics, (statement) => this.importsOf(statement)));
  }

  /** The variables at the top of the file. */
  topLevel(): Variable[] {
    return [...this.#read().sites.keys()].flatMap((name) => this.#named(name).get(this.tree.root) ?? []);
  }

  /** The modules of which the file imports all that they have. */
  starred(): readonly Import[] {
    return this.#read().starred;
  }

  /** Undefined for a name that the file does not declare. `name` is for a name within a string. */
  variableOf(use: Node, name: string = use.text): Variable | undefined {
    return this.#lookUp(this.#named(name), use);
  }

  #named(name: string): ByScope {
    return ensure(this.#variables, name, () => this.#declare(name, this.#read().sites.get(name) ?? []));
  }

  /** The variable of the same name that this one hides. */
  hiddenBy({ name, scope }: Variable): Variable | undefined {
    return scope.parent && this.variableOf(scope, name);
  }

  occurrencesOf(word: string): readonly Node[] {
    const { root } = this.tree;
    return ensure(this.#occurrences, word, () => occurrencesOf(root, word));
  }

  importsOf(statement: Node): Import[] {
    return ensure(this.#imports, statement, () => this.semantics.importsOf(statement));
  }

  importAround(node: Node): Node | undefined {
    const { importKinds, forms } = this.semantics;
    const outer = enclosing(node, ({ kind }) => importKinds.includes(kind) || forms.has(kind));
    return outer && importKinds.includes(outer.kind) ? outer : undefined;
  }

  /** The scope in which the names of an import can be seen. */
  scopeOfImport(part: Node): Node {
    return this.#scopeFor({ binder: part, place: 'block' });
  }

  functionAround(node: Node): Node | undefined {
    return enclosing(node, ({ kind }) => this.semantics.functions.includes(kind));
  }

  siteOf(name: Node): Site | undefined {
    return siteOf(name, this.semantics);
  }

  #declare(name: string, sites: readonly Site[]): ByScope {
    const { root } = this.tree;
    const byScope = new Map<Node, Variable[]>();
    const add = (scope: Node, site: Site): void => {
      const known = byScope.get(scope);
      if (known && site.place !== 'fresh') return void known.at(-1)?.sites.push(site);
      const isInTurn =
        site.place === 'later' || site.place === 'fresh' || this.semantics.hiddenScopes?.includes(scope.kind);
      const from = isInTurn ? (scope.kind === 'class_definition' ? site.binder.end : visibleFrom(site)) : 0;
      const variable = { name, scope, from, sites: [site] };
      if (known) known.push(variable);
      else byScope.set(scope, [variable]);
    };

    const borrowed = sites.some(isBorrowing)
      ? new Map(sites.filter(isBorrowing).map((site) => [this.#scopeFor(site), site.place]))
      : undefined;
    const assignments: Site[] = [];
    for (const site of borrowed ? sites.filter((each) => !isBorrowing(each)) : sites) {
      const scope = this.#scopeFor(site);
      if (borrowed?.get(scope) === 'global') add(root, site);
      else if (borrowed?.has(scope) || site.place === 'assigned' || site.place === 'changed') assignments.push(site);
      else add(scope, site);
    }
    for (const site of assignments) {
      const variable = this.#lookUp(byScope, site.name);
      if (variable) variable.sites.push(site);
      else add(root, site);
    }
    return byScope;
  }

  #scopeFor({ binder, place }: Pick<Site, 'binder' | 'place'>): Node {
    const { functions, blocks, hiddenScopes = [] } = this.semantics;
    if (place === 'own') return binder;
    const isScope = ({ kind }: Node): boolean =>
      functions.includes(kind) || hiddenScopes.includes(kind) || (place !== 'function' && blocks.includes(kind));
    return enclosing(binder, isScope) ?? this.tree.root;
  }

  /** A signature, and what a comprehension goes through, are worked out before their scope begins. */
  #isOutside(use: Node, scope: Node): boolean {
    const { functions, hasOuterSignatures } = this.semantics;
    if (!hasOuterSignatures) return false;
    if (functions.includes(scope.kind)) return use.start < (scope.field('body')?.start ?? Infinity);
    const source =
      /comprehension|generator/.test(scope.kind) &&
      scope.children.find(({ kind }) => kind === 'for_in_clause')?.field('right');
    return source ? contains(source, use) : false;
  }

  /** Of the variables of one name in one scope. */
  #seenBy(use: Node, variables: readonly Variable[]): Variable | undefined {
    const variable =
      variables.length === 1 && variables[0]?.from === 0
        ? variables[0]
        : (variables.find(({ sites }) => sites[0]?.name === use) ??
          variables.findLast(({ from }) => from <= use.start));
    if (!variable) return undefined;
    const { scope, sites } = variable;
    // The name of a function stands within it, and belongs to the scope around it.
    const isOwnName = scope === use.parent && use.plays('name') && sites[0]?.name !== use;
    return isOwnName || (this.#isOutside(use, scope) && !sites.some(({ name }) => name === use)) ? undefined : variable;
  }

  #lookUp(byScope: ReadonlyMap<Node, Variable[]>, use: Node): Variable | undefined {
    const { functions, hiddenScopes } = this.semantics;
    let hasLeftFunction = false;
    for (let scope = byScope.size > 0 ? use.parent : undefined; scope; scope = scope.parent) {
      const variables = hasLeftFunction && hiddenScopes?.includes(scope.kind) ? undefined : byScope.get(scope);
      const variable = variables && this.#seenBy(use, variables);
      if (variable) return variable;
      hasLeftFunction ||= hiddenScopes !== undefined && functions.includes(scope.kind) && scope !== use.parent;
    }
    return undefined;
  }
}

function isBorrowing({ place }: Site): boolean {
  return place === 'global' || place === 'outer';
}

function visibleFrom({ binder, value }: Site): number {
  return value && value.end < binder.end ? value.end : binder.end;
}
