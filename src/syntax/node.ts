import { contains, type Span } from '../model/span.ts';
import { lastAtOrBefore } from '../support/collections.ts';

/** How a node learns its parts, which it does only when it is asked. */
export interface Parts {
  children(node: Node): Node[];
  /** One child, without making the others. `children` then has to give the same node. */
  childAt?(offset: number): Node | undefined;
  /** Where the children with this role start. Without it, the children carry their roles. */
  startsOf?(role: string): number[];
  /** Code that the grammar leaves as bare tokens, parsed: the arguments of a macro. */
  island?(node: Node): Node | undefined;
}

const COMMENTS = new Set([
  'comment',
  'line_comment',
  'block_comment',
  'doc_comment',
  'html_comment',
  'multiline_comment',
  'line_continuation',
]);
const NONE: readonly Node[] = [];

/**
 * A node of a file as its compiler reads it, whichever parser made it. Kinds and roles are those of the language's
 * tree-sitter grammar, and offsets are those of the file.
 */
export class Node implements Span {
  readonly source: string;
  readonly kind: string;
  readonly start: number;
  readonly end: number;
  /** False for keywords and punctuation. */
  readonly isNamed: boolean;
  role: string | undefined;
  parent: Node | undefined;
  #index = -1;
  readonly #parts: Parts | undefined;
  #children: readonly Node[] | undefined;
  #items: readonly Node[] | undefined;
  #fields: Map<string, readonly Node[]> | undefined;
  #island: Node | null | undefined;

  constructor(source: string, kind: string, start: number, end: number, isNamed: boolean, parts?: Parts) {
    this.source = source;
    this.kind = kind;
    this.start = start;
    this.end = end;
    this.isNamed = isNamed;
    this.#parts = parts;
  }

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  get children(): readonly Node[] {
    if (this.#children) return this.#children;
    const children = this.#parts?.children(this) ?? NONE;
    for (let index = 0; index < children.length; index++) {
      const child = children[index] as Node;
      child.parent = this;
      child.#index = index;
    }
    this.#children = children;
    return children;
  }

  /** Its place among its parent's children. */
  get index(): number {
    return this.#index < 0 && this.parent?.children ? this.#index : Math.max(0, this.#index);
  }

  /** The children that are code: no punctuation, keywords or comments. */
  get items(): readonly Node[] {
    if (this.#items) return this.#items;
    const { children } = this;
    let count = 0;
    for (let at = 0; at < children.length; at++) if (isCode(children[at] as Node)) count++;
    if (count === children.length) return children;
    // A list that grows by `push` takes room for seventeen.
    const items = new Array<Node>(count);
    for (let at = children.length - 1; count > 0; at--)
      if (isCode(children[at] as Node)) items[--count] = children[at] as Node;
    this.#items = items;
    return items;
  }

  get isComment(): boolean {
    return COMMENTS.has(this.kind);
  }

  get island(): Node | undefined {
    if (this.#island === undefined) {
      this.#island = this.#parts?.island?.(this) ?? null;
      if (this.#island) [this.#island.parent, this.#island.#index] = [this.parent, this.#index];
    }
    return this.#island ?? undefined;
  }

  get next(): Node | undefined {
    return this.parent?.children[this.index + 1];
  }

  get previous(): Node | undefined {
    return this.parent?.children[this.index - 1];
  }

  field(role: string): Node | undefined {
    const { children } = this;
    for (let at = 0; at < children.length; at++) if (children[at]?.role === role) return children[at];
    return this.#parts?.startsOf && this.fields(role)[0];
  }

  fields(role: string): readonly Node[] {
    const parts = this.#parts;
    const own = this.children.filter((child) => child.role === role);
    if (!parts?.startsOf || own.length > 0) return own;
    this.#fields ??= new Map();
    const found = this.#fields.get(role) ?? parts.startsOf(role).flatMap((start) => this.childAt(start) ?? []);
    this.#fields.set(role, found);
    return found;
  }

  /** Whether it has this role in its parent. */
  plays(role: string): boolean {
    if (this.role !== undefined || !this.parent) return this.role === role;
    return this.parent.#parts?.startsOf !== undefined && this.parent.fields(role).includes(this);
  }

  childAt(offset: number): Node | undefined {
    if (!this.#children && this.#parts?.childAt) {
      const alone = this.#parts.childAt(offset);
      if (alone) alone.parent = this;
      return alone;
    }
    const { children } = this;
    const child = children[lastAtOrBefore(children, offset, startOf)];
    return child && offset < child.end ? child : undefined;
  }
}

function isCode(node: Node): boolean {
  return node.isNamed && !node.isComment;
}

function startOf({ start }: Span): number {
  return start;
}

/** A node made of others, which must not be empty. */
export function joined(kind: string, children: Node[], role?: string): Node {
  const [first, last] = [children[0], children.at(-1)] as [Node, Node];
  return inRole(role, new Node(first.source, kind, first.start, last.end, true, new Given(children)));
}

class Given implements Parts {
  readonly #children: Node[];

  constructor(children: Node[]) {
    this.#children = children;
  }

  children(): Node[] {
    return this.#children;
  }
}

export function inRole(role: string | undefined, node: Node): Node {
  node.role = role;
  return node;
}

/** The smallest node that holds a span, be it a keyword or a mark. It looks into islands unless told not to. */
export function smallestAround(root: Node, span: Span, entersIslands = true): Node {
  for (let node = root; ; ) {
    const child = node.childAt(span.start);
    if (!child || !contains(child, span)) return node;
    node = (entersIslands && child.island) || child;
  }
}

/** The smallest named node that holds a span. */
export function locate(root: Node, span: Span, entersIslands = true): Node {
  const node = smallestAround(root, span, entersIslands);
  return node.isNamed ? node : (node.parent ?? node);
}

/** The node and all below it, in the order of the file. Nothing below a node for which `enters` is false. */
export function* descendants(top: Node, enters?: (node: Node) => boolean): Generator<Node> {
  const pending = [top];
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    if (enters && !enters(node)) continue;
    const { children } = node;
    for (let at = children.length - 1; at >= 0; at--) {
      const child = children[at] as Node;
      pending.push(child.island ?? child);
    }
  }
}

/** The nearest node around this one for which the test holds. */
export function enclosing(node: Node, test: (outer: Node) => boolean): Node | undefined {
  let outer = node.parent;
  while (outer && !test(outer)) outer = outer.parent;
  return outer;
}

/** Visits the node and all below it, in the order of the file, without islands. `visit` says whether to go below one. */
export function walk(top: Node, visit: (node: Node) => boolean): void {
  const pending = [top];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!visit(node)) continue;
    const { children } = node;
    for (let at = children.length - 1; at >= 0; at--) pending.push(children[at] as Node);
  }
}
