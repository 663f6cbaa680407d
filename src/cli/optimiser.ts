import { requireOwn } from '../support/package.ts';

// The flag exists only in Node 20, and slows the loading of modules, so small runs go without.

const USUAL_BUDGET = 67_584;
const LARGE_BUDGET = 1_500_000;

const v8 = (): typeof import('node:v8') => requireOwn('node:v8');

/** Names V8's flags as they were before the first change. */
let usualTag: number | undefined;

/** With every core scanning, V8's optimising compiles take a quarter of the time and few pay off. */
export function optimiseLess(): void {
  if (!process.versions.v8.startsWith('11.')) return;
  usualTag ??= v8().cachedDataVersionTag();
  v8().setFlagsFromString(`--interrupt-budget=${LARGE_BUDGET}`);
}

/** What follows a scan runs on one thread, which leaves a core free for those compiles. */
export function optimiseAsUsual(): void {
  if (usualTag !== undefined) v8().setFlagsFromString(`--interrupt-budget=${USUAL_BUDGET}`);
}

export function hasUsualFlags(): boolean {
  return usualTag === undefined || usualTag === v8().cachedDataVersionTag();
}
