import { setImmediate } from 'node:timers/promises';
import { createContext, Script } from 'node:vm';
import { LIMITS } from '../model/limits.ts';
import { lazy } from './collections.ts';

/** A rule ran past its limit on one file. */
export class Stalled extends Error {}

/** The work is within its limit, but has kept the main thread from hearing Ctrl-C for long enough. */
export class Impatient extends Error {}

/** The time at which the work under way has to leave this thread. */
let patienceEnds = Infinity;

/** How long one rule may take on a text of this size. */
export function timeLimitFor(size: number): number {
  return LIMITS.ruleMilliseconds + Math.ceil(size / 1000);
}

/** Runs work that throws `Impatient` at its next checkpoint after this time. */
export function withPatience<V>(milliseconds: number, work: () => V): V {
  patienceEnds = performance.now() + milliseconds;
  try {
    return work();
  } finally {
    patienceEnds = Infinity;
  }
}

export function checkpoint(): void {
  if (performance.now() > patienceEnds) throw new Impatient();
}

let ticks = 0;
/** The time at which the rule under way has had its share. */
let deadline = Infinity;

/** Runs work that calls `tick` as it goes, on about `size` characters. */
export function withDeadline<V>(size: number, work: () => V): V {
  deadline = performance.now() + timeLimitFor(size);
  try {
    return work();
  } catch (error) {
    throw error instanceof RangeError ? new Stalled() : error;
  } finally {
    deadline = Infinity;
  }
}

/** Counts one small step. */
export function tick(): void {
  if ((++ticks & 0xfff) !== 0) return;
  checkpoint();
  if (performance.now() > deadline) throw new Stalled();
}

const runner = lazy(() => ({ script: new Script('work()'), context: createContext({}) }));

/** Runs work that has no checkpoints, such as a plugin's regular expressions, on about `size` characters. */
export function withinTimeLimit<V>(size: number, work: () => V): V {
  const { script, context } = runner();
  const [limit, patience] = [timeLimitFor(size), Math.max(1, Math.ceil(patienceEnds - performance.now()))];
  context.work = work;
  try {
    return script.runInContext(context, { timeout: Math.min(limit, patience) });
  } catch (error) {
    const isTimeout = (error as { code?: string }).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    if (isTimeout && patience < limit) throw new Impatient();
    // Backtracking can also exhaust the stack.
    throw isTimeout || error instanceof RangeError ? new Stalled() : error;
  } finally {
    context.work = undefined;
  }
}

/** Runs work that may be cut off at any point without harm. */
export function forAtMost(milliseconds: number, work: () => void): void {
  const { script, context } = runner();
  context.work = work;
  try {
    script.runInContext(context, { timeout: milliseconds });
  } catch {
    // Whoever needs what is left undone does it under its own limit, and reports that.
  } finally {
    context.work = undefined;
  }
}

/** Lets signals through between two long steps, and frees native trees, which also waits for the event loop. */
export async function breathe(signal: AbortSignal | undefined): Promise<void> {
  await setImmediate();
  signal?.throwIfAborted();
}

/** Undefined if the work ran past its limit. */
export function unlessStalled<V>(work: () => V): V | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Stalled) return undefined;
    throw error;
  }
}
