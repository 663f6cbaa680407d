import { join } from 'node:path';
import { expect, test } from 'vitest';
import { places, project } from '../helpers/project.js';

const rule = (pattern, more = {}) => ({
  id: 'rule',
  name: 'A rule',
  severity: 'P1',
  language: 'python',
  pattern,
  ...more,
});
const SHARED = {
  'node_modules/house/package.json': {},
  'node_modules/house/rules/rule.yaml': rule('shared()'),
  'node_modules/house/team.yml': 'plugins: [{ path: rules }]\nhealth_checks: { locked_checks: [rule] }',
};
const CODE = 'shared()\nown()\n';
const severities = ({ findings }) => findings.map(({ severity, file }) => `${severity} ${file}`);
const noticed = ({ notices }) => notices.map(({ code, file }) => `${code} ${file}`);

test('team.yml beats config.toml, whichever key each uses', () => {
  const repo = project({ 'a.py': CODE, '.forge/config.toml': '[health_checks]\ndisabled_checks = ["rule"]' }).plugin(
    rule('own()'),
  );
  expect(places(repo.health())).toEqual([]);
  expect(
    severities(repo.write({ '.forge/team.yml': 'health_checks: { severity_overrides: { rule: P0 } }' }).health()),
  ).toEqual(['P0 a.py']);
});

test('what was said under an old id still applies, and --prune writes the new one', () => {
  const team =
    'health_checks: { severity_overrides: { rule: P3 } }\noverrides: [{ paths: off/, disabled_checks: rule }]';
  const repo = project({ '.forge/team.yml': team, 'a.py': 'own()  # forge-ignore: rule\nown()\n' }).plugin(
    rule('own()'),
  );
  repo.sh('forge baseline && rm .forge/plugins/rule.yaml').plugin(rule('own()', { id: 'neo', aliases: 'rule' }));
  const report = repo.write({ 'b.py': 'own()\n', 'off/c.py': 'own()\n' }).health();
  expect(places(repo.health('b.py', '--only', 'rule'))).toEqual(['neo b.py:1']);
  expect([severities(report), report.notices, report.summary]).toMatchObject([
    ['P3 b.py'],
    [],
    { baselined: 1, suppressed: 1 },
  ]);
  expect(repo.sh('forge baseline --prune').read('.forge/baseline.json')).toContain('"id": "neo"');
});

test('an alias cannot take an id that is in use', () => {
  const repo = project({ 'a.py': 'own()  # forge-ignore: rule\n' }).plugin(rule('shared()'));
  const report = repo.plugin(rule('own()', { id: 'neo', aliases: ['rule'] })).health('--only', 'neo');
  expect([places(report), noticed(report)]).toEqual([['neo a.py:1'], ['bad-alias .forge/plugins/neo.yaml']]);
});

test("a project's rule replaces a package's, and `forge rules` says so", () => {
  const repo = project({ ...SHARED, 'a.py': CODE, '.forge/team.yml': 'plugins: [{ package: house }]' }).plugin(
    rule('own()'),
  );
  expect(places(repo.health())).toEqual(['rule a.py:2']);
  expect(repo.forge('rules').stdout).toContain(
    '.forge/plugins/rule.yaml:1, replaces node_modules/house/rules/rule.yaml:1',
  );
});

test.each([
  ['health_checks: { disabled_checks: [rule] }', 'P1', true],
  ['health_checks: { severity_overrides: { rule: P3 } }', 'P1', true],
  ['overrides: [{ paths: "*.py", disabled_checks: rule }]', 'P1', true],
  ['health_checks: { severity_overrides: { rule: P0 } }', 'P0', false],
])('a lock holds against %s', (setting, severity, isAttempt) => {
  const extending = project({ ...SHARED, 'a.py': CODE, '.forge/team.yml': `extends: house\n${setting}` }).health();
  expect([severities(extending), noticed(extending)]).toEqual([
    [`${severity} a.py`],
    isAttempt ? ['locked .forge/team.yml'] : [],
  ]);
  const files = {
    '.forge/team.yml': 'health_checks: { locked_checks: rule }',
    'web/.forge/team.yml': setting,
    'web/a.py': CODE,
  };
  const below = project(files).plugin(rule('own()')).health();
  expect([severities(below), noticed(below)]).toEqual([
    [`${severity} web/a.py`],
    isAttempt ? ['locked web/.forge/team.yml'] : [],
  ]);
});

test('a locked rule cannot be replaced', () => {
  const files = {
    ...SHARED,
    'a.py': CODE,
    'web/a.py': CODE,
    '.forge/team.yml': 'extends: house',
    'web/.forge/plugins/r.yaml': rule('own()'),
  };
  const report = project(files).plugin(rule('own()')).health();
  expect(places(report)).toEqual(['rule a.py:1', 'rule web/a.py:1']);
  expect(noticed(report)).toEqual(['locked .forge/plugins/rule.yaml', 'locked web/.forge/plugins/r.yaml']);
});

test('the file that locks a rule may make exceptions to it', () => {
  const team = 'health_checks: { locked_checks: [rule, rlue] }\noverrides: [{ paths: old/, disabled_checks: rule }]';
  const report = project({ '.forge/team.yml': team, 'old/a.py': CODE }).plugin(rule('own()')).health();
  expect([places(report), noticed(report)]).toEqual([[], ['unknown-id .forge/team.yml']]);
});

test.each([
  ['">=0.1"', 0, ''],
  ['">=0.1, <99"', 0, ''],
  ['">=99"\nversion: 7', 2, 'team.yml:1: These settings need Forge >=99'],
  ['newest', 2, 'Write a range of versions'],
])('required_version: %s', (range, status, words) => {
  expect(project({ '.forge/team.yml': `required_version: ${range}` }).forge('health')).toMatchObject({
    status,
    stderr: expect.stringContaining(words),
  });
});

test('a package is found where pre-commit installs it', () => {
  const repo = project({ 'a.py': CODE, '.forge/team.yml': 'extends: house' });
  repo.write(Object.fromEntries(Object.entries(SHARED).map(([path, content]) => [`../env/${path}`, content])));
  expect(repo.forge('health').status).toBe(2);
  const env = { NODE_PATH: join(repo.home, 'env/node_modules') };
  expect(repo.run('forge', ['health'], { env }).stdout).toContain('P1 [rule] a.py:1');
});

test('init leaves out copies of other projects, and not a folder about vendors', () => {
  const copies = [
    'vendor/x/a.py',
    'pkg/_vendor/a.py',
    'crates/serde/a.py',
    'app/static/vendor/a.py',
    'extern/lib/a.py',
  ];
  const repo = project({
    ...Object.fromEntries([...copies, 'extern/own/a.py', 'shop/vendor/a.py'].map((path) => [path, CODE])),
    'crates/serde/.cargo-checksum.json': {},
    '.gitattributes': 'extern/** linguist-vendored\n*.py linguist-vendored\n"extern/own/**" -linguist-vendored\n',
  });
  expect(places(repo.sh('forge init').plugin(rule('own()')).health('--only', 'rule'))).toEqual([
    'rule extern/own/a.py:2',
    'rule shop/vendor/a.py:2',
  ]);
});
