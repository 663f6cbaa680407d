import { ForgeError } from '../model/errors.ts';
import { breathe, Impatient, withPatience } from '../support/time-limit.ts';
import { isReadByWasm } from '../syntax/table.ts';
import { startWasm } from '../syntax/wasm.ts';
import type { Room } from './hazards.ts';
import type { Job, Outcome } from './result.ts';
import { planIn, type ScanSetup, scanFile } from './scan-file.ts';
import type { Screened } from './screen.ts';
import { screen } from './screen.ts';

/** While the main thread scans, it cannot hear Ctrl-C. A file that takes longer than this moves to a thread. */
const PATIENCE_MS = 400;
const BREATH_EVERY_MS = 100;

export async function scanBatch(
  jobs: readonly Job[],
  setup: ScanSetup,
  room: Room,
  signal?: AbortSignal,
): Promise<Outcome[]> {
  if (jobs.some(({ suffix }) => isReadByWasm(suffix))) await startWasm();
  const outcomes: Outcome[] = [];
  let breathed = performance.now();
  const screened = screen(jobs, (job) => planIn(setup, job.plan ?? '').searches);
  for (const [index, job] of jobs.entries()) {
    const outcome = attempt(job, screened[index] as Screened, setup, room);
    outcomes.push(outcome);
    if (outcome.stalled) dropSearches(setup, outcome.stalled);
    if (job !== jobs.at(-1) && performance.now() - breathed < BREATH_EVERY_MS) continue;
    await breathe(signal);
    breathed = performance.now();
  }
  return outcomes;
}

function attempt(job: Job, screened: Screened, setup: ScanSetup, room: Room): Outcome {
  try {
    return withPatience(room === 'main' ? PATIENCE_MS : Infinity, () => scanFile(job, screened, setup, room));
  } catch (error) {
    // A thread has a far larger stack.
    if (error instanceof Impatient || (error instanceof RangeError && room === 'main')) return { needs: 'thread' };
    if (error instanceof ForgeError || process.env.FORGE_DEBUG) throw error;
    return { obstacle: 'crashed' };
  }
}

/** A stalled rule is off for the run, so it must not cost its time limit again in every file. */
export function dropSearches(setup: ScanSetup, keys: readonly string[]): void {
  setup.searches = setup.searches.map((search) =>
    keys.includes(search.key) ? { key: search.key, matchers: [], absent: false } : search,
  );
}
