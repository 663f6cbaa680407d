import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { CLI, PACKAGE_ROOT, places, project } from '../helpers/project.js';
import { connectAgent } from '../mcp/client.js';

function answer(repo, command, ...args) {
  const { stdout, stderr } = repo.forge(command, '--format', 'json', ...args);
  expect(stdout, stderr).not.toBe('');
  const validate = new Ajv().compile(
    JSON.parse(readFileSync(join(PACKAGE_ROOT, `schemas/${command}.schema.json`), 'utf8')),
  );
  expect([validate(JSON.parse(stdout)), validate.errors]).toEqual([true, null]);
  return JSON.parse(stdout);
}

const many = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, at) => make(at)));

describe('hotspots', () => {
  const withHistory = () => {
    const repo = project({
      'old.js': `run(1);\n${'// kept\n'.repeat(20)}`,
      'twin.js': '',
      'calm.js': '',
      '.mailmap': 'Team <test@example.com>',
    });
    repo.plugin({ pattern: 'run($A)' }).commit();
    for (const turn of [1, 2]) repo.sh(`echo // ${turn} | tee -a old.js twin.js`).commit();
    return repo.sh('git mv old.js new.js').commit();
  };

  test('follow renames and the mailmap, and name partners', async () => {
    const repo = withHistory();
    const { files } = answer(repo, 'hotspots');
    expect(files.map(({ file }) => file)).toEqual(['new.js', 'twin.js', 'calm.js']);
    expect(files[0]).toMatchObject({
      commits: 3,
      findings: 1,
      owners: [{ name: 'Team', share: 1 }],
      changesWith: [{ file: 'twin.js', share: 1 }],
    });
    const { ask } = await connectAgent(repo);
    expect((await ask('forge_prepare', { path: 'new.js' })).changesWith).toEqual(files[0].changesWith);
  });

  test('leave out bulk changes and ignored revisions', () => {
    const repo = withHistory()
      .write({ 'calm.js': '// 1', ...many(60, (at) => [`${at}.txt`, '']) })
      .commit();
    repo.write({ 'calm.js': '// 2' }).commit().sh('git rev-parse HEAD > .git-blame-ignore-revs');
    expect(answer(repo, 'hotspots', 'calm.js').files).toMatchObject([{ commits: 1 }]);
  });

  test('need no temporary folder, and no commit', () => {
    const repo = withHistory();
    const { stdout } = repo.run(process.execPath, [CLI, 'hotspots', '--format=json'], {
      env: { TMPDIR: '/no/such/folder' },
    });
    expect(JSON.parse(stdout).files).toEqual(answer(repo, 'hotspots').files);
    expect(answer(project({ 'a.js': '' }).sh('git init -q'), 'hotspots')).toMatchObject({ commits: 0, files: [] });
  });

  test('say when history is missing', () => {
    const repo = withHistory().sh('git clone -q --depth 1 "file://$PWD" ../shallow');
    expect(answer(repo, 'hotspots', '--repo', '../shallow').notices).toMatchObject([{ code: 'shallow-clone' }]);
    expect(project().forge('hotspots')).toMatchObject({ status: 2, stderr: expect.stringContaining('git repository') });
  });
});

test('a branch is compared with its merge base', () => {
  const repo = project({ 'index.js': "import './a.js';\nimport './b.js';", 'a.js': "import './b.js';", 'b.js': '' });
  repo.plugin({ pattern: 'run($A)', message: 'Not $A' }).commit();
  repo.write({ 'index.js': "import './a.js';", 'b.js': "import './a.js';\nrun('<b>|@all');" });
  expect(JSON.parse(repo.forge('graph', '--since', 'HEAD', '--format', 'json').stdout).edges).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ from: 'b.js', to: 'a.js', change: 'added', cycle: true }),
      expect.objectContaining({ from: 'index.js', to: 'b.js', change: 'removed' }),
    ]),
  );
  const comment = repo.forge('health', '--since', 'HEAD', '--format', 'markdown').stdout;
  expect(comment).toMatch(/2 new findings.*from 100 to \d+.*New cycle.*```mermaid/s);
  expect(comment).not.toMatch(/<b>|@all/);
  const long = repo.write({ 'b.js': 'run(1);\n'.repeat(5000) }).forge('health', '--format', 'markdown').stdout;
  expect([long.length < 65_536, long.includes('more findings')]).toEqual([true, true]);
});

test('--min-score fails a run below it', () => {
  const repo = project({ 'a.js': 'run(1)' }).plugin({ pattern: 'run($A)', severity: 'P3' });
  expect(['66', '67'].map((score) => repo.forge('health', '--min-score', score).status)).toEqual([0, 1]);
});

test('suggested rules hold, pass their examples and catch a breach', () => {
  const repo = project({
    ...many(6, (at) => [`src/ui/view${at}.ts`, `import '../data/table${at}';`]),
    ...many(6, (at) => [`src/data/table${at}.ts`, "import 'pg';"]),
  });
  expect(
    answer(repo, 'suggest')
      .rules.map(({ id }) => id)
      .sort(),
  ).toEqual(['data-stays-below', 'pg-only-in-data']);
  repo.sh('forge suggest --write && forge test && forge health');
  expect(answer(repo, 'suggest').rules).toEqual([]);
  repo.write({ 'src/data/table0.ts': "import '../ui/view1';", 'src/ui/view2.ts': "import 'pg';" });
  expect(places(repo.health())).toEqual(['data-stays-below src/data/table0.ts:1', 'pg-only-in-data src/ui/view2.ts:1']);
});

describe('map', () => {
  test.each([
    [
      'a.ts',
      '/** Adds. */\nexport function add(a: number): number { return a; }\nfunction hidden() {}',
      ['function add(a: number): number: Adds.'],
    ],
    [
      'a.js',
      'const y = () => 1;\nexport { y as z };\nexport const { b, c: d } = e;\nexport default class K {}',
      ['z: const y = () => …', 'b', 'd', 'default class K'],
    ],
    ['a.py', 'import os\nfrom a import b\ndef f(x):\n    """Does."""\ndef _g(): pass', ['def f(x): Does.']],
    [
      'a.go',
      'package a\ntype S struct{}\ntype I interface{ M() }\n// Get gets.\nfunc (s *S) Get() {}',
      ['type S struct', 'func (s *S) Get(): Get gets.', 'type I interface', 'M()'],
    ],
    [
      'a.rs',
      '//! Crate.\n/// Runs.\npub fn run() {}\nfn own() {}\n#[macro_export]\nmacro_rules! m { () => {} }\npub mod inner { pub fn deep() {} }',
      ['pub fn run(): Runs.', 'macro_rules! m', 'pub fn deep()'],
    ],
  ])('lists the public names of %s', (file, code, expected) => {
    const lines = project({ [file]: code })
      .forge('map')
      .stdout.match(/(?<=^ *- ).*/gm);
    expect(lines.map((line) => line.replaceAll('`', ''))).toEqual(expected);
  });

  const SHOP = {
    'upload.ts': 'export function retryUpload() {}\nexport function rarelyWanted() {}',
    'upload.test.ts': "import { retryUpload } from './upload';",
    'cart.ts': "import { retryUpload } from './upload';\nexport function total() {}",
  };

  test('ranks files for a task, and keeps the most used names within a budget', async () => {
    const repo = project(SHOP);
    expect(answer(repo, 'map', '--for', 'retry failed uploads').files.map(({ file }) => file)).toEqual([
      'upload.ts',
      'upload.test.ts',
      'cart.ts',
    ]);
    for (const budget of [1, 40, 70, 100])
      expect(repo.forge('map', '--budget', `${budget}`).stdout.length).toBeLessThanOrEqual(budget);
    expect(answer(repo, 'map', '--budget', '70').files).toMatchObject([{ symbols: [{ name: 'retryUpload' }] }]);
    const { ask } = await connectAgent(repo);
    expect((await ask('forge_map', { for: 'cart total' })).files[0].file).toBe('cart.ts');
  });

  test('keeps a file current, and the rest of it as it is', () => {
    const repo = project({
      ...SHOP,
      'A.md': 'Ours\r\n<!-- forge:start -->\r\n<!-- forge:end -->\r\nToo',
      'B.md': 'Ours',
    });
    const statuses = [['--check'], [], ['--check']].map(
      (flags) => repo.forge('map', '--write', 'A.md', ...flags).status,
    );
    expect(statuses).toEqual([1, 0, 0]);
    expect(repo.read('A.md')).toMatch(/^Ours\r\n.*total\(\)`\r\n.*-->\r\nToo$/s);
    expect([repo.forge('map', '--write', 'B.md').status, repo.read('B.md')]).toEqual([2, 'Ours']);
  });
});

describe('--coverage', () => {
  const APP = {
    'package.json': { main: 'index.js' },
    'index.js': "import './lib/b.js';",
    'lib/a.js': 'f();',
    'lib/b.js': 'export function g() {}',
  };

  test.each([
    'SF:/elsewhere/app/lib/a.js\nDA:1,1\nend_of_record\n',
    '<?xml version="1.0"?><coverage><sources><source>/ci/lib</source></sources><packages><package><classes><class filename="a.js"><lines><line number="1" hits="2"/></lines></class></classes></package></packages></coverage>',
  ])('spares a file that ran: %j', (report) => {
    const repo = project({ ...APP, report });
    expect(places(repo.health())).toContain('dead_file lib/a.js:1');
    expect(places(repo.health('--coverage', 'report'))).toEqual(['dead_export lib/b.js:1']);
  });

  test('spares an exported function that ran, and no file that did not', () => {
    const report = 'SF:lib/b.js\nFN:1,g\nFNDA:1,g\nDA:1,1\nend_of_record\nSF:lib/a.js\nDA:1,0\nend_of_record\n';
    expect(places(project({ ...APP, report }).health('--coverage', 'report'))).toEqual(['dead_file lib/a.js:1']);
  });

  test.each([
    ['hello', 'is not a coverage report'],
    ['mode: set\nexample.com/x/y.go:1.1,2.2 1 1\n', 'names no file of the project'],
  ])('refuses %j', (report, message) => {
    expect(project({ ...APP, report }).forge('health', '--coverage', 'report')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
