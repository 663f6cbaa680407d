import type { RunOptions } from '../model/options.ts';
import type { Project } from '../pipeline/project.ts';
import { optimiseAsUsual, optimiseLess } from './optimiser.ts';

/** Flags that every command on a project takes. */
export interface ProjectFlags {
  repo?: string;
  cache?: boolean;
  jobs?: number;
  quiet?: boolean;
}

export const interruption = new AbortController();

export const session = { hasOpenedProject: false };

const GRACE_MS = 600;
const PROGRESS_AFTER_MS = 1000;
const PROGRESS_EVERY_MS = 100;

/** Runs a command on the project, with a progress line and a clean end on Ctrl-C. */
export async function inProject<V>(
  flags: ProjectFlags,
  options: RunOptions,
  work: (project: Project) => Promise<V> | V,
): Promise<V> {
  // A handler cannot run in the middle of writing fixes, so none of these can tear a file.
  listenForInterruption(options.fix ? ['SIGINT', 'SIGTERM', 'SIGHUP'] : ['SIGINT']);
  session.hasOpenedProject = true;
  const progress = progressLine(!flags.quiet && process.stderr.isTTY && process.env.TERM !== 'dumb');
  const { repo, cache, jobs } = flags;
  const { withProject } = await import('../pipeline/project.ts');
  try {
    const result = await withProject(
      {
        cwd: '.',
        repo,
        cache,
        jobs,
        signal: interruption.signal,
        onProgress: progress.show,
        onLargeRun: optimiseLess,
        onScanned: optimiseAsUsual,
        ...options,
      },
      work,
    );
    interruption.signal.throwIfAborted();
    return result;
  } finally {
    progress.clear();
  }
}

export function listenForInterruption(signals: readonly NodeJS.Signals[]): void {
  for (const name of signals) process.on(name, interrupt);
}

function interrupt(signal: NodeJS.Signals): void {
  interruption.abort();
  // Node waits for a thread that is deep in a native parser, but the signal's own action does not.
  setTimeout(() => {
    process.off(signal, interrupt);
    process.kill(process.pid, signal);
  }, GRACE_MS).unref();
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
