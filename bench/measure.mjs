import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HOME } from './corpus.mjs';

// With it set, every start of Node reads a certificate bundle first.
const { NODE_EXTRA_CA_CERTS: _slow, ...inherited } = process.env;
export const CACHE = join(HOME, 'cache');
const env = { ...inherited, FORGE_CACHE_DIR: CACHE };

/** The wall time of a whole process, in seconds, and what it printed. */
export function measure([command, ...args], cwd) {
  const started = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - started) / 1000;
  if (error || status > 1) throw new Error(`${command} failed: ${error?.message ?? stderr}`);
  return { seconds, stdout };
}

/** The peak resident memory of a Node process, in MB. It takes a run of its own, so that timed runs carry no hook. */
export function peakMemory([node, ...args], cwd) {
  const file = join(HOME, 'peak');
  const hook = `import fs from 'node:fs'; process.on('exit', () => fs.writeFileSync(${JSON.stringify(file)}, String(process.resourceUsage().maxRSS)));`;
  measure([node, '--import', `data:text/javascript,${encodeURIComponent(hook)}`, ...args], cwd);
  return Math.round(Number(readFileSync(file, 'utf8')) / 1024);
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
