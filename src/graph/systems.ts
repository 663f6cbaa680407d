import type { Family } from '../modules/families.ts';
import { GO_MODULES } from '../modules/go/system.ts';
import { JAVASCRIPT_MODULES } from '../modules/javascript/system.ts';
import type { ModuleSystem } from '../modules/module-system.ts';
import { PYTHON_MODULES } from '../modules/python/system.ts';
import { RUST_MODULES } from '../modules/rust/system.ts';

export const SYSTEMS: Readonly<Record<Family, ModuleSystem>> = {
  javascript: JAVASCRIPT_MODULES,
  python: PYTHON_MODULES,
  go: GO_MODULES,
  rust: RUST_MODULES,
};
