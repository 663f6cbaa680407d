// Usage: node bench/recall.mjs REPOSITORY...
// How many of the files that a commit changes `forge map --for` has among its first ten, given the commit's subject.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { HOME } from './corpus.mjs';
import { measure } from './measure.mjs';

const CLI = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));
const [COMMITS, FIRST] = [30, 10];
const SOURCE = /\.(?:[cm]?[jt]sx?|py|go|rs|vue|svelte)$/;

const ask = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });

/** The latest commits that change from one to ten source files which were there before. */
function sourceCommits(repository) {
  const log = ask(repository, 'log', '-600', '--no-merges', '--no-renames', '--name-status', '--format=%x01%H %s');
  const commits = log
    .split('\x01')
    .slice(1)
    .map((text) => {
      const [head, ...rows] = text.split('\n');
      const files = rows.filter((row) => row.startsWith('M\t') && SOURCE.test(row)).map((row) => row.slice(2));
      return { id: head.split(' ')[0], subject: head.slice(head.indexOf(' ') + 1), files };
    });
  return commits.filter(({ files }) => files.length > 0 && files.length <= FIRST).slice(0, COMMITS);
}

for (const repository of process.argv.slice(2)) {
  const copy = join(HOME, 'recall');
  rmSync(copy, { recursive: true, force: true });
  ask('.', 'clone', '-q', '--shared', '--no-checkout', repository, copy);
  const shares = sourceCommits(repository).map(({ id, subject, files }) => {
    ask(copy, 'checkout', '-qf', `${id}^`);
    const { stdout } = measure([process.execPath, CLI, 'map', '--for', subject, '--format', 'json'], copy);
    const first = JSON.parse(stdout).files.slice(0, FIRST);
    const missed = files.filter((path) => !first.some(({ file }) => file === path));
    if (missed.length > 0)
      console.error(`  ${subject}: ${missed.length} of ${files.length} missed, such as ${missed[0]}`);
    return 1 - missed.length / files.length;
  });
  const mean = shares.reduce((sum, share) => sum + share, 0) / shares.length;
  console.log(`${repository}: ${mean.toFixed(2)} on ${shares.length} commits`);
}
