// Usage: node scripts/record-release.mjs COMMIT
// Keeps what a release writes and answers, so that test/released/ can hold every later build to it.
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { copyProject, FIXTURES, observe, run } from '../test/released/observe.js';
import { buildOf } from './builds.mjs';

const [commit] = process.argv.slice(2);
if (!commit) throw new Error('Name the commit of the release.');
const [build, root, folder] = [buildOf(commit), mkdtempSync(join(tmpdir(), 'forge-release-')), join(FIXTURES, commit)];
try {
  mkdirSync(folder, { recursive: true });
  copyProject(root);
  writeFileSync(join(folder, 'observed.json'), `${JSON.stringify(await observe(build, root), null, 1)}\n`);
  run(build, root, 'baseline');
  copyFileSync(join(root, '.forge/baseline.json'), join(folder, 'baseline.json'));
} finally {
  rmSync(root, { recursive: true, force: true });
}
