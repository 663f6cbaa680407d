import { type ChildProcess, fork } from 'node:child_process';
import { ForgeError } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';
import { packagePath, resolutionFlags } from '../support/package.ts';
import type { IsolatedReply } from './isolated.ts';
import type { Job, Obstacle, Outcome } from './result.ts';
import { dropSearches } from './scan-batch.ts';
import type { ScanSetup } from './scan-file.ts';
import type { Request } from './worker.ts';

/** Scans hazardous files in a child process, which is replaced whenever it dies or has to be killed. */
export class ScanProcess {
  readonly #signal: AbortSignal;
  #child: ChildProcess | undefined;
  #searches: ScanSetup['searches'] | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  /** One at a time, as such files take much memory. */
  scan(job: Job, setup: ScanSetup): Promise<Outcome> {
    const outcome = this.#turn.then(() => this.#scanPastStalls(job, setup));
    this.#turn = outcome;
    return outcome;
  }

  stop(): void {
    this.#child?.kill('SIGKILL');
    this.#child = undefined;
    this.#searches = undefined;
  }

  async #scanPastStalls(job: Job, setup: ScanSetup): Promise<Outcome> {
    const stalled: string[] = [];
    for (;;) {
      const reply = await this.#ask(job, setup);
      if ('failure' in reply) throw new ForgeError(reply.failure, '');
      if ('overdue' in reply) {
        this.stop();
        stalled.push(reply.overdue);
        dropSearches(setup, stalled);
        continue;
      }
      const [outcome = {}] = reply;
      if (outcome.obstacle === 'crashed' || outcome.obstacle === 'timed-out') this.stop();
      return { ...outcome, stalled: [...stalled, ...(outcome.stalled ?? [])] };
    }
  }

  #ask(job: Job, setup: ScanSetup): Promise<IsolatedReply> {
    this.#signal.throwIfAborted();
    this.#child ??= fork(packagePath('dist/isolated.cjs'), {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      execArgv: resolutionFlags(),
    });
    const child = this.#child;
    let timer: NodeJS.Timeout;
    return new Promise<IsolatedReply>((resolve) => {
      const giveUp = (obstacle: Obstacle) => (): void => resolve([{ obstacle }]);
      timer = setTimeout(giveUp('timed-out'), LIMITS.parseMilliseconds + Math.ceil(job.bytes.length / 200));
      for (const event of ['message', 'error', 'exit']) child.removeAllListeners(event);
      child.on('message', resolve).on('error', giveUp('crashed')).on('exit', giveUp('crashed'));
      child.send({ jobs: [job], setup: setup.searches === this.#searches ? undefined : setup } satisfies Request);
      this.#searches = setup.searches;
    }).finally(() => clearTimeout(timer));
  }
}
