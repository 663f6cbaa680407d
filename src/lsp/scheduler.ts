/** A pause in typing. */
const DELAY_MS = 150;

/** Runs a job after changes have paused, one run at a time. */
export class Scheduler {
  readonly #job: () => Promise<void>;
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<void> = Promise.resolve();
  #isDue = false;

  /** The job must not reject. */
  constructor(job: () => Promise<void>) {
    this.#job = job;
  }

  request(delay: number = DELAY_MS): void {
    this.#isDue = true;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.settle(), delay);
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
