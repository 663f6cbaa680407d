import { chmodSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CLI, places, project } from '../helpers/project.js';

const repoWith = (files) => project(files).plugin({ pattern: 'run($$$)' });
const codes = ({ notices }) => notices.map(({ code, file }) => `${code} ${file}`);

test('the same files are checked with git, without it, and when git is not on the PATH', () => {
  const seen = ['.github/a.ts', 'keep/log.ts', 'my dir/größe [1].ts'];
  const hidden = ['dist/a.ts', 'log.ts', 'node_modules/p/a.ts', 'src/node_modules/a.ts'];
  const repo = repoWith({
    ...Object.fromEntries([...seen, ...hidden].map((path) => [path, 'run();'])),
    '.gitignore': 'dist/\r\nlog.ts\r\n',
    'keep/.gitignore': '!log.ts\n',
  });
  repo.sh('ln -s . loop && ln -s log.ts link.ts && mkfifo pipe.ts');
  const expected = seen.map((path) => `rule ${path}:1`);
  expect(places(repo.health())).toEqual(expected);
  expect(places(repo.sh('git init -q').health())).toEqual(expected);
  expect(places(repo.commit().health())).toEqual(expected);
  const withoutGit = JSON.parse(
    repo.run(process.execPath, [CLI, 'health', '--format', 'json'], { env: { PATH: '' } }).stdout,
  );
  expect([places(withoutGit), withoutGit.notices[0].code]).toEqual([expected, 'git-unavailable']);
});

test('a tracked file that is gone is not missed, and a root that git ignores is still checked', () => {
  const repo = repoWith({ 'a.ts': 'run();', 'out/b.ts': "import './gone';", '.gitignore': 'out\n' })
    .commit()
    .sh('rm a.ts');
  expect(repo.health()).toMatchObject({ findings: [], notices: [] });
  expect(places(repo.health('--repo', 'out'))).toEqual(['broken_import b.ts:1']);
});

test('every encoding and line end gives the same place', () => {
  const text = '\n"é"; run();\n';
  const { findings, notices } = repoWith({
    'a.ts': `\uFEFF${text}`,
    'b.ts': Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'c.ts': Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
    'd.ts': Buffer.from(text, 'latin1'),
    'e.ts': text.replaceAll('\n', '\r\n'),
    'f.ts': `// a${text}`.replaceAll('\n', '\r'),
  }).health();
  expect([findings.map(({ line, column }) => `${line}:${column}`), notices]).toEqual([Array(6).fill('2:6'), []]);
});

test('named paths narrow the report, and one that is not checked gets a notice', () => {
  const repo = repoWith({
    'a.ts': 'run();',
    'src/b.ts': 'run();',
    'src2/c.ts': 'run();',
    'out/d.ts': 'run();',
    '.gitignore': 'out\n',
  });
  const report = repo.health('src/', 'out/d.ts');
  expect([places(report), codes(report)]).toEqual([['rule src/b.ts:1'], ['not-checked out/d.ts']]);
  expect(repo.forge('health', '..')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('outside the project'),
  });
});

describe('a file that cannot be fully checked is a notice, and costs nothing else', () => {
  test.each([
    ['binary', 'a.ts', Buffer.from([0x47, 0, 1, 2, 0, 0, 3, 0xff])],
    ['syntax-error', 'a.ts', '<<<<<<< HEAD\na();\n=======\nb();\n>>>>>>> other\n'],
    ['syntax-error', 'a.py', 'def f(:\n'],
    ['too-large', 'a.ts', ' '.repeat(2 ** 24 + 1)],
    ['too-deep', 'a.ts', `${'('.repeat(20_000)}a${')'.repeat(20_000)}`],
    ['crashed', 'a.ts', `${'a=>'.repeat(400_000)}a`],
  ])('%s %s', (code, file, content) => {
    const report = repoWith({ [file]: content, 'b.ts': 'run();' }).health();
    expect([places(report), codes(report)]).toEqual([['rule b.ts:1'], [`${code} ${file}`]]);
  });

  test('a submodule', () => {
    const repo = repoWith({ 'lib/a.ts': 'run();' })
      .sh('cd lib && git init -q && git add -A && git commit -qm a')
      .commit();
    expect(codes(repo.health())).toEqual(['submodule lib']);
  });

  test.skipIf(process.getuid?.() === 0)('an unreadable file', () => {
    const repo = repoWith({ 'a.ts': 'run();' });
    chmodSync(`${repo.root}/a.ts`, 0);
    expect(codes(repo.health())).toEqual(['unreadable a.ts']);
  });

  test('a tracked file that has become a link', () => {
    const repo = repoWith({ 'a.ts': '', '../outside.ts': 'run();' }).commit().sh('ln -sf ../outside.ts a.ts');
    expect(repo.health()).toMatchObject({ findings: [], notices: [{ code: 'unreadable', file: 'a.ts' }] });
  });
});

test.each([
  ['a long chain of else', `${'if (a) b(); else '.repeat(9000)}run();`],
  ['nesting that strings hide from a count', `${'[")]",'.repeat(9000)}0${']'.repeat(9000)};\nrun();`],
  ['a minified bundle', `${'var a=function(b){return b+1};'.repeat(20_000)}run();`],
  [
    'valid code that trips the grammar',
    'export type * from "a"\ninterface B<in out T> {\n  <A>(a: A): A\n  <A>(b: A): T\n}\nrun();',
  ],
])('%s is checked', (_, content) => {
  expect(repoWith({ 'a.ts': content }).health()).toMatchObject({ summary: { P1: 1 }, notices: [] });
});
