import type { Span } from '../model/span.ts';
import { isError } from './ast-grep.ts';
import { Node, type Parts } from './node.ts';
import { AFTER, END, ERROR_SYMBOL, FIELD, START, STRIDE, SYMBOL } from './packed.ts';
import type { Origin } from './tree.ts';
import type { Packed } from './wasm.ts';

/** A packed tree as nodes, each of which is made when its parent is looked into. */
export function rootOfPacked(packed: Packed, origin: Origin): Node {
  return nodeAt(0, packed, origin);
}

/** In the text that was parsed. */
export function errorsOfPacked({ nodes, symbols }: Packed, grammar: string): Span[] {
  const errors: Span[] = [];
  for (let at = 0; at < nodes.length; at += STRIDE) {
    const symbol = nodes[at + SYMBOL] as number;
    if (symbol !== ERROR_SYMBOL && nodes[at + START] !== nodes[at + END]) continue;
    if (isError(symbols.kinds[symbol] ?? 'ERROR', symbols.isNamed[symbol] ?? true, grammar))
      errors.push({ start: nodes[at + START] as number, end: nodes[at + END] as number });
  }
  return errors;
}

function nodeAt(at: number, packed: Packed, origin: Origin): Node {
  const { nodes, symbols } = packed;
  const symbol = nodes[at + SYMBOL] as number;
  const isNamed = symbol === ERROR_SYMBOL || (symbols.isNamed[symbol] as boolean);
  const node = new Node(
    origin.source,
    symbol === ERROR_SYMBOL ? 'ERROR' : (symbols.kinds[symbol] as string),
    (nodes[at + START] as number) + origin.shift,
    (nodes[at + END] as number) + origin.shift,
    isNamed,
    isNamed && nodes[at + AFTER] !== at + STRIDE ? new PackedParts(at, packed, origin) : undefined,
  );
  node.role = symbols.roles[nodes[at + FIELD] as number];
  return node;
}

class PackedParts implements Parts {
  readonly #at: number;
  readonly #packed: Packed;
  readonly #origin: Origin;

  constructor(at: number, packed: Packed, origin: Origin) {
    this.#at = at;
    this.#packed = packed;
    this.#origin = origin;
  }

  children(parent: Node): Node[] {
    const { nodes } = this.#packed;
    const first = this.#at + STRIDE;
    const after = nodes[this.#at + AFTER] as number;
    let count = 0;
    for (let at = first; at < after; at = nodes[at + AFTER] as number) count++;
    const children = new Array<Node>(count);
    for (let at = first, index = 0; at < after; at = nodes[at + AFTER] as number)
      children[index++] = nodeAt(at, this.#packed, this.#origin);
    return this.#origin.repair(children, parent);
  }

  island(node: Node): Node | undefined {
    return this.#origin.island(node);
  }
}
