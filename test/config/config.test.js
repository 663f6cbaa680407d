import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { places, project } from '../helpers/project.js';

const repoWith = (files) =>
  project({ 'a.ts': 'run();', 'vendor/b.ts': 'run();', ...files }).plugin({ pattern: 'run()' });

test('lists add up, and team.yml wins a conflict', () => {
  const report = repoWith({
    '.forge/team.yml':
      'version: 1\nhealth:\n  severity_overrides: { rule: Info }\nindex:\n  ignored_paths: [vendor/]\n',
    '.forge/config.toml':
      '[health_checks]\ndisabled_checks = ["broken_import"]\n[health_checks.severity_overrides]\nrule = "P0"\n',
    'c.ts': "import './gone';",
  }).health();
  expect(report).toMatchObject({ findings: [{ file: 'a.ts', severity: 'P3' }], notices: [] });
});

test('a broken plugin can be overridden like any id', () => {
  const repo = project({
    '.forge/plugins/a.yaml': '[',
    '.forge/team.yaml': 'health:\n  severity_overrides: { PluginParseError: P2 }\n',
  });
  expect(repo.forge('health').status).toBe(0);
  expect(repo.health().findings).toMatchObject([{ id: 'PluginParseError', severity: 'P2' }]);
});

test('unknown keys and ids are notices, with the near miss', () => {
  const { notices } = repoWith({ '.forge/team.yml': 'plugin: []\nhealth:\n  disabled_checks: [dead-file]\n' }).health();
  expect(notices.map(({ message }) => /"([^"]*)"\?$/.exec(message)[1])).toEqual(['dead_file', 'plugins']);
});

test.each([
  ['team.yml', 'health: [\n', 'team.yml:1: This is not valid YAML'],
  ['team.yml', 'health:\n  severity_overrides:\n    rule: loud\n', 'team.yml:3: "loud" is not a severity'],
  ['team.yml', 'version: 2\n', 'newer forge-health'],
  ['team.yml', 'plugins: tools\n', '`plugins` has to be a list'],
  ['team.yml', 'plugins:\n  - { path: a, pack: b }\n', 'either `path`, `pack` or `package`'],
  ['config.toml', '\na = b\n', 'config.toml:2: This is not valid TOML'],
])('a broken %s stops the run: %j', (name, content, words) => {
  const { status, stdout, stderr } = repoWith({ [`.forge/${name}`]: content }).forge('health');
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(words)]);
});

test.each(['', '# nothing\n', 'health_checks:\nplugins:\n', Buffer.from('\uFEFFversion: "1"\r\n', 'utf16le')])(
  '%j is a fine team.yml',
  (content) => {
    expect(repoWith({ '.forge/team.yml': content }).health()).toMatchObject({ summary: { P1: 2 }, notices: [] });
  },
);

test("the repository's code never runs", () => {
  const trap = 'require("fs").writeFileSync("ran", "");';
  const repo = repoWith({
    '.config/config.js': trap,
    '.forge/x.cjs': trap,
    '.forge/team.yml': '$import: x.cjs\n',
    'package.json': '{}',
  });
  repo.commit().sh('git config core.fsmonitor "touch ran; false"');
  expect(repo.health().notices).toMatchObject([{ code: 'unknown-key' }]);
  repo.health('--staged', '--since', 'main');
  expect(existsSync(join(repo.root, 'ran'))).toBe(false);
});

test('the root is the nearest .forge/ within the work tree, and never that of the home folder', () => {
  const repo = repoWith({ 'inner/deep/c.ts': 'run();', '../.forge/team.yml': '[' });
  const from = (cwd) => places(JSON.parse(repo.run('forge', ['health', '--format', 'json'], { cwd }).stdout));
  expect(from('inner/deep')).toEqual(['rule a.ts:1', 'rule inner/deep/c.ts:1', 'rule vendor/b.ts:1']);
  repo.sh('git init -q inner');
  expect(from('inner/deep')).toEqual([]);
  repo.sh('rm -r .forge');
  expect(from('vendor')).toEqual([]);
});
