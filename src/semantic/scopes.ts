import { contains } from '../model/span.ts';
import { ensure } from '../support/collections.ts';
import { enclosing, type Node } from '../syntax/node.ts';
import type { Import, Semantics } from '../syntax/semantics.ts';
import { occurrencesOf } from '../syntax/tokens.ts';
import { is } from '../syntax/traits.ts';
import type { Tree } from '../syntax/tree.ts';
import { type Binding, bindingOf, readBindings } from './bindings.ts';

export interface Variable {
  name: string;
  scope: Node;
  /** The offset from which it can be seen. */
  from: number;
  bindings: Binding[];
}

type ByScope = Map<Node, Variable[]>;

/** Most patterns ask about a name or two, for which most of a tree need not be made. */
const FEW_NAMES = 8;

/** The variables of a file. */
export class Scopes {
  readonly tree: Tree;
  readonly semantics: Semantics;
  readonly #occurrences = new Map<string, Node[]>();
  readonly #imports = new Map<Node, Import[]>();
  readonly #variables = new Map<string, ByScope>();
  #all: ReturnType<typeof readBindings> | undefined;

  constructor(tree: Tree, semantics: Semantics) {
    this.tree = tree;
    this.semantics = semantics;
  }

  /** The variables at the top of the file. */
  topLevel(): Variable[] {
    return [...this.#read().bindings.keys()].flatMap((name) => this.#named(name).get(this.tree.root) ?? []);
  }

  /** The modules of which the file imports all that they have. */
  starred(): readonly Import[] {
    return this.#read().starred;
  }

  /** Undefined for a name that the file does not declare. `name` is for a name within a string. */
  variableOf(use: Node, name: string = use.text): Variable | undefined {
    return this.#lookUp(this.#named(name), use);
  }

  /** The bindings of at least this name, or of all. */
  #read(name?: string): ReturnType<typeof readBindings> {
    const read = (only?: string): ReturnType<typeof readBindings> =>
      readBindings(this.tree.root, this.semantics, (statement) => this.importsOf(statement), only);
    if (!this.#all && name !== undefined && this.#variables.size < FEW_NAMES && !this.tree.isExhaustive)
      return read(name);
    this.#all ??= read();
    return this.#all;
  }

  #named(name: string): ByScope {
    return ensure(this.#variables, name, () => this.#declare(name, this.#read(name).bindings.get(name) ?? []));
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

  bindingOf(name: Node): Binding | undefined {
    return bindingOf(name, this.semantics);
  }

  #declare(name: string, bindings: readonly Binding[]): ByScope {
    const { root } = this.tree;
    const byScope = new Map<Node, Variable[]>();
    const add = (scope: Node, binding: Binding): void => {
      const known = byScope.get(scope);
      if (known && binding.place !== 'fresh') return void known.at(-1)?.bindings.push(binding);
      const isInTurn =
        binding.place === 'later' || binding.place === 'fresh' || this.semantics.hiddenScopes?.includes(scope.kind);
      const from = isInTurn ? (is(scope, 'class') ? binding.binder.end : visibleFrom(binding)) : 0;
      const variable = { name, scope, from, bindings: [binding] };
      if (known) known.push(variable);
      else byScope.set(scope, [variable]);
    };

    const borrowed = bindings.some(isBorrowing)
      ? new Map(bindings.filter(isBorrowing).map((binding) => [this.#scopeFor(binding), binding.place]))
      : undefined;
    const assignments: Binding[] = [];
    for (const binding of borrowed ? bindings.filter((each) => !isBorrowing(each)) : bindings) {
      const scope = this.#scopeFor(binding);
      if (borrowed?.get(scope) === 'global') add(root, binding);
      else if (borrowed?.has(scope) || binding.place === 'assigned' || binding.place === 'changed')
        assignments.push(binding);
      else add(scope, binding);
    }
    for (const binding of assignments) {
      const variable = this.#lookUp(byScope, binding.name);
      if (variable) variable.bindings.push(binding);
      else add(root, binding);
    }
    return byScope;
  }

  #scopeFor({ binder, place }: Pick<Binding, 'binder' | 'place'>): Node {
    const { functions, blocks, hiddenScopes = [] } = this.semantics;
    if (place === 'own') return binder;
    const isScope = ({ kind }: Node): boolean =>
      functions.includes(kind) || hiddenScopes.includes(kind) || (place !== 'function' && blocks.includes(kind));
    return enclosing(binder, isScope) ?? this.tree.root;
  }

  /** A signature, and what a comprehension goes through, are worked out before their scope begins. */
  #isOutside(use: Node, scope: Node): boolean {
    const { functions, forms, binders, hasOuterSignatures } = this.semantics;
    if (!hasOuterSignatures) return false;
    if (functions.includes(scope.kind)) return use.start < (scope.field('body')?.start ?? Infinity);
    if (forms.get(scope.kind) !== 'comprehension') return false;
    const loop = scope.items.find(({ kind }) => binders[kind]?.iterates);
    const source = loop?.field(binders[loop.kind]?.value ?? '');
    return source ? contains(source, use) : false;
  }

  /** Of the variables of one name in one scope. */
  #seenBy(use: Node, variables: readonly Variable[]): Variable | undefined {
    const variable =
      variables.length === 1 && variables[0]?.from === 0
        ? variables[0]
        : (variables.find(({ bindings }) => bindings[0]?.name === use) ??
          variables.findLast(({ from }) => from <= use.start));
    if (!variable) return undefined;
    const { scope, bindings } = variable;
    // The name of a function stands within it, and belongs to the scope around it.
    const isOwnName = scope === use.parent && use.plays('name') && bindings[0]?.name !== use;
    return isOwnName || (this.#isOutside(use, scope) && !bindings.some(({ name }) => name === use))
      ? undefined
      : variable;
  }

  /** Whether a use runs within a scope that is a function of its own, as Python's comprehensions are. */
  #isClosure(scope: Node, use: Node): boolean {
    const { functions, forms } = this.semantics;
    const isFunction = functions.includes(scope.kind) || forms.get(scope.kind) === 'comprehension';
    return isFunction && !this.#isOutside(use, scope);
  }

  #lookUp(byScope: ReadonlyMap<Node, Variable[]>, use: Node): Variable | undefined {
    const { hiddenScopes } = this.semantics;
    let hasLeftFunction = false;
    for (let scope = byScope.size > 0 ? use.parent : undefined; scope; scope = scope.parent) {
      const variables = hasLeftFunction && hiddenScopes?.includes(scope.kind) ? undefined : byScope.get(scope);
      const variable = variables && this.#seenBy(use, variables);
      if (variable) return variable;
      hasLeftFunction ||= hiddenScopes !== undefined && this.#isClosure(scope, use);
    }
    return undefined;
  }
}

function isBorrowing({ place }: Binding): boolean {
  return place === 'global' || place === 'outer';
}

function visibleFrom({ binder, value }: Binding): number {
  return value && value.end < binder.end ? value.end : binder.end;
}
