import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../model/span.ts';
import { interned } from '../support/text.ts';
import { kindOf, spanOf } from './ast-grep.ts';
import { Node, type Parts } from './node.ts';
import type { Origin } from './tree.ts';

/** ast-grep's tree as nodes. Each call into it costs microseconds, so a node is fetched when its parent is looked into. */
export function rootOfRaw(raw: SgNode, parsed: string, origin: Origin): Node {
  return new RawParts(raw, interned(kindOf(raw)), spanOf(raw), parsed, origin).node;
}

class RawParts implements Parts {
  readonly node: Node;
  readonly #raw: SgNode;
  /** In the text that was parsed. */
  readonly #span: Span;
  readonly #parsed: string;
  readonly #origin: Origin;

  constructor(raw: SgNode, kind: string, span: Span, parsed: string, origin: Origin) {
    this.#raw = raw;
    this.#span = span;
    this.#parsed = parsed;
    this.#origin = origin;
    const isNamed = kind.includes('_', 1)
      ? kind[0] !== '_' && !kind.endsWith('!')
      : kind === 'identifier' || (/^\w/.test(kind) && raw.isNamed());
    this.node = new Node(origin.source, kind, span.start + origin.shift, span.end + origin.shift, isNamed, this);
  }

  children(): Node[] {
    const raws = this.node.isNamed ? this.#raw.children() : [];
    const kinds = raws.map((raw) => interned(kindOf(raw)));
    const spans = laidEndToEnd(raws, kinds, this.#span, this.#parsed) ?? raws.map(spanOf);
    const nodes = raws.map(
      (raw, at) => new RawParts(raw, kinds[at] as string, spans[at] as Span, this.#parsed, this.#origin).node,
    );
    return this.#origin.repair(nodes, this.node);
  }

  startsOf(role: string): number[] {
    return this.#raw.fieldChildren(role).map((child) => spanOf(child).start + this.#origin.shift);
  }

  island(node: Node): Node | undefined {
    return this.#origin.island(node);
  }
}

/** Above this length, copying a node's text costs more than asking for its range. */
const LONGEST_COPIED = 4000;

/**
 * The spans of children, from their texts: ast-grep gives a text three times as quickly as a range, and a mark is its
 * own text. Undefined unless they make up their parent with only white space between them.
 */
function laidEndToEnd(
  raws: readonly SgNode[],
  kinds: readonly string[],
  parent: Span,
  parsed: string,
): Span[] | undefined {
  if (parent.end - parent.start > LONGEST_COPIED * raws.length) return undefined;
  const spans: Span[] = [];
  let at = parent.start;
  for (let index = 0; index < raws.length; index++) {
    const kind = kinds[index] as string;
    const text = /^[^\w\s]+$/.test(kind) ? kind : (raws[index] as SgNode).text();
    while (parsed.charCodeAt(at) <= 32) at++;
    if (text === '' || !parsed.startsWith(text, at)) return undefined;
    spans.push({ start: at, end: at + text.length });
    at += text.length;
  }
  return at === parent.end ? spans : undefined;
}
