// Each hook recipe of the manual, with the real tool.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PACKAGE_ROOT, project } from '../helpers/project.js';

const read = (path) => readFileSync(join(PACKAGE_ROOT, path), 'utf8');
const hasPreCommit = spawnSync('pre-commit', ['--version']).status === 0;
if (!hasPreCommit) console.warn('Skipping the tests of .pre-commit-hooks.yaml: pre-commit is not installed.');

/** The files that the manual's table gives for a hook manager. */
function recipe(manager) {
  const rows = [...read('docs/adopting.md').matchAll(/^\| (\S+) +\| `(.+?)` +\| `(.+)` +\|$/gm)].filter(
    (row) => row[1] === manager,
  );
  expect(rows).not.toEqual([]);
  return Object.fromEntries(rows.map(([, , file, content]) => [file, `${content}\n`]));
}

function withForge() {
  const repo = project({
    '.gitignore': 'node_modules\n',
    'package.json': { name: 'app', private: true },
    'lib.js': 'export const one = 1;\n',
    'main.js': "import { one } from './lib.js';\nconsole.log(one);\n",
    'spare.js': '',
  }).plugin({ pattern: 'bad()' });
  const links = ['husky', 'lint-staged', 'lefthook'].map(
    (name) => `ln -s '${join(PACKAGE_ROOT, 'node_modules/.bin', name)}' node_modules/.bin`,
  );
  repo.env.npm_config_offline = 'true';
  return repo.sh(
    [
      'mkdir -p node_modules/.bin',
      'cp ../bin/forge node_modules/.bin/forge-health',
      'cp ../bin/forge ../bin/forge-health',
      ...links,
    ].join(' && '),
  );
}

/** The published hooks, run from the PATH so that the test needs no registry. */
function withPreCommit(repo, fields = {}) {
  repo.write({
    '../hooks/.pre-commit-hooks.yaml': read('.pre-commit-hooks.yaml').replaceAll('language: node', 'language: system'),
  });
  repo.sh('cd ../hooks && git init -q && git add -A && git commit -qm hooks && git tag v1');
  const hooks = [{ id: 'forge-health', ...fields }];
  return repo
    .write({ '.pre-commit-config.yaml': { repos: [{ repo: join(repo.home, 'hooks'), rev: 'v1', hooks }] } })
    .commit();
}

const SETUPS = {
  git: (repo) => repo.commit().sh('forge hook install'),
  husky: (repo) => repo.write(recipe('husky')).commit().sh('npx husky'),
  'lint-staged': (repo) => repo.write(recipe('lint-staged')).commit().sh('npx husky'),
  lefthook: (repo) => repo.write(recipe('lefthook')).commit().sh('npx lefthook install'),
  ...(hasPreCommit && { 'pre-commit': (repo) => withPreCommit(repo).sh('pre-commit install') }),
};

function outcome(repo, line) {
  const { status, stdout, stderr } = repo.run('bash', ['-c', line]);
  const found = [...`${stdout}${stderr}`.matchAll(/P[01] \[(\w+)\] (\S+)/g)].map(([, id, place]) => `${id} ${place}`);
  expect(status === 0, stdout + stderr).toBe(found.length === 0);
  return [...new Set(found)];
}

test.each(Object.keys(SETUPS))(
  '%s blocks a bad file that is added, changed or deleted, and passes a good one',
  (name) => {
    const repo = SETUPS[name](withForge());
    const commit = (change) =>
      outcome(repo.sh('git reset -q --hard && git clean -qf'), `${change} && git commit -qm change`);
    expect(commit('echo "bad();" > new.js && git add new.js')).toEqual(['rule new.js:1']);
    expect(commit('echo "bad();" >> main.js && git add main.js')).toEqual(['rule main.js:3']);
    expect(commit('git rm -q lib.js')).toEqual(['broken_import main.js:1']);
    expect(commit('touch loose.js && echo "import \'./loose.js\';" > new.js && git add new.js')).toEqual([
      'broken_import new.js:1',
    ]);
    expect(
      commit('echo "good();" | tee new.js >> main.js && git add -A && git rm -q spare.js && echo "bad();" >> lib.js'),
    ).toEqual([]);
  },
);

describe.skipIf(!hasPreCommit)('pre-commit', () => {
  const BAD = { 'a.js': 'bad();\n', 'b.js': 'bad();\n', 'old/c.js': "bad();\nimport '../gone.js';\n" };

  test('accepts the hook definitions', () => {
    expect(
      project().run('pre-commit', ['validate-manifest', join(PACKAGE_ROOT, '.pre-commit-hooks.yaml')]).status,
    ).toBe(0);
  });

  test('has the files checked that it hands over', () => {
    const repo = withPreCommit(withForge().write(BAD), { exclude: '^old/' });
    expect(outcome(repo, 'pre-commit run')).toEqual([]);
    expect(outcome(repo, 'pre-commit run --all-files')).toEqual(['rule a.js:1', 'rule b.js:1']);
    repo.write({ 'loose.js': 'bad();\n', 'a.js': '\nbad();\n' });
    expect(outcome(repo, 'pre-commit run --files a.js loose.js')).toEqual(['rule a.js:2', 'rule loose.js:1']);
    repo.sh('git rm -q lib.js').commit();
    expect(outcome(repo, 'pre-commit run --from-ref HEAD~ --to-ref HEAD')).toEqual([
      'broken_import main.js:1',
      'rule a.js:2',
      'rule loose.js:1',
    ]);
    expect(outcome(repo, 'cp b.js ./-x.js && git add . && pre-commit run; s=$?; git rm -qf ./-x.js; exit $s')).toEqual([
      'rule -x.js:1',
    ]);
    expect(outcome(repo, 'echo >> old/c.js && git add old && pre-commit run')).toEqual([]);
  });
});
