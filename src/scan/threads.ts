import { Worker } from 'node:worker_threads';
import { ForgeError } from '../model/errors.ts';
import { packagePath, resolutionFlags } from '../support/package.ts';
import { type Room, THREAD_STACK_MB } from './hazards.ts';
import type { Progress } from './progress.ts';
import type { Job, Outcome } from './result.ts';
import type { ScanSetup } from './scan-file.ts';
import type { Reply, Request } from './worker.ts';

/** A worker that answers batches in the order in which it gets them. */
export class ScanThread {
  readonly #worker: Worker;
  readonly #waiting: { resolve(outcomes: Outcome[]): void; reject(error: unknown): void }[] = [];
  #searches: ScanSetup['searches'] | undefined;
  #failure: unknown;

  constructor(room: Room, progress?: Progress) {
    this.#worker = new Worker(packagePath('dist/worker.cjs'), {
      workerData: { room, cells: progress?.cells },
      // A tree lives as long as its file is scanned, and a small nursery would copy it over and over.
      resourceLimits: { stackSizeMb: THREAD_STACK_MB, maxYoungGenerationSizeMb: 96 },
      execArgv: resolutionFlags(),
      argv: process.argv.filter((each) => each === '--no-cache'),
    });
    this.#worker.on('message', (reply: Reply) => {
      if ('failure' in reply) this.#fail(new ForgeError(reply.failure, ''));
      else this.#waiting.shift()?.resolve(reply);
    });
    this.#worker.on('error', (error) => this.#fail(error));
    this.#worker.on('exit', () => this.#fail(new Error('a worker thread stopped')));
  }

  scan(jobs: Job[], setup: ScanSetup): Promise<Outcome[]> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      this.#waiting.push({ resolve, reject });
      const isKnown = setup.searches === this.#searches;
      this.#worker.postMessage({ jobs, setup: isKnown ? undefined : setup } satisfies Request);
      this.#searches = setup.searches;
    });
  }

  /** It does not keep the process alive until it is held again. */
  released(): this {
    this.#worker.unref();
    return this;
  }

  held(): this {
    this.#worker.ref();
    return this;
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }

  #fail(error: unknown): void {
    this.#failure ??= error;
    for (const { reject } of this.#waiting.splice(0)) reject(this.#failure);
  }
}
