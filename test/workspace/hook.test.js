import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT, project } from '../helpers/project.js';

const HOOK = '.git/hooks/pre-commit';
const started = () => project({ 'a.ts': '' }).plugin({ pattern: 'run($A)' }).commit();
const commit = (repo, content, cwd = '.') =>
  repo.write({ [`${cwd}/a.ts`]: content }).run('git', ['commit', '-qam', 'change'], { cwd });

function expectGuarded(repo, cwd) {
  expect(commit(repo, 'run(1);', cwd)).toMatchObject({ status: 1, stderr: expect.stringContaining('[rule] a.ts:1') });
  expect(commit(repo, 'fine();', cwd).status).toBe(0);
}

test('it blocks `commit -a`, also in a linked work tree, until it is uninstalled', () => {
  const repo = started().sh('forge hook install && forge hook install && git worktree add -q ../other');
  expect(repo.read(HOOK).match(/>>> forge/g)).toHaveLength(1);
  expectGuarded(repo);
  expectGuarded(repo, '../other');
  expect(commit(repo.sh('forge hook uninstall'), 'run(1);').status).toBe(0);
  expect(existsSync(join(repo.root, HOOK))).toBe(false);
});

test.each([
  ['a shell script', '#!/bin/bash\nset -eu\ntouch ran\nexit 0\n'],
  ['a Node script', '#!/usr/bin/env node\nrequire("fs").writeFileSync("ran", "");\n'],
])('%s that is there keeps running, and comes back as it was', (_, script) => {
  const repo = started()
    .write({ [HOOK]: script })
    .sh(`chmod +x ${HOOK} && forge hook install`);
  expectGuarded(repo);
  expect(repo.sh(`test -f ran && forge hook uninstall && test -x ${HOOK}`).read(HOOK)).toBe(script);
});

test('core.hooksPath is respected, and a hook that may be committed has no path of this machine', () => {
  const repo = started().sh('git config core.hooksPath .githooks && forge hook install');
  expect(repo.read('.githooks/pre-commit')).not.toContain(PACKAGE_ROOT);
  expectGuarded(repo);
});

test('a project below the top of the repository is guarded', () => {
  expectGuarded(
    project({ 'a.ts': '' })
      .plugin({ pattern: 'run($A)' })
      .sh('git init -q .. && git add . && git commit -qm a && forge hook install'),
  );
});
