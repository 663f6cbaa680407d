// Copies a tree out of web-tree-sitter's memory, which is several times quicker than asking its cursor.
// The layout is private to tree-sitter (see its subtree.h and parser.h). So the version is pinned, only this file knows
// the layout, and a test compares the copy with the cursor.

/** A tree's visible nodes in the order of the file, each as `STRIDE` numbers. */
export type PackedTree = Int32Array;

export const SYMBOL = 0;
export const FIELD = 1;
export const START = 2;
export const END = 3;
/** The index of the first node that is not below this one. */
export const AFTER = 4;
export const STRIDE = 5;

/** Stands for tree-sitter's own number for `ERROR`, in every grammar. */
export const ERROR_SYMBOL = 0xffff;

/** What a grammar's tables say of the children of each production. */
export interface Productions {
  /** The most children that a production has. Both lists have this many entries for each. */
  width: number;
  aliases: Uint16Array;
  fields: Uint16Array;
}

// Offsets in `TSLanguage`, in words.
const PRODUCTION_COUNT = 7;
const ALIAS_WIDTH = 9;
const FIELD_SLICES = 16;
const FIELD_ENTRIES = 17;
const ALIAS_SEQUENCES = 21;

export function readProductions(memory: ArrayBuffer, language: number): Productions {
  const words = new Uint32Array(memory, language);
  const data = new DataView(memory);
  const count = words[PRODUCTION_COUNT] as number;
  const width = (words[ALIAS_WIDTH] as number) & 0xffff;
  const aliases = new Uint16Array(memory, words[ALIAS_SEQUENCES], count * width).slice();
  const fields = new Uint16Array(count * width);
  for (let production = 0; production < count; production++) {
    const slice = (words[FIELD_SLICES] as number) + production * 4;
    const first = (words[FIELD_ENTRIES] as number) + data.getUint16(slice, true) * 4;
    for (let entry = first; entry < first + data.getUint16(slice + 2, true) * 4; entry += 4) {
      const place = production * width + data.getUint8(entry + 2);
      // An inherited field belongs to a node within the child, whose own production names it.
      if (data.getUint8(entry + 3) === 0) fields[place] ||= data.getUint16(entry, true);
    }
  }
  return { width, aliases, fields };
}

// Offsets in `SubtreeHeapData`, in words. A node's children lie just before it, in slots of two words.
const PADDING = 1;
const SIZE = 4;
const CHILD_COUNT = 9;
const HEAP_SYMBOL = 10;
const FLAGS = 11;
const DESCENDANT_COUNT = 14;
const PRODUCTION = 16;
const VISIBLE = 1;
const EXTRA = 4;

/** `tree` is the address of a `TSTree`, which starts with the slot of its root. */
export function pack(memory: ArrayBuffer, tree: number, productions: Productions): PackedTree {
  return new Copier(new Int32Array(memory), tree >>> 2, productions).copy();
}

/** It keeps a stack of its own, as a tree may be far deeper than JavaScript's. */
class Copier {
  readonly #words: Int32Array;
  readonly #productions: Productions;
  readonly #nodes: PackedTree;
  readonly #stack: number[] = [];
  #length = 0;
  /** Where the text read so far ends. */
  #bytes = 0;
  // The children under way: their slots, their place in the production, and the field of a hidden node around them.
  #slot: number;
  #lastSlot: number;
  #place = -1;
  #inherited = 0;

  constructor(words: Int32Array, slot: number, productions: Productions) {
    this.#words = words;
    this.#productions = productions;
    this.#slot = slot;
    this.#lastSlot = slot + 2;
    const root = words[slot] as number;
    const hasChildren = (root & 1) === 0 && words[(root >>> 2) + CHILD_COUNT] !== 0;
    this.#nodes = new Int32Array((1 + (hasChildren ? (words[(root >>> 2) + DESCENDANT_COUNT] as number) : 0)) * STRIDE);
  }

  copy(): PackedTree {
    while (this.#slot < this.#lastSlot || this.#stack.length > 0) {
      if (this.#slot === this.#lastSlot) this.#leave();
      else if (((this.#words[this.#slot] as number) & 1) === 1) this.#copyInline();
      else this.#copyRecord();
    }
    return this.#nodes;
  }

  /** A small leaf lies in its slot. */
  #copyInline(): void {
    const low = this.#words[this.#slot] as number;
    const high = this.#words[this.#slot + 1] as number;
    const start = this.#bytes + ((high >>> 16) & 0xff);
    this.#bytes = start + (high >>> 24);
    this.#add((low >>> 8) & 0xff, low >>> 1, start, this.#bytes);
  }

  #copyRecord(): void {
    const words = this.#words;
    const record = (words[this.#slot] as number) >>> 2;
    const start = this.#bytes + (words[record + PADDING] as number);
    const end = start + (words[record + SIZE] as number);
    const index = this.#length;
    const field = this.#add(
      (words[record + HEAP_SYMBOL] as number) & 0xffff,
      words[record + FLAGS] as number,
      start,
      end,
    );
    const childCount = words[record + CHILD_COUNT] as number;
    if (childCount === 0) {
      this.#bytes = end;
      return;
    }
    const isHidden = index === this.#length;
    const production = (words[record + PRODUCTION] as number) >>> 16;
    this.#stack.push(this.#slot, this.#lastSlot, this.#place, this.#inherited, isHidden ? -1 : index);
    this.#slot = record - childCount * 2;
    this.#lastSlot = record;
    this.#place = production === 0 ? -1 : production * this.#productions.width;
    this.#inherited = isHidden ? field : 0;
  }

  /** Passes a slot, and adds its node unless that is hidden. Returns its field. */
  #add(symbol: number, flags: number, start: number, end: number): number {
    const isExtra = (flags & EXTRA) !== 0;
    const place = isExtra || this.#place < 0 ? -1 : this.#place++;
    const alias = place < 0 ? 0 : (this.#productions.aliases[place] as number);
    const field = isExtra ? 0 : (place >= 0 && this.#productions.fields[place]) || this.#inherited;
    this.#slot += 2;
    if (alias === 0 && (flags & VISIBLE) === 0) return field;
    const nodes = this.#nodes;
    const index = this.#length;
    this.#length += STRIDE;
    nodes[index + SYMBOL] = alias || symbol;
    nodes[index + FIELD] = field;
    // The text is UTF-16.
    nodes[index + START] = start >>> 1;
    nodes[index + END] = end >>> 1;
    nodes[index + AFTER] = this.#length;
    return field;
  }

  #leave(): void {
    const stack = this.#stack;
    const parent = stack.pop() as number;
    if (parent >= 0) this.#nodes[parent + AFTER] = this.#length;
    this.#inherited = stack.pop() as number;
    this.#place = stack.pop() as number;
    this.#lastSlot = stack.pop() as number;
    this.#slot = stack.pop() as number;
  }
}
