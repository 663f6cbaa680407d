import type { Barriers, Category, Conduct, Relay } from '../model/flow.ts';
import type { Span } from '../model/span.ts';
import { contains, outermostFirst } from '../model/span.ts';
import { ensure } from '../support/collections.ts';
import { hasOffsetIn, spanIndex } from '../support/span-index.ts';
import { containerOf, holderOf, isFunction, lastName } from '../syntax/functions.ts';
import { type Node, smallestAround } from '../syntax/node.ts';
import type { Scopes, Variable } from '../syntax/scopes.ts';
import { sensitiveOffsets } from '../syntax/sensitive.ts';
import { offsetsOf } from '../syntax/words.ts';
import { CONSTRUCTOR } from './callees.ts';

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
  barriers: Barriers;
  /**
   * Whether values go into the functions of the file, into callbacks and into collections, and stop at counts and
   * flags. Semgrep's rules are written for an engine that does none of this.
   */
  isDeep: boolean;
}

/** Answers where a file has marks, so that code without any is not looked into. */
export class Marks {
  readonly #scopes: Scopes;
  readonly #around: (span: Span) => Mark[];
  readonly #mentions = new Map<string, number[]>();
  /** The places at which a source may stand, or the name of a function that leads to one. */
  readonly #giving: number[];
  /** For each function, and for the root, the functions right within it that lead to a sink. */
  readonly #taking = new Map<Node, Set<Node>>();
  readonly #seeing = new Map<Variable, number[]>();
  readonly #sources: Source[];

  constructor({ marks, sensitive, isDeep }: Question, scopes: Scopes) {
    this.#scopes = scopes;
    this.#around = spanIndex(marks);
    this.#sources = marks.filter((mark) => mark.role === 'source');
    const startsOf = (...roles: Mark['role'][]): number[] =>
      marks.flatMap(({ role, start }) => (roles.includes(role) ? start : []));
    const given = [
      ...startsOf('source', 'to'),
      ...(sensitive.length > 0 ? sensitiveOffsets(scopes.tree.root.source, sensitive) : []),
    ];
    this.#giving = (isDeep ? this.#withCallers(given) : given).sort((a, b) => a - b);
    // A sink may be a whole function, which its last character is sure to lie in.
    const taken = marks.flatMap(({ role, end }) => (role === 'sink' ? end - 1 : []));
    for (const offset of isDeep ? this.#withCallers(taken) : taken) {
      const chain = [...this.#functionsAt(offset), scopes.tree.root];
      for (const [at, inner] of chain.slice(0, -1).entries())
        ensure(this.#taking, chain[at + 1] as Node, () => new Set()).add(inner);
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

  mentions(node: Node, name: string): boolean {
    return hasOffsetIn(this.#offsetsOf(name), node);
  }

  /** The places that name a function which sees this variable from within, directly or through others. */
  callsSeeing(variable: Variable): number[] {
    return ensure(this.#seeing, variable, () => {
      const { scope, name } = variable;
      const uses = this.#offsetsOf(name).filter((offset) => offset >= scope.start && offset < scope.end);
      return this.#withCallers(uses, scope).sort((a, b) => a - b);
    });
  }

  takersIn(owner: Node): Node[] {
    return [...(this.#taking.get(owner) ?? [])].sort(outermostFirst);
  }

  #offsetsOf(name: string): number[] {
    return ensure(this.#mentions, name, () => offsetsOf(name, this.#scopes.tree.root.source));
  }

  /** Innermost first. */
  #functionsAt(start: number): Node[] {
    const { tree, semantics } = this.#scopes;
    const found: Node[] = [];
    for (let node: Node | undefined = smallestAround(tree.root, { start, end: start + 1 }); node; node = node.parent) {
      if (isFunction(node, semantics)) found.push(node);
    }
    return found;
  }

  /** Adds each place that names a function with one of these offsets in it, and so on. */
  #withCallers(offsets: readonly number[], scope?: Node): number[] {
    const { semantics } = this.#scopes;
    const all = new Set(offsets);
    const seen = new Set<Node>();
    for (const offset of all) {
      for (const owner of this.#functionsAt(offset)) {
        if (seen.has(owner) || (scope?.parent && contains(owner, scope))) break;
        seen.add(owner);
        const holder = holderOf(owner, semantics);
        const container = holder && CONSTRUCTOR.test(holder.text) ? containerOf(owner, semantics) : undefined;
        const named = (container && holderOf(container, semantics)) ?? holder;
        const name = named && lastName(named, semantics);
        for (const use of name ? this.#offsetsOf(name) : [])
          if (!named || use < named.start || use >= named.end) all.add(use);
      }
    }
    return [...all];
  }
}
