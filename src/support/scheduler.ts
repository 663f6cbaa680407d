/** Runs a job after changes have paused, one run at a time. */
export class Scheduler {
  readonly #job: () => Promise<void>;
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<void> = Promise.resolve();
  #isDue = false;
  readonly #pause: number;

  /** The job must not reject. The pause is in milliseconds. */
  constructor(job: () => Promise<void>, pause: number) {
    this.#job = job;
    this.#pause = pause;
  }

  request(): void {
    this.#isDue = true;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.settle(), this.#pause);
  }

  /** Resolves when every change so far has been seen by a run. */
  settle(): Promise<void> {
    this.#running = this.#running.then(() => this.#runIfDue());
    return this.#running;
  }

  async #runIfDue(): Promise<void> {
    if (!this.#isDue) return;
    this.#isDue = false;
    await this.#job();
  }
}
