import { setImmediate } from 'node:timers/promises';
import type { Room } from './hazards.ts';
import type { Job, Outcome } from './result.ts';
import { type ScanSetup, scanFile } from './scan-file.ts';

export async function scanBatch(jobs: readonly Job[], setup: ScanSetup, room: Room): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const job of jobs) {
    let outcome: Outcome;
    try {
      outcome = scanFile(job, setup, room);
    } catch (error) {
      if (process.env.FORGE_DEBUG) throw error;
      outcome = { obstacle: 'crashed' };
    }
    outcomes.push(outcome);
    if (outcome.stalled) dropSearches(setup, outcome.stalled);
  }
  // Native trees are freed only when the event loop turns.
  await setImmediate();
  return outcomes;
}

/** A stalled rule is off for the run, so it must not cost its time limit again in every file. */
function dropSearches(setup: ScanSetup, keys: readonly string[]): void {
  setup.searches = setup.searches.map((search) =>
    keys.includes(search.key) ? { key: search.key, matchers: [], absent: false } : search,
  );
}
