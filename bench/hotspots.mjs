// Usage: node bench/hotspots.mjs REPOSITORY...
// `forge hotspots` on 5,000 commits, against the log that it has to read.
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { CACHE, measure, median } from './measure.mjs';

const CLI = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));
const FORGE = [process.execPath, CLI, 'hotspots', '--commits', '5000'];
const GIT = ['git', 'log', '--name-status', '-M', '-n', '5000', '--output=/dev/null'];
const [WARM_UPS, ROUNDS] = [4, 31];

for (const repository of process.argv.slice(2)) {
  rmSync(CACHE, { recursive: true, force: true });
  const all = Array.from({ length: WARM_UPS + ROUNDS }, () =>
    [FORGE, GIT].map((command) => measure(command, repository).seconds),
  );
  const of = (pick) => median(all.slice(WARM_UPS).map(pick)).toFixed(2);
  console.log(
    `${repository}: ${of(([forge]) => forge)} s against ${of(([, git]) => git)} s,`,
    `a ratio of ${of(([forge, git]) => forge / git)}; ${all[0][0].toFixed(2)} s without a cache`,
  );
}
