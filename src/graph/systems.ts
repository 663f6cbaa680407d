import { GO_MODULES } from '../languages/go/system.ts';
import { JAVASCRIPT_MODULES } from '../languages/javascript/system.ts';
import type { ModuleSystem } from '../languages/module-system.ts';
import type { Family } from '../languages/modules.ts';
import { PYTHON_MODULES } from '../languages/python/system.ts';
import { RUST_MODULES } from '../languages/rust/system.ts';

export const SYSTEMS: Readonly<Record<Family, ModuleSystem>> = {
  javascript: JAVASCRIPT_MODULES,
  python: PYTHON_MODULES,
  go: GO_MODULES,
  rust: RUST_MODULES,
};
