import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { registerGrammars } from '../languages/ast-grep.ts';
import { grammarOfPath, languageOfGrammar } from '../languages/table.ts';
import { LIMITS } from '../model/limits.ts';
import { lazy } from '../support/collections.ts';
import { packagePath } from '../support/package.ts';
import type { Job, Outcome } from './result.ts';
import { scanBatch } from './scan-batch.ts';
import type { ScanSetup } from './scan-file.ts';
import { ScanThread } from './threads.ts';

const MOST_THREADS = 8;

interface PoolOptions {
  /** How many threads the work would keep busy. */
  worthwhile: number;
  /** The user's choice, which overrides that. */
  jobs?: number;
  suffixes: ReadonlySet<string>;
  signal?: AbortSignal;
  onThreads?(): void;
}

/** Scans batches here or on threads, and moves a hazardous file to a safer room. */
export class Pool {
  readonly #setup: () => ScanSetup;
  readonly #closing = new AbortController();
  readonly #signal: AbortSignal;
  readonly #threads: ScanThread[];
  #spare: ScanThread | undefined;
  #isolation: Promise<unknown> = Promise.resolve();

  /** `setup` is called after the threads are started, so that rules compile while they load. */
  constructor(setup: () => ScanSetup, { worthwhile, jobs, suffixes, signal, onThreads }: PoolOptions) {
    this.#setup = lazy(setup);
    this.#signal = AbortSignal.any([this.#closing.signal, ...(signal ? [signal] : [])]);
    const count = jobs ?? Math.min(availableParallelism(), MOST_THREADS, worthwhile);
    if (count > 1) onThreads?.();
    // Threads share one table of grammars, and must not race to fill it.
    if (count > 1 && [...suffixes].some(hasPackagedGrammar)) registerGrammars();
    this.#threads = Array.from({ length: count > 1 ? count : 0 }, () => new ScanThread('thread'));
  }

  /** Takes batches from `next` until it has no more. Two are under way per thread, so that none waits. */
  async drain<T extends { job: Job }>(next: () => T[], done: (task: T, outcome: Outcome) => void): Promise<void> {
    const lanes = this.#threads.length > 0 ? [...this.#threads, ...this.#threads] : [undefined];
    const run = async (thread: ScanThread | undefined): Promise<void> => {
      for (let batch = next(); batch.length > 0; batch = next()) {
        const outcomes = await this.#scan(
          batch.map(({ job }) => job),
          thread,
        );
        for (const [index, task] of batch.entries())
          done(task, await this.#settle(task.job, outcomes[index] as Outcome));
      }
    };
    const stopped = once(this.#signal, 'abort').then(() => this.#signal.throwIfAborted());
    await Promise.race([Promise.all(lanes.map(run)), stopped]);
  }

  /** Ends all work. No lane starts a thread or a process after it. */
  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all([...this.#threads, this.#spare].map((thread) => thread?.stop()));
  }

  async #scan(jobs: Job[], thread: ScanThread | undefined): Promise<Outcome[]> {
    this.#signal.throwIfAborted();
    if (!thread) return scanBatch(jobs, this.#setup(), 'main');
    try {
      return await thread.scan(jobs, this.#setup());
    } catch (error) {
      if (this.#signal.aborted || process.env.FORGE_DEBUG) throw error;
      // The thread is gone, perhaps out of memory. The work goes on here.
      return scanBatch(jobs, this.#setup(), 'main');
    }
  }

  async #settle(job: Job, first: Outcome): Promise<Outcome> {
    this.#signal.throwIfAborted();
    let outcome = first;
    if (outcome.needs === 'thread') {
      this.#spare ??= new ScanThread('thread');
      [outcome = first] = await this.#scan([job], this.#spare);
    }
    if (!outcome.needs) return outcome;
    // One at a time, as such files take much memory.
    const isolated = this.#isolation.then(() => scanInProcess(job, this.#setup(), this.#signal));
    this.#isolation = isolated;
    return isolated;
  }
}

function hasPackagedGrammar(suffix: string): boolean {
  const grammar = grammarOfPath(suffix);
  return grammar !== undefined && languageOfGrammar(grammar).package !== undefined;
}

function scanInProcess(job: Job, setup: ScanSetup, signal: AbortSignal): Promise<Outcome> {
  signal.throwIfAborted();
  const timeout = LIMITS.parseMilliseconds + Math.ceil(job.bytes.length / 200);
  const child = fork(packagePath('dist/isolated.cjs'), {
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    execArgv: [],
    killSignal: 'SIGKILL',
    timeout,
    signal,
  });
  return new Promise<Outcome>((resolve) => {
    child.once('message', (outcome: Outcome) => resolve(outcome));
    child.on('error', () => resolve({ obstacle: 'crashed' }));
    child.once('exit', () => resolve({ obstacle: child.killed ? 'timed-out' : 'crashed' }));
    child.send({ job, setup });
  }).finally(() => child.kill('SIGKILL'));
}
