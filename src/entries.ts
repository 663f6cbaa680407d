// The ways into the bundle. Each loads only the modules that it needs.

export * from './index.ts';

/** Resolves to whether the run was one from which start-up can learn: see `load.ts`. */
export async function cli(): Promise<boolean> {
  return (await import('./cli/main.ts')).main();
}

export async function worker(onWarm: () => void): Promise<void> {
  (await import('./scan/worker.ts')).serve(onWarm);
}

export function isolated(): Promise<unknown> {
  return import('./scan/isolated.ts');
}
