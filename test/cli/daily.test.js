import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fc from 'fast-check';
import stringWidth from 'string-width';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CLI, places, project } from '../helpers/project.js';

const pretty = (repo, args = [], cwd = '.') =>
  repo.run('forge', ['health', '--format', 'pretty', ...args], { cwd, env: { COLUMNS: '80' } }).stdout;

describe('pretty', () => {
  test('shows the code, the remedy and the fix, with paths from the working directory', () => {
    const repo = project({ 'src/a.js': 'before();\n\tlet 名 = run(1);\nafter();\n' });
    repo.plugin({ pattern: 'run($A)', suggestion: 'Walk.', fix: 'walk($A)' });
    expect(pretty(repo, [], 'src').split('\n').slice(2, 13)).toEqual([
      'P1 rule  a.js:2:10',
      '  A rule',
      '    1 │ before();',
      '    2 │     let 名 = run(1);',
      '      │              ^^^^^^',
      '    3 │ after();',
      '  Help  Walk.',
      '  Fix   with --fix:',
      '    - │     let 名 = run(1);',
      '    + │     let 名 = walk(1);',
      '',
    ]);
  });

  test('caps each rule, counts all, and says how to see the rest', () => {
    const repo = project({ 'a.js': `${'run(1);\n'.repeat(40)}stop();` }).plugin({ pattern: 'run($A)' });
    repo.plugin({ id: 'rare', pattern: 'stop()' });
    const capped = pretty(repo);
    expect(capped.match(/^P1 rule /gm)).toHaveLength(5);
    expect(capped).toMatch(/^P1 rare .*^P1 +40 +rule .*35 findings not shown.*--only\s+rule/ms);
    expect(pretty(repo, ['--only', 'rule']).match(/^P1 rule /gm)).toHaveLength(40);
  });

  test('keeps any line within the terminal, with the marks under the match', () => {
    const unit = fc.constantFrom('a', ' ', '\t', '界', '😀', 'e\u0301', '\x1b[31m');
    const texts = fc.sample(fc.string({ unit, maxLength: 700, size: 'max' }), { seed: 7, numRuns: 60 });
    const repo = project(Object.fromEntries(texts.map((text, at) => [`${at}.txt`, `${text}FOUND${texts[59 - at]}\n`])));
    const lines = pretty(repo.plugin({ regex: 'FOUND' }), ['--only', 'rule']).split('\n');
    const marked = lines.flatMap((line, at) => (line.includes('^') ? [[lines[at - 1], line]] : []));
    expect(marked).toHaveLength(60);
    for (const [code, marks] of marked) expect(marks.slice(stringWidth(code.split('FOUND')[0]))).toBe('^^^^^');
    expect(lines.filter((line) => stringWidth(line) > 80 || line.includes('\x1b'))).toEqual([]);
  });

  test('shows the code as it is after --fix', () => {
    const repo = project({ 'a.js': 'debugger;\nrun(1);\n' }).plugin({ pattern: 'run($A)' });
    expect(pretty(repo.plugin({ id: 'gone', pattern: 'debugger', fix: '' }), ['--fix'])).toContain('1 │ run(1);');
  });
});

describe('search --rewrite', () => {
  test.each([
    ['old($A)', 'neo($A)', 'old(old(1));\n', 'neo(neo(1));\n'],
    ['f($A, $B)', 'f($B, $A)', 'f(1, 2);\n', 'f(2, 1);\n'],
    ['f($A, $$$REST)', 'f($$$REST)', 'f(1, 2, 3);\n', 'f(2, 3);\n'],
    ['double($A)', '$A * 2', 'x = double(a + b);\n', 'x = (a + b) * 2;\n'],
    ['log($$$)', '', 'log(1);\nrun();\n', 'run();\n'],
  ])('%s to %s', (pattern, template, before, after) => {
    const repo = project({ 'a.js': before }).commit();
    const { stdout: patch } = repo.forge('search', pattern, '--rewrite', template);
    expect(repo.read('a.js')).toBe(before);
    expect(repo.forge('search', pattern, '--rewrite', template, '--fix').status).toBe(0);
    expect(repo.read('a.js')).toBe(after);
    expect(repo.run('git', ['apply', '--reverse'], { input: patch }).status).toBe(0);
  });

  test('says what it will not do', () => {
    const repo = project({ 'a.js': 'f(f(1));\n' });
    expect(repo.forge('search', 'f($A)', '--rewrite', 'g($B)')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('$B'),
    });
    expect(repo.forge('search', 'f($A)', '--fix').status).toBe(2);
    expect(repo.forge('search', 'f($$$A)', '--rewrite', 'f($$$A, 0)', '--fix').stderr).toMatch(
      /another match.*1 of 2/s,
    );
  });
});

test('--watch follows code, folders, plugins and settings, and agrees with a fresh run', async () => {
  const repo = project({ 'index.js': "import './lib/a.js';", 'lib/a.js': '', '.gitignore': 'out/' })
    .plugin({ pattern: 'run($A)' })
    .commit();
  const watcher = spawn(process.execPath, [CLI, 'health', '--watch', '--format', 'json'], {
    cwd: repo.root,
    env: repo.env,
  });
  onTestFinished(() => watcher.kill());
  const seen = { stdout: '', stderr: '' };
  for (const name of Object.keys(seen))
    watcher[name].on('data', (data) => {
      seen[name] += data;
    });
  const latest = () => JSON.parse(seen.stdout.slice(seen.stdout.lastIndexOf('{\n  "version"')));
  const changes = [
    'true',
    "echo 'run(1)' > lib/a.js",
    "echo 'run(1); run(2)' > next && mv next lib/a.js",
    'mkdir -p empty/deeper',
    "echo 'run(3)' > empty/deeper/b.js",
    'mv lib moved',
    "mkdir lib out && echo 'stop()' | tee lib/a.js out/c.js",
    "sed -i 's/run($A)/stop()/' .forge/plugins/rule.yaml",
    'git add --force out/c.js',
    ': > .gitignore',
    'echo empty > .git/info/exclude',
    "echo 'plugins: [{ package: shared }]' > .forge/config.yml && mv .forge/config.yml .forge/team.yaml",
    "mkdir -p node_modules/shared/rules && echo '{ id: more, name: More, severity: P2, pattern: run($A) }' > node_modules/shared/rules/a.yaml",
    'rm -r node_modules .forge/team.yaml',
    "echo 'extends: ../base.yml' > .forge/team.yml && echo '{}' > base.yml",
    "echo 'health: { disabled_checks: rule }' > base.yml",
  ];
  for (const change of changes) {
    const fresh = repo.sh(change).health('--no-cache');
    await expect.poll(latest, { timeout: 20_000, message: change }).toEqual(fresh);
  }
  repo.sh("echo 'health: [' > base.yml");
  await expect.poll(() => seen.stderr, { timeout: 20_000 }).toMatch(/forge: base\.yml:\d/);
  repo.sh("echo '{}' > base.yml");
  await expect.poll(() => places(latest()), { timeout: 20_000 }).toContain('rule lib/a.js:1');
  watcher.kill('SIGINT');
  expect(await once(watcher, 'exit')).toEqual([130, null]);
});

test('every command has examples, whose flags exist', () => {
  const repo = project();
  for (const name of repo
    .forge('--help')
    .stdout.split('Examples:')[0]
    .match(/(?<=^ {2})(?!help)\w+/gm)) {
    const [usage, examples] = repo.forge(name, '--help').stdout.split('Examples:');
    expect(examples).toContain(`forge ${name}`);
    for (const flag of examples.match(/--[\w-]+/g) ?? []) expect(usage).toContain(flag);
  }
});
