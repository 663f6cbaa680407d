import { once } from 'node:events';
import { messageOf } from '../model/errors.ts';
import type { RunOptions } from '../model/options.ts';
import type { Health } from '../operations/health.ts';
import { checkHealth } from '../operations/health.ts';
import type { Project } from '../pipeline/project.ts';
import { Resident } from '../pipeline/resident.ts';
import { inertLines } from '../report/inert.ts';
import { Scheduler } from '../support/scheduler.ts';
import { isSourcePath } from '../syntax/table.ts';
import type { ProjectFlags } from './session.ts';
import { interruption, listenForInterruption } from './session.ts';
import { log, warn } from './terminal.ts';

/** Saving a file takes several steps. */
const PAUSE_MS = 5;
const POLL_MS = 2000;
const CLEAR_SCREEN = '\x1b[2J\x1b[3J\x1b[H';

/** Checks the project after each change, until Ctrl-C. */
export async function watchProject(
  { repo, cache, jobs }: ProjectFlags,
  options: RunOptions,
  present: (project: Project, health: Health) => Promise<void>,
): Promise<void> {
  const { signal } = interruption;
  const changed = new Set<string>();
  let last: string | undefined;
  const check = async (): Promise<void> => {
    const isEdit = [...changed].some(isSourcePath);
    changed.clear();
    // The report may be going to a file in the project, so only news or an edit of code is worth another.
    const begin = (outcome: string): boolean => {
      const isDue = isEdit || outcome !== last;
      if (isDue) log(process.stdout.isTTY && process.stderr.isTTY ? CLEAR_SCREEN : last === undefined ? '' : '\n');
      last = outcome;
      return isDue;
    };
    try {
      const project = resident.current();
      const health = await checkHealth(project);
      if (!begin(JSON.stringify(health.report))) return;
      await present(project, health);
    } catch (error) {
      // Half-written settings are no reason to stop.
      if (signal.aborted || !begin(messageOf(error))) return;
      warn(inertLines(messageOf(error)));
    }
    const how = resident.blindness
      ? `Checking every ${POLL_MS / 1000} s, as ${resident.blindness}`
      : 'Watching for changes';
    log(`${how}. Ctrl-C ends it.\n`);
  };
  const scheduler = new Scheduler(check, PAUSE_MS);
  const resident = new Resident({ cwd: '.', repo, cache, jobs, signal, ...options }, (file) => {
    changed.add(file);
    scheduler.request();
  });
  listenForInterruption(['SIGINT']);
  const ended = once(signal, 'abort');
  const timer = setInterval(() => resident.blindness && scheduler.request(), POLL_MS);
  scheduler.request();
  await scheduler.settle();
  resident.save();
  await ended;
  clearInterval(timer);
  resident.close();
}
