import type { ModuleSystem } from '../module-system.ts';
import { linkerOf } from './resolve/linker.ts';

export const RUST_MODULES: ModuleSystem = {
  separator: '::',
  // The modules of a crate may refer to each other, and Cargo refuses cycles between crates.
  forbidsCycles: false,
  isTest: (path) => /(?:^|\/)(?:tests\/|(?:\w+_)?tests?\.rs$)/.test(path),
  symbols: {
    kinds: {
      function_item: 'function',
      function_signature_item: 'function',
      struct_item: 'struct',
      union_item: 'union',
      enum_item: 'enum',
      trait_item: 'trait',
      impl_item: 'impl',
      type_item: 'type',
      mod_item: 'module',
      const_item: 'constant',
      static_item: 'variable',
      macro_definition: 'macro',
    },
    bodies: ['token_tree', 'macro_rule'],
    isPublic: (_, line) => /^\s*pub\b/.test(line),
  },
  open: linkerOf,
};
