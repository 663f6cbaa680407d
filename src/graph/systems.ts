import { JAVASCRIPT_MODULES } from '../languages/javascript/system.ts';
import type { ModuleSystem } from '../languages/module-system.ts';
import type { Family } from '../languages/modules.ts';

export const SYSTEMS: Readonly<Record<Family, ModuleSystem>> = {
  javascript: JAVASCRIPT_MODULES,
};
