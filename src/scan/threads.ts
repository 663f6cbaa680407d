import { Worker } from 'node:worker_threads';
import { packagePath } from '../support/package.ts';
import { type Room, THREAD_STACK_MB } from './hazards.ts';
import type { Job, Outcome } from './result.ts';
import type { ScanSetup } from './scan-file.ts';
import type { Request } from './worker.ts';

/** A worker that answers batches in the order in which it gets them. */
export class ScanThread {
  readonly #worker: Worker;
  readonly #waiting: { resolve(outcomes: Outcome[]): void; reject(error: unknown): void }[] = [];
  #setup: ScanSetup | undefined;
  #failure: unknown;

  constructor(room: Room) {
    const resourceLimits = { stackSizeMb: THREAD_STACK_MB };
    this.#worker = new Worker(packagePath('dist/worker.cjs'), { workerData: room, resourceLimits, execArgv: [] });
    this.#worker.on('message', (outcomes: Outcome[]) => this.#waiting.shift()?.resolve(outcomes));
    this.#worker.on('error', (error) => this.#fail(error));
    this.#worker.on('exit', () => this.#fail(new Error('a worker thread stopped')));
  }

  scan(jobs: Job[], setup: ScanSetup): Promise<Outcome[]> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      this.#waiting.push({ resolve, reject });
      this.#worker.postMessage({ jobs, setup: setup === this.#setup ? undefined : setup } satisfies Request);
      this.#setup = setup;
    });
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }

  #fail(error: unknown): void {
    this.#failure ??= error;
    for (const { reject } of this.#waiting.splice(0)) reject(this.#failure);
  }
}
