import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { ForgeError } from '../model/errors.ts';
import { isCramped } from '../support/address-space.ts';
import { lazy } from '../support/collections.ts';
import { registerGrammars } from '../syntax/grammars.ts';
import { grammarOfPath, languageOfGrammar } from '../syntax/table.ts';
import { ScanProcess } from './process.ts';
import type { Job, Outcome } from './result.ts';
import { dropSearches, scanBatch } from './scan-batch.ts';
import type { ScanSetup } from './scan-file.ts';
import { ScanThread } from './threads.ts';

const MOST_THREADS = 8;

const early: ScanThread[] = [];

/** Starts the threads of a run that is sure to be large, so that they load while its rules compile. */
export function startThreadsEarly(): void {
  const count = isCramped() ? 1 : Math.min(availableParallelism(), 2);
  if (count > 1) while (early.length < count) early.push(new ScanThread('thread').released());
}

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
  readonly #process: ScanProcess;

  /** `setup` is called after the threads are started, so that rules compile while they load. */
  constructor(setup: () => ScanSetup, { worthwhile, jobs, suffixes, signal, onThreads }: PoolOptions) {
    this.#setup = lazy(setup);
    this.#signal = AbortSignal.any([this.#closing.signal, ...(signal ? [signal] : [])]);
    this.#process = new ScanProcess(this.#signal);
    const count = isCramped() ? 1 : (jobs ?? Math.min(availableParallelism(), MOST_THREADS, worthwhile));
    if (count > 1) onThreads?.();
    // Threads share one table of grammars, and must not race to fill it.
    if (count > 1 && [...suffixes].some(hasPackagedGrammar)) registerGrammars();
    this.#threads = Array.from(
      { length: count > 1 ? count : 0 },
      () => early.pop()?.held() ?? new ScanThread('thread'),
    );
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
  close(): void {
    this.#closing.abort();
    this.#process.stop();
    // A thread takes a while to free its trees, and the run goes on meanwhile.
    for (const thread of [...this.#threads, this.#spare]) thread?.stop();
  }

  async #scan(jobs: Job[], thread: ScanThread | undefined): Promise<Outcome[]> {
    this.#signal.throwIfAborted();
    if (!thread) return scanBatch(jobs, this.#setup(), 'main', this.#signal);
    try {
      return await thread.scan(jobs, this.#setup());
    } catch (error) {
      if (this.#signal.aborted || error instanceof ForgeError || process.env.FORGE_DEBUG) throw error;
      // The thread is gone, perhaps out of memory. Whichever file did that must not take the run along.
      return jobs.map(() => ({ needs: 'process' }));
    }
  }

  async #settle(job: Job, first: Outcome): Promise<Outcome> {
    this.#signal.throwIfAborted();
    let outcome = first;
    if (outcome.needs === 'thread' && !isCramped()) {
      this.#spare ??= new ScanThread('thread');
      [outcome = first] = await this.#scan([job], this.#spare);
    }
    if (outcome.stalled) dropSearches(this.#setup(), outcome.stalled);
    return outcome.needs ? this.#process.scan(job, this.#setup()) : outcome;
  }
}

function hasPackagedGrammar(suffix: string): boolean {
  const grammar = grammarOfPath(suffix);
  return grammar !== undefined && languageOfGrammar(grammar).package !== undefined;
}
