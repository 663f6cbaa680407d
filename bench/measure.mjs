import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HOME } from './corpus.mjs';

// With it set, every start of Node reads a certificate bundle first.
const { NODE_EXTRA_CA_CERTS: _slow, ...inherited } = process.env;
export const CACHE = join(HOME, 'cache');
export const env = { ...inherited, FORGE_CACHE_DIR: CACHE };

/** The wall time of a whole process, in seconds, and what it printed. */
export function measure([command, ...args], cwd) {
  const started = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    timeout: 180_000,
  });
  const seconds = (performance.now() - started) / 1000;
  if (error || status > 1) throw new Error(`${command} failed: ${error?.message ?? stderr}`);
  return { seconds, stdout };
}

/** The peak resident memory of a command and the processes that it waits for, as GNU time reports it. */
export function peakMemory(command, cwd) {
  const file = join(HOME, 'peak');
  const result = measure(['/usr/bin/time', '--quiet', '--format=%M', `--output=${file}`, ...command], cwd);
  return { ...result, megabytes: Math.round(Number(readFileSync(file, 'utf8')) / 1024) };
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
