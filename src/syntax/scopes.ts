import { contains } from '../model/span.ts';
import { ensure } from '../support/collections.ts';
import { LeftOut, leftOutAmong } from './left-out.ts';
import { enclosing, type Node, smallestAround } from './node.ts';
import type { Import, Semantics } from './semantics.ts';
import { allSites, type Site, siteOf } from './sites.ts';
import type { Tree } from './tree.ts';
import { mayBind, offsetsOf } from './words.ts';

export interface Variable {
  name: string;
  scope: Node;
  /** The offset from which it can be seen. */
  from: number;
  sites: Site[];
}

type ByScope = Map<Node, Variable[]>;

const NO_SCOPES: ByScope = new Map();
const MOST_LEVELS_IN_IMPORT = 12;

/**
 * The variables of a file. A name is looked into when it is first asked for, and only at the places where its text
 * stands, so a question costs little however large the file is.
 */
export class Scopes {
  readonly tree: Tree;
  readonly semantics: Semantics;
  /** By the function at the top of the file within which they were looked for, or by the root; and then by name. */
  readonly #variables = new Map<Node, Map<string, ByScope>>();
  readonly #occurrences = new Map<string, Node[]>();
  readonly #imports = new Map<Node, Import[]>();

  /** Every variable in the file, by name, once `readAll` has run. */
  #everything: Map<string, ByScope> | undefined;

  constructor(tree: Tree, semantics: Semantics) {
    this.tree = tree;
    this.semantics = semantics;
  }

  /** Finds all declarations in one pass, which is quicker if most names will be asked for. Returns those at the top. */
  readAll(): Variable[] {
    const sites = allSites(this.tree.root, this.semantics, (statement) => this.importsOf(statement));
    this.#everything = new Map();
    const all: Variable[] = [];
    for (const [name, found] of sites) {
      const byScope = this.#declare(name, found);
      this.#everything.set(name, byScope);
      for (const variable of byScope.get(this.tree.root) ?? []) all.push(variable);
    }
    return all;
  }

  /** Undefined for a name that the file does not declare. `name` is for a name within a string. */
  variableOf(use: Node, name: string = use.text): Variable | undefined {
    return this.#everything ? this.#lookUp(this.#everything.get(name) ?? NO_SCOPES, use) : this.#search(use, name);
  }

  #search(use: Node, name: string): Variable | undefined {
    let outermost: Node | undefined;
    for (let outer = use.parent; outer; outer = outer.parent)
      if (this.semantics.functions.includes(outer.kind)) outermost = outer;
    const within = (region: Node): Variable | undefined => {
      const byScope = this.#declared(name, region);
      return byScope.size === 0 ? undefined : this.#lookUp(byScope, use);
    };
    // Most names are a function's own, and then the rest of the file need not be looked at.
    const local = outermost && within(outermost);
    return local && outermost && contains(outermost, local.scope) && local.scope.parent
      ? local
      : within(this.tree.root);
  }

  /** The variable of the same name that this one hides. */
  hiddenBy({ name, scope }: Variable): Variable | undefined {
    return scope.parent && this.variableOf(scope, name);
  }

  occurrencesOf(word: string): readonly Node[] {
    const { root } = this.tree;
    return ensure(this.#occurrences, word, () => nodesAt(root, word));
  }

  importsOf(statement: Node): Import[] {
    return ensure(this.#imports, statement, () => this.semantics.importsOf(statement));
  }

  importAround(node: Node): Node | undefined {
    let outer = node.parent;
    for (let level = 0; outer && level < MOST_LEVELS_IN_IMPORT; level++, outer = outer.parent) {
      if (this.semantics.importKinds.includes(outer.kind)) return outer;
    }
    return undefined;
  }

  functionAround(node: Node): Node | undefined {
    return enclosing(node, ({ kind }) => this.semantics.functions.includes(kind));
  }

  siteOf(name: Node): Site | undefined {
    return siteOf(name, this.semantics);
  }

  #declared(name: string, region: Node): ByScope {
    const known = ensure(this.#variables, region, () => new Map<string, ByScope>());
    return ensure(known, name, () =>
      this.#declare(
        name,
        nodesAt(region, name, mayBind).flatMap((node) => this.#siteAt(node, name) ?? []),
      ),
    );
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

  #siteAt(node: Node, name: string): Site | undefined {
    const statement = this.importAround(node);
    if (!statement) return node.end - node.start === name.length ? this.siteOf(node) : undefined;
    const imported = this.importsOf(statement).find(
      ({ local }) => local?.name === name && local.node.start <= node.start && node.end <= local.node.end,
    );
    return imported && { name: node, binder: statement, place: 'block', keys: [], imported };
  }

  #scopeFor({ binder, place }: Site): Node {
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

/**
 * The smallest node at each place where the word stands and `isWanted` holds. It may be a comment or a string.
 * Throws `LeftOut` where an excerpt cannot tell.
 */
export function nodesAt(
  root: Node,
  word: string,
  isWanted?: (text: string, start: number, end: number) => boolean,
): Node[] {
  const { source } = root;
  const all = root.parent ? offsetsOf(word, source, root.start, root.end) : offsetsOf(word, source);
  const offsets = isWanted ? all.filter((start) => isWanted(source, start, start + word.length)) : all;
  const missing = offsets.length > 0 ? leftOutAmong(root, offsets) : [];
  if (missing.length > 0) throw new LeftOut(missing);
  return offsets.flatMap((start) =>
    start >= root.start && start < root.end ? smallestAround(root, { start, end: start + word.length }) : [],
  );
}

function isBorrowing({ place }: Site): boolean {
  return place === 'global' || place === 'outer';
}

function visibleFrom({ binder, value }: Site): number {
  return value && value.end < binder.end ? value.end : binder.end;
}
