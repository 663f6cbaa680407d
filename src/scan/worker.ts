import { parentPort, workerData } from 'node:worker_threads';
import type { Failure } from '../model/errors.ts';
import { ForgeError } from '../model/errors.ts';
import type { Room } from './hazards.ts';
import { Progress } from './progress.ts';
import type { Job, Outcome } from './result.ts';
import { scanBatch } from './scan-batch.ts';
import type { ScanSetup } from './scan-file.ts';

/** The setup comes with the first batch, and again whenever it changes. */
export interface Request {
  setup?: ScanSetup;
  jobs: Job[];
}

export type Reply = Outcome[] | Failure;

const { room, cells }: { room: Room; cells?: Int32Array } = workerData;
const progress = cells && new Progress(cells);
let current: ScanSetup;
let queue = Promise.resolve();

function adopt(setup: ScanSetup): ScanSetup {
  if (!progress) return setup;
  const keys = setup.searches.map(({ key }) => key);
  return { ...setup, onSearch: (key) => progress.running(keys.indexOf(key ?? '')) };
}

/** By then, most of the code that a scan needs has been compiled. */
const WARM_AFTER_BATCHES = 8;

/** `onWarm` is called once, if the thread gets enough work. */
export function serve(onWarm: () => void): void {
  let batches = 0;
  parentPort?.on('message', ({ setup, jobs }: Request) => {
    queue = queue.then(async () => {
      if (setup) current = adopt(setup);
      const reply: Reply = await scanBatch(jobs, current, room).catch((error: unknown) => {
        if (error instanceof ForgeError) return { failure: error.message };
        throw error;
      });
      if (++batches === WARM_AFTER_BATCHES) onWarm();
      parentPort?.postMessage(reply);
    });
  });
}
