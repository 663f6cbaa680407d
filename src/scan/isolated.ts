// The entry of a process that scans one file at a time, so that a crash, or a search that never ends, costs no more.
import { ForgeError } from '../model/errors.ts';
import { timeLimitFor } from '../support/time-limit.ts';
import { Progress } from './progress.ts';
import type { Job } from './result.ts';
import type { ScanSetup } from './scan-file.ts';
import { ScanThread } from './threads.ts';
import type { Reply, Request } from './worker.ts';

/** `overdue` is the key of a search that is past its time limit. Only killing the process can stop it. */
export type IsolatedReply = Reply | { overdue: string };

const LOOK_EVERY_MS = 100;
/** A search that counts its own steps gets the time to stop by itself, which costs only that file. */
const GRACE_MS = 1000;

const progress = new Progress();
const thread = new ScanThread('process', progress);
const send = (reply: IsolatedReply): unknown => process.send?.(reply);
let current: ScanSetup;

function watch({ bytes }: Job): NodeJS.Timeout {
  let since = { turn: -1, time: 0 };
  return setInterval(() => {
    const { search, turn } = progress.read();
    if (turn !== since.turn) since = { turn, time: performance.now() };
    const key = current.searches[search]?.key;
    if (key && performance.now() - since.time > timeLimitFor(bytes.length) + GRACE_MS) send({ overdue: key });
  }, LOOK_EVERY_MS);
}

process.on('message', async ({ jobs, setup }: Request) => {
  current = setup ?? current;
  const watching = watch(jobs[0] as Job);
  const reply = await thread
    .scan(jobs, current)
    .catch(
      (error: unknown): Reply => (error instanceof ForgeError ? { failure: error.message } : [{ obstacle: 'crashed' }]),
    );
  clearInterval(watching);
  send(reply);
});
process.once('disconnect', () => process.kill(process.pid, 'SIGKILL'));
