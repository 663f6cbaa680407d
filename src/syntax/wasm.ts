import { readFileSync } from 'node:fs';
import type { Language, Parser } from 'web-tree-sitter';
import { isCramped } from '../support/address-space.ts';
import { ensure, lazy } from '../support/collections.ts';
import { loadNative, packagePath, requireOwn } from '../support/package.ts';
import { interned } from '../support/text.ts';
import { type PackedTree, type Productions, pack, readProductions } from './packed.ts';

/** The names for the numbers in a packed tree. */
interface Symbols {
  kinds: readonly string[];
  isNamed: readonly boolean[];
  roles: readonly (string | undefined)[];
}

export interface Packed {
  nodes: PackedTree;
  symbols: Symbols;
}

interface Grammar {
  parser: Parser;
  productions: Productions;
  symbols: Symbols;
}

interface Memory {
  buffer: ArrayBuffer;
}

/** Node's types leave it out. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => object;
};

/** In pages of 64 KiB, as the library itself would set them. */
const MEMORY = { initial: 512, maximum: 32_768 };

const library = lazy((): typeof import('web-tree-sitter') =>
  requireOwn(packagePath('dist/grammars/web-tree-sitter.cjs')),
);
const grammars = new Map<string, Grammar>();
let memory: Memory | undefined;

function compiled(name: string): object {
  return loadNative(
    `${name}.wasm`,
    () => new WebAssembly.Module(readFileSync(packagePath(`dist/grammars/${name}.wasm`))),
  );
}

/** Lets `parsePacked` work on this thread, unless WebAssembly cannot have its memory. */
export const startWasm: () => Promise<void> = lazy(async () => {
  const wasmMemory = reserve();
  if (!wasmMemory) return;
  const runtime = compiled('web-tree-sitter');
  const instantiateWasm = (imports: object, done: (...made: object[]) => void): void =>
    done(new WebAssembly.Instance(runtime, imports), runtime);
  await library().Parser.init({ wasmMemory, instantiateWasm });
  memory = wasmMemory;
});

function reserve(): Memory | undefined {
  try {
    return isCramped() ? undefined : new WebAssembly.Memory(MEMORY);
  } catch {
    // ast-grep gives the same trees, more slowly.
    return undefined;
  }
}

/** Undefined where WebAssembly has not been started, or cannot be used any more. */
export function parsePacked(grammar: string, text: string): Packed | undefined {
  const own = memory;
  if (!own) return undefined;
  // A parse that is cut off, by a time limit or by a lack of memory, leaves a heap that nothing may use again.
  memory = undefined;
  const { parser, productions, symbols } = ensure(grammars, grammar, () => load(grammar, own));
  const tree = parser.parse(text);
  if (!tree) return undefined;
  const nodes = pack(own.buffer, addressOf(tree), productions);
  tree.delete();
  memory = own;
  return { nodes, symbols };
}

function load(name: string, own: Memory): Grammar {
  const language = library().Language.loadSync(compiled(name));
  const parser = new (library().Parser)().setLanguage(language);
  return { parser, productions: readProductions(own.buffer, addressOf(language)), symbols: symbolsOf(language) };
}

function symbolsOf(language: Language): Symbols {
  const ids = Array.from({ length: language.nodeTypeCount }, (_, id) => id);
  return {
    kinds: ids.map((id) => interned(language.nodeTypeForId(id) ?? '')),
    isNamed: ids.map((id) => language.nodeTypeIsNamed(id)),
    roles: language.fields.map((name) => (name ? interned(name) : undefined)),
  };
}

/** The library keeps the address of a C object under the key 0. */
function addressOf(handle: object): number {
  return (handle as [number])[0];
}
