import { parentPort, workerData } from 'node:worker_threads';
import type { Room } from './hazards.ts';
import type { Job } from './result.ts';
import { scanBatch } from './scan-batch.ts';
import type { ScanSetup } from './scan-file.ts';

/** The setup comes with the first batch, and again whenever it changes. */
export interface Request {
  setup?: ScanSetup;
  jobs: Job[];
}

let current: ScanSetup;
let queue = Promise.resolve();

parentPort?.on('message', ({ setup, jobs }: Request) => {
  queue = queue.then(async () => {
    current = setup ?? current;
    parentPort?.postMessage(await scanBatch(jobs, current, workerData as Room));
  });
});
