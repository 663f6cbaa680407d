/** Adds up where a run's time goes, in milliseconds. */
export class Stopwatch {
  readonly phases = new Map<string, number>([['start-up', performance.now()]]);
  /** Summed over all threads. */
  readonly rules = new Map<string, number>();
  #mark = performance.now();

  /** Books the time since the last lap. */
  lap(phase: string): void {
    const now = performance.now();
    this.phases.set(phase, (this.phases.get(phase) ?? 0) + now - this.#mark);
    this.#mark = now;
  }

  addRule(id: string, milliseconds: number): void {
    this.rules.set(id, (this.rules.get(id) ?? 0) + milliseconds);
  }
}
