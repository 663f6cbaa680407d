import type { Node, Parts } from '../node.ts';
import type { Estree } from './oxc-kinds.ts';

interface Converter {
  childrenOf(node: Node, from: Estree, parts: Node[] | undefined): Node[];
}

/** An object in place of closures, as there is one for each node. */
export class Unread implements Parts {
  readonly #converter: Converter;
  readonly #from: Estree;
  readonly #parts: (() => Node[]) | undefined;

  constructor(converter: Converter, from: Estree, parts: (() => Node[]) | undefined) {
    this.#converter = converter;
    this.#from = from;
    this.#parts = parts;
  }

  children(node: Node): Node[] {
    return this.#converter.childrenOf(node, this.#from, this.#parts?.());
  }
}
