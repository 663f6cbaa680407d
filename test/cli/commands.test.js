import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { ForgeError, health } from '../../dist/index.js';
import { CLI, PACKAGE_ROOT, places, project } from '../helpers/project.js';

const repoWith = (fields = {}) => project({ 'a.ts': 'run(1);' }).plugin({ pattern: 'run($A)', ...fields });
const containing = (text) => expect.stringContaining(text);

describe('health', () => {
  test.each([
    ['critical', ['--fail-on-p0'], 1],
    ['error', [], 1],
    ['error', ['--fail-on-p0'], 0],
    ['warning', [], 0],
    ['warning', ['--fail-on', 'p2'], 1],
    ['P0', ['--fail-on', 'none'], 0],
    ['info', ['--strict'], 0],
    ['info', ['--strict', '--plugin', '.forge', '--only', 'rule'], 0],
  ])('%s with %j exits with %i', (severity, flags, status) => {
    expect(repoWith({ severity }).forge('health', ...flags).status).toBe(status);
  });

  test.each([
    [['health', '--fail-on', 'P9'], 'P0, P1'],
    [['health', '--formt', 'json'], '--format'],
    [['health', '--jobs', '0'], 'whole number'],
    [['health', '--only', 'ruel'], 'Did you mean "rule"?'],
    [['health', '--plugin', 'gone.yaml'], 'gone.yaml does not exist'],
    [['health', '--repo', 'gone'], 'not a folder'],
    [['health', '--dry-run'], 'Add --fix'],
    [['health', '--output', 'a.ts/report'], 'cannot be written'],
    [['health', 'gone.ts'], 'gone.ts does not exist'],
    [['helth'], 'health'],
    [[], 'Usage'],
  ])('%j cannot be done', (args, words) => {
    const { status, stdout, stderr } = repoWith().forge(...args);
    expect([status, stdout, stderr]).toEqual([2, '', containing(words)]);
    expect(stderr).not.toMatch(/\n\s+at /);
  });

  test('--strict fails on a notice, and --quiet shows only what fails', () => {
    const repo = repoWith({ severity: 'P3', owner: 'a' });
    expect(repo.forge('health', '--quiet')).toMatchObject({ status: 0, stdout: '' });
    expect(repo.forge('health', '--quiet', '--strict')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^notice .*owner.*\n$/),
    });
  });

  test('--output and --timing leave stdout empty', () => {
    const repo = repoWith();
    expect(repo.forge('health', '--output', '../out/r.txt', '--timing')).toMatchObject({
      stdout: '',
      stderr: expect.stringMatching(/scanning.*Slowest rules.*rule +\d/s),
    });
    expect(repo.read('../out/r.txt')).toContain('P1 [rule] a.ts:1');
  });

  test('a long report survives a slow pipe and a closed one', () => {
    const repo = repoWith().write({ 'a.ts': 'run(1);\n'.repeat(3000) });
    expect(JSON.parse(repo.run('sh', ['-c', 'forge health --format json | (sleep 1; cat)']).stdout).summary.P1).toBe(
      3000,
    );
    expect(repo.run('sh', ['-c', 'forge health | head -1'])).toMatchObject({
      stdout: 'P1 [rule] a.ts:1\n',
      stderr: '',
    });
  });

  test('Ctrl-C ends it with 130, and with nothing half done', async () => {
    const repo = repoWith({ fix: 'walk($A)' })
      .plugin({ id: 'slow', regex: '(a+)+$', fix: '' })
      .write({ 'b.txt': `${'a'.repeat(60)}b` });
    const child = spawn(process.execPath, [CLI, 'ci', '--with-git', '--fix'], { cwd: repo.root, env: repo.env });
    await once(child.stderr, 'data');
    await setTimeout(100);
    child.kill('SIGINT');
    expect([(await once(child, 'exit'))[0], repo.read('a.ts')]).toEqual([130, 'run(1);']);
  });

  test.each([
    ['--jobs', '1'],
    ['--jobs', '3'],
  ])('Ctrl-C also ends a scan: %s %s', async (...flags) => {
    const repo = repoWith().write(
      Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`${index}.ts`, 'run(1);\n'.repeat(5000)])),
    );
    const child = spawn(process.execPath, [CLI, 'ci', '--with-git', ...flags], { cwd: repo.root, env: repo.env });
    await once(child.stderr, 'data');
    await setTimeout(500);
    child.kill('SIGINT');
    expect((await once(child, 'exit'))[0]).toBe(130);
  });

  test('--version', () => {
    const { version } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'));
    expect(project().forge('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  });
});

test('the library gives the JSON report, and rejects with a ForgeError', async () => {
  const repo = repoWith();
  expect(await health({ cwd: repo.root, cache: false })).toStrictEqual(repo.health());
  await expect(health({ repo: repo.root, paths: ['gone'], cache: false })).rejects.toBeInstanceOf(ForgeError);
});

describe('search', () => {
  test('shows matches with their captures', () => {
    expect(
      project({ 'a.py': '\nrun(1, 2)', 'b.ts': 'run(3)' }).forge('search', 'run($A, $$$B)', '--language', 'py').stdout,
    ).toBe('a.py:2:1: run(1, 2)\n  $A = 1\n  $B = 2\n');
  });

  test('says how it read a pattern that matches nothing', () => {
    expect(repoWith().write({ 'a.py': '' }).forge('search', 'new Foo($A)').stdout).toMatch(
      /typescript \(1 file\): read as new_expression\n {2}python \(1 file\): not valid/,
    );
  });

  test('refuses a pattern that is valid nowhere', () => {
    expect(repoWith().forge('search', 'run(')).toMatchObject({ status: 2, stderr: containing('never closed') });
  });
});

describe('test', () => {
  test.each([
    [{ include: 'src', examples: { valid: ['walk(1)'], invalid: ['run(1)'] } }],
    [{ fix: 'walk($A)', examples: { invalid: [{ code: 'run(run(1))\n', fixed: 'walk(walk(1))' }] } }],
    [
      {
        include: 'src',
        examples: { valid: [{ code: 'run(1)', file: 'a.ts' }], invalid: [{ code: 'run(1)', file: 'src/a.ts' }] },
      },
    ],
    [{ language: 'go', pattern: 'fmt.Println($A)', examples: { valid: 'fmt.Print(1)', invalid: 'fmt.Println(1)' } }],
    [{ language: 'java', pattern: 'System.exit($A)', examples: { invalid: 'System.exit(1)' } }],
    [{ language: 'ts', pattern: 'close() { $$$ }', examples: { invalid: 'close() { a(); }' } }],
    [{ language: 'ts', pattern: '<img $$$ />', examples: { valid: '<a />', invalid: '<img />' } }],
    [{ match_on: 'absence', examples: { valid: 'run(1)', invalid: 'walk(1)' } }],
    [{ pattern: undefined, regex: '^FROM', examples: { valid: '# FROM', invalid: 'FROM a' } }],
    [
      {
        pattern: undefined,
        imports: { deny: 'lodash' },
        language: 'ts',
        examples: { valid: 'import "zod";', invalid: 'import "lodash/map";' },
      },
    ],
    [
      {
        pattern: undefined,
        dependencies: { deny: 'a' },
        examples: { invalid: ['{"dependencies": {"a": "1"}}', '[dependencies]\na = "1"'] },
      },
    ],
  ])('passes: %j', (fields) => {
    expect(repoWith(fields).forge('test')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/[1-9] passed, 0 failed/),
    });
  });

  test.each([
    [{ examples: { valid: ['run(1)'] } }, /Expected no finding.*Valid example:\n {4}run\(1\)/s],
    [{ examples: { invalid: ['run(1, 2)'] } }, /rule\.yaml:8\n {2}Expected a finding.*run\(1, 2\)/s],
    [
      { fix: 'walk($A)', examples: { invalid: [{ code: 'run(1)', fixed: 'stop(1)' }] } },
      /Expected:\n {4}stop\(1\)\n {2}Actual:\n {4}walk\(1\)/,
    ],
    [{ pattern: 'run(' }, /PluginPatternError.*did not load/s],
  ])('fails: %j', (fields, expected) => {
    expect(repoWith(fields).forge('test', '.forge/plugins/rule.yaml')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(expected),
    });
  });
});

test('rules shows the ends of a flow one pattern to a line', () => {
  const flow = { from: 'a()', to: { pattern: ['b($X)', 'c($X)'], focus: 'X' } };
  const { stdout } = project().plugin({ language: 'typescript', flow }).forge('rules', 'rule');
  expect(stdout).toMatch(/^flow\.to +b\(\$X\)\nflow\.to +c\(\$X\)\n +focus +X$/m);
});

test('rules lists the effective severity, the origin and the files in scope, and explains one', () => {
  const repo = repoWith({ suggestion: 'Walk.', include: '*.ts' }).write({
    'b.py': '',
    '.forge/team.yml': 'health:\n  severity_overrides: { rule: P3 }\n  disabled_checks: [dead_file]\n',
  });
  const { stdout } = repo.forge('rules');
  expect(stdout).toMatch(/^P3 +rule +1 +\.forge\/plugins\/rule\.yaml:1 +A rule$/m);
  expect(stdout).toMatch(/^P0 +broken_import +2 +built-in/m);
  expect(stdout).not.toContain('dead_file');
  expect(repo.forge('rules', 'rule').stdout).toMatch(/run\(\$A\).*Walk\./s);
  expect(repo.forge('rules', 'dead_file')).toMatchObject({ status: 2, stderr: containing('disabled_checks') });
});

test.each([
  ['a.js', 'console.log(1);\nconsole.trace(1);', 'typescript'],
  ['a.py', 'import traceback\nprint(1)\ntraceback.print_stack()', 'python'],
  ['a.rs', 'use std::backtrace::Backtrace;\nfn f() { println!("{}", Backtrace::force_capture()); }', 'rust'],
  ['a.go', 'package m\nfunc f() { fmt.Println(1); debug.PrintStack() }', 'go'],
])('init suits a project with %s, and overwrites nothing', (file, content, pack) => {
  const repo = project({ [file]: content }).sh('forge init && forge test && forge health --strict');
  expect(places(repo.health())).toEqual([containing(`no-stack-dumps ${file}`)]);
  expect(repo.read('.forge/team.yml')).toContain(`pack: ${pack}`);
  const [, schema] = /^# yaml-language-server: \$schema=(.*)/.exec(repo.read('.forge/plugins/no-stack-dumps.yaml'));
  expect(JSON.parse(repo.read(`.forge/plugins/${schema}`)).title).toBe('Forge plugin');
  expect(repo.write({ '.forge/team.yml': '# mine' }).sh('forge init').read('.forge/team.yml')).toBe('# mine');
});
