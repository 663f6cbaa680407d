import { expect, test } from 'vitest';
import { project } from '../helpers/project.js';

const RULE = { id: 'rule', name: 'A rule', severity: 'P1', pattern: 'run($A)', fix: 'walk($A)' };
const CODE = { 'a.js': 'run(1)', 'old/b.js': 'run(1)', 'old/gen/c.js': 'run(1)' };
const severities = (repo) =>
  repo
    .health()
    .findings.map(({ file, severity }) => `${file} ${severity}`)
    .sort();

test.each([
  [
    {
      overrides: [
        { paths: 'old/', severity_overrides: { rule: 'P3' } },
        { paths: ['gen/'], disabled_checks: 'rule' },
      ],
    },
    ['a.js P1', 'old/b.js P3'],
  ],
  [
    {
      overrides: [
        { paths: 'old/', disabled_checks: 'rule' },
        { paths: 'gen/', severity_overrides: { rule: 'P0' } },
      ],
    },
    ['a.js P1', 'old/gen/c.js P0'],
  ],
  [
    { health: { disabled_checks: 'rule' }, overrides: [{ paths: ['old/', '!gen/'], enabled_checks: 'rule' }] },
    ['old/b.js P1'],
  ],
])('the last override that matches wins: %j', (team, expected) => {
  expect(severities(project({ ...CODE, '.forge/team.yml': team }).plugin(RULE))).toEqual(expected);
});

test('where a rule is off, it fixes nothing and its suppressions are not unused', () => {
  const team = { overrides: [{ paths: 'old/', disabled_checks: 'rule' }] };
  const repo = project({ ...CODE, 'old/d.js': 'ok(); // forge-ignore: rule', '.forge/team.yml': team }).plugin(RULE);
  expect(repo.health('--fix')).toMatchObject({ findings: [], notices: [] });
  expect([repo.read('a.js'), repo.read('old/b.js')]).toEqual(['walk(1)', 'run(1)']);
});

test('extended files bring their rules, and the extending file wins', () => {
  const repo = project({
    ...CODE,
    'base/team.yml': { extends: '@acme/base', health: { disabled_checks: 'rule' }, index: { ignored_paths: 'gen/' } },
    'node_modules/@acme/base/team.yml': { plugins: [{ path: 'own' }] },
    'node_modules/@acme/base/own/rule.yaml': RULE,
    '.forge/team.yml': 'extends: ../base/team.yml\nhealth:\n  severity_overrides: { rule: P2 }\n',
  });
  expect(severities(repo)).toEqual(['a.js P2', 'old/b.js P2']);
  expect(repo.forge('rules').stdout).toMatch(/rule +off \(base\/team\.yml:\d+\)\n +rule +P2 \(\.forge\/team\.yml:3\)/);
});

test('a package brings its rules, and a missing one is a finding', () => {
  const repo = project({
    'a.js': 'run(1)',
    'node_modules/rules/rules/rule.yaml': RULE,
    '.forge/team.yml': { plugins: [{ package: 'rules' }, { package: 'gone' }] },
  });
  expect(repo.health().findings).toMatchObject([
    { id: 'PluginParseError', message: expect.stringContaining('"gone" is not installed') },
    { id: 'rule' },
  ]);
});

test.each([
  ['./team.yml', 'leads back'],
  ['../loop.yml', 'loop.yml:1: Extending ".forge/team.yml" leads back'],
  ['./gone.yml', 'does not exist'],
  ['gone', 'is not installed'],
  ['bare', 'has no team.yml'],
  ['bare/index.js', 'is not a .yml'],
])('extending %s stops the run', (name, message) => {
  const repo = project({
    '.forge/team.yml': `extends: ${name}`,
    'loop.yml': 'extends: .forge/team.yml',
    'node_modules/bare/index.js': '',
  });
  expect(repo.forge('health')).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
