import type { Barriers, Category, Conduct, Relay } from '../model/flow.ts';
import type { Span } from '../model/span.ts';
import { contains, outermostFirst } from '../model/span.ts';
import type { Scopes, Variable } from '../semantic/scopes.ts';
import { sensitiveOffsets } from '../semantic/sensitive.ts';
import { ensure } from '../support/collections.ts';
import { hasOffsetIn, spanIndex } from '../support/span-index.ts';
import { callOf, containerOf, holderOf, isFunction, lastName } from '../syntax/functions.ts';
import { Node, smallestAround } from '../syntax/node.ts';
import { isInComment, occurrencesOf } from '../syntax/tokens.ts';
import type { Tree } from '../syntax/tree.ts';
import { offsetsOf } from '../syntax/words.ts';
import { CONSTRUCTOR, wrappedBy } from './callees.ts';
import type { Slot } from './state.ts';
import { CONTROL, isVariable, SELF } from './state.ts';

/** A stretch of code that a part of a rule has matched. */
export type Mark = Source | Sink | Sanitizer | RelayEnd;

export interface Source extends Span, Conduct {
  role: 'source';
}

export interface Sink extends Span, Conduct {
  role: 'sink';
  /** What has to be tainted: the `value` of the code, or what goes into it, as its `operands` or as its `arguments` alone. */
  takes: 'value' | 'operands' | 'arguments';
}

export interface Sanitizer extends Span, Conduct {
  role: 'sanitizer';
}

export interface RelayEnd extends Span {
  role: 'from' | 'to';
  isExact: true;
  /** One for each match of a propagator. */
  relay: Relay;
  /** The variable at the other end, if it is a single node. */
  other?: Node;
}

/** All that one rule asks of one file. */
export interface Question {
  marks: readonly Mark[];
  /** Sensitive data of these kinds is a source too. */
  sensitive: readonly Category[];
  /** Sanitizers that are only tried on an expression that is tainted. */
  sanitizes?(expression: Node): boolean;
  /** The expressions that a check has found harmless if it gave this result. */
  checkedBy?(condition: Node, result: boolean): readonly Node[];
  barriers: Barriers;
  /**
   * Whether values go into the functions of the file, into callbacks and into collections, and stop at counts and
   * flags. Semgrep's rules are written for an engine that does none of this.
   */
  isDeep: boolean;
}

// What does not depend on the rule.
const chains = new WeakMap<Tree, Map<number, Node[]>>();
const mentions = new WeakMap<Tree, Map<string, number[]>>();
const uses = new WeakMap<Node, number[]>();

/** Answers where a file has marks, so that code without any is not looked into. */
export class Marks {
  readonly #scopes: Scopes;
  readonly #around: (span: Span) => Mark[];
  /** The places at which a source may stand, or the name of a function that leads to one. */
  readonly #giving: number[];
  /** For each function, and for the root, the functions right within it that lead to a sink. */
  readonly #taking = new Map<Node, Set<Node>>();
  readonly #seeing = new Map<Variable, number[]>();
  readonly #sources: Source[];
  readonly #isDeep: boolean;

  constructor({ marks, sensitive, isDeep }: Question, scopes: Scopes) {
    this.#scopes = scopes;
    this.#isDeep = isDeep;
    this.#around = spanIndex(marks);
    this.#sources = marks.filter((mark) => mark.role === 'source');
    const startsOf = (...roles: Mark['role'][]): number[] =>
      marks.flatMap(({ role, start }) => (roles.includes(role) ? start : []));
    const given = [
      ...startsOf('source', 'to'),
      ...(sensitive.length > 0 ? sensitiveOffsets(scopes.tree.root.source, sensitive) : []),
    ];
    this.#giving = given.sort((a, b) => a - b);
    // A sink may be a whole function, which its last character is sure to lie in.
    const taken = marks.flatMap(({ role, end }) => (role === 'sink' ? end - 1 : []));
    for (const offset of isDeep ? this.#withCallers(taken) : taken) {
      const chain = [...this.#functionsAt(offset), scopes.tree.root];
      for (const [at, inner] of chain.slice(0, -1).entries())
        ensure(this.#taking, chain[at + 1] as Node, () => new Set()).add(inner);
    }
  }

  /** Counts the calls of each function that `handsOut` a source as sources too, and so on for their callers. */
  spread(handsOut: (owner: Node) => boolean): void {
    const known = new Set<Node>();
    for (let fresh = [...this.#giving]; fresh.length > 0; ) {
      const owners = new Set(fresh.flatMap((offset) => this.#functionsAt(offset)));
      fresh = [...owners].flatMap((owner) => {
        const calls = known.has(owner) ? [] : ensure(uses, owner, () => this.#usesOf(owner));
        return calls.length > 0 && handsOut(owner) && known.add(owner) ? calls : [];
      });
      for (const offset of fresh) this.#giving.push(offset);
      this.#giving.sort((a, b) => a - b);
    }
  }

  /** Those that act on a node. An exact one does not if it acts on the expression around the node. */
  on(node: Span, outer?: Span): Mark[] {
    const around = this.#around(node);
    return outer && around.length > 0 ? around.filter((mark) => !mark.isExact || !contains(mark, outer)) : around;
  }

  mayGive(node: Node): boolean {
    return (
      hasOffsetIn(this.#giving, node) ||
      (this.#sources.length > 0 && this.#around(node).some(({ role }) => role === 'source'))
    );
  }

  /** Whether code may use a slot: by its name, or through a function that does. */
  mayRead(node: Node, slot: Slot): boolean {
    const names = (name: string): boolean => hasOffsetIn(this.#offsetsOf(name), node);
    if (typeof slot === 'string')
      return slot === CONTROL || (slot === SELF ? ['this', 'self', 'super'].some(names) : names(slot));
    if (!isVariable(slot)) return slot instanceof Node && contains(node, slot);
    return names(slot.name) || (this.#isDeep && hasOffsetIn(this.#callsSeeing(slot), node));
  }

  /** The places that name a function which sees this variable from within, directly or through others. */
  #callsSeeing(variable: Variable): number[] {
    return ensure(this.#seeing, variable, () => {
      const { scope, name } = variable;
      // Without one of these, no function is written within the scope.
      if (
        scope.parent &&
        !/=>|\b(?:function|def|lambda|func|fn)\b|\|/.test(
          ((isFunction(scope, this.#scopes.semantics) && scope.field('body')) || scope).text,
        )
      )
        return [];
      const own = occurrencesOf(scope, name).flatMap((use) => (isInComment(use) ? [] : use.start));
      return this.#withCallers(own, scope).sort((a, b) => a - b);
    });
  }

  takersIn(owner: Node): Node[] {
    return [...(this.#taking.get(owner) ?? [])].sort(outermostFirst);
  }

  #offsetsOf(name: string): number[] {
    const { tree } = this.#scopes;
    return ensure(
      ensure(mentions, tree, () => new Map()),
      name,
      () => offsetsOf(name, tree.root.source),
    );
  }

  /** Innermost first. */
  #functionsAt(start: number): Node[] {
    const { tree, semantics } = this.#scopes;
    return ensure(
      ensure(chains, tree, () => new Map()),
      start,
      () => {
        const found: Node[] = [];
        for (
          let node: Node | undefined = smallestAround(tree.root, { start, end: start + 1 });
          node;
          node = node.parent
        ) {
          if (isFunction(node, semantics)) found.push(node);
        }
        return found;
      },
    );
  }

  /** The places at which a function may be called, or handed over, by the name that it has. */
  #usesOf(owner: Node): number[] {
    const { semantics, tree } = this.#scopes;
    const holder = holderOf(owner, semantics) ?? this.#aliasOf(owner);
    const container = holder && containerOf(owner, semantics);
    const named = container && CONSTRUCTOR.test(holder.text) ? holderOf(container, semantics) : holder;
    const name = named && lastName(named, semantics);
    if (!named || !name) return [];
    const isMethod =
      named === holder &&
      (container !== undefined || owner.kind === 'method_declaration' || named.kind in semantics.members);
    // A function of a module within the file goes by its name there, and by its path elsewhere.
    const isInModule = owner.parent?.parent?.kind === 'mod_item';
    const { start, end } = (isMethod || isInModule ? undefined : this.#scopes.variableOf(named)?.scope) ?? tree.root;
    const own = this.#scopes.occurrencesOf(name).filter((use) => {
      const isMember = use.parent !== undefined && use.parent.kind in semantics.members && use.index > 0;
      const fits = isInModule || isMember === isMethod;
      return use.start >= start && use.start < end && use.start !== named.start && fits && !isInComment(use);
    });
    const aliases = own.flatMap((use) => (callOf(use, semantics) ? [] : (this.#aliasOf(use) ?? [])));
    return [
      ...own.map((use) => use.start),
      ...(named === holder ? [] : this.#offsetsOf('super')),
      ...aliases.flatMap((alias) => this.#offsetsOf(alias.text)),
    ];
  }

  /** The variable that is given a function, as it is or wrapped. */
  #aliasOf(value: Node): Node | undefined {
    const { semantics } = this.#scopes;
    const call = value.parent?.parent;
    const whole =
      call && wrappedBy(call, semantics) === value
        ? call
        : value.parent?.kind === 'expression_list'
          ? value.parent
          : value;
    const binder = whole.parent && semantics.binders[whole.parent.kind];
    return binder?.value && whole.plays(binder.value) ? whole.parent?.field(binder.target) : undefined;
  }

  /** Adds each place that names a function with one of these offsets in it, and so on. */
  #withCallers(offsets: readonly number[], scope?: Node): number[] {
    const all = new Set(offsets);
    const seen = new Set<Node>();
    for (const offset of all) {
      for (const owner of this.#functionsAt(offset)) {
        if (seen.has(owner) || (scope?.parent && contains(owner, scope))) break;
        seen.add(owner);
        for (const use of ensure(uses, owner, () => this.#usesOf(owner))) all.add(use);
      }
    }
    return [...all];
  }
}
