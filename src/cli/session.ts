import { setFlagsFromString } from 'node:v8';
import type { RunOptions } from '../model/options.ts';
import { type Project, withProject } from '../pipeline/project.ts';

/** Flags that every command on a project takes. */
export interface ProjectFlags {
  repo?: string;
  cache?: boolean;
  jobs?: number;
  quiet?: boolean;
}

export const interruption = new AbortController();

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const PROGRESS_AFTER_MS = 1000;
const PROGRESS_EVERY_MS = 100;

/** Runs a command on the project, with a progress line and a clean end on Ctrl-C. A second Ctrl-C kills at once. */
export async function inProject<V>(
  flags: ProjectFlags,
  options: RunOptions,
  work: (project: Project) => Promise<V> | V,
): Promise<V> {
  // A run is too short for most of V8's optimising compiles to pay off. Later versions have no such flag.
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=1500000');
  for (const name of SIGNALS) process.once(name, () => interruption.abort());
  const progress = progressLine(!flags.quiet && process.stderr.isTTY && process.env.TERM !== 'dumb');
  const { repo, cache, jobs } = flags;
  try {
    const result = await withProject(
      { repo, cache, jobs, signal: interruption.signal, onProgress: progress.show, ...options },
      work,
    );
    interruption.signal.throwIfAborted();
    return result;
  } finally {
    progress.clear();
  }
}

function progressLine(isWanted: boolean): { show(done: number, total: number): void; clear(): void } {
  let next = PROGRESS_AFTER_MS;
  let isShown = false;
  const clear = (): void => {
    if (isShown) process.stderr.write('\r\x1b[K');
    isShown = false;
  };
  const show = (done: number, total: number): void => {
    if (done === total) clear();
    if (!isWanted || done === total || performance.now() < next) return;
    next = performance.now() + PROGRESS_EVERY_MS;
    isShown = true;
    process.stderr.write(`\r\x1b[KScanning ${done} of ${total} files`);
  };
  return { show, clear };
}
