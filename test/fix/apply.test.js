import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { writeChanges } from '../../src/fix/write.ts';
import { places, project } from '../helpers/project.js';
import { check } from '../helpers/rules.js';
import { ownSources } from '../helpers/samples.js';

const failing = vi.hoisted(() => ({ target: undefined }));
// Nothing that a test can do to a real file makes a rename fail for root.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const renameSync = (from, to) => {
    if (to === failing.target) throw Object.assign(new Error('full'), { code: 'ENOSPC' });
    fs.renameSync(from, to);
  };
  return { ...fs, renameSync };
});

const RENAME = { pattern: 'old($$$A)', fix: 'neo($$$A)' };
const change = (path) => ({ path, before: Buffer.from('old'), after: Buffer.from('neo'), count: 1 });

test('mode, encoding, mark and line ends stay', () => {
  const forms = (text) => ({
    'a.ts': Buffer.from(`\uFEFF${text}`),
    'b.ts': Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'c.ts': Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
    'd.ts': Buffer.from(text, 'latin1'),
  });
  const repo = project(forms(' "é"; old(1);\r\nkeep();\n')).plugin(RENAME).sh('chmod 751 a.ts');
  expect(repo.health('--fix').summary).toMatchObject({ fixed: 4, P1: 0 });
  for (const [path, bytes] of Object.entries(forms(' "é"; neo(1);\r\nkeep();\n')))
    expect(repo.read(path, null)).toEqual(bytes);
  expect(statSync(join(repo.root, 'a.ts')).mode & 0o777).toBe(0o751);
});

test('a result that the encoding cannot hold is refused', () => {
  const repo = project({ 'a.ts': Buffer.from('old("é");', 'latin1') }).plugin({ ...RENAME, fix: 'neo("→")' });
  expect(repo.health('--fix').notices).toMatchObject([{ message: expect.stringContaining('encoding') }]);
});

test('a file that changed meanwhile, or lies behind a link, is not written', () => {
  const repo = project({ 'a.ts': 'old', 'b.ts': 'newer', '../outside/c.ts': 'old' }).sh('ln -s ../outside link');
  const notices = [];
  writeChanges(repo.root, ['a.ts', 'b.ts', 'link/c.ts'].map(change), notices);
  expect(['a.ts', 'b.ts', 'link/c.ts'].map((path) => repo.read(path))).toEqual(['neo', 'newer', 'old']);
  expect(notices.map(({ file }) => file)).toEqual(['b.ts', 'link/c.ts']);
});

test('when a write fails, the earlier ones are rolled back and nothing is left lying', () => {
  const repo = project({ 'a.ts': 'old', 'b.ts': 'old', 'c.ts': 'old' });
  failing.target = join(repo.root, 'b.ts');
  expect(() => writeChanges(repo.root, ['a.ts', 'b.ts', 'c.ts'].map(change), [])).toThrow(
    'b.ts cannot be written: the disk is full. No file was changed.',
  );
  expect(readdirSync(repo.root).map((name) => [name, repo.read(name)])).toEqual([
    ['a.ts', 'old'],
    ['b.ts', 'old'],
    ['c.ts', 'old'],
  ]);
});

test('suppressed and baselined findings are left alone', () => {
  const repo = project({ 'a.ts': 'old(1);\n' }).plugin(RENAME).sh('forge baseline');
  repo.write({ 'a.ts': 'old(1);\nold(2); // forge-ignore: rule\nold(3);\n' }).health('--fix');
  expect(repo.read('a.ts')).toBe('old(1);\nold(2); // forge-ignore: rule\nneo(3);\n');
});

test('a fix does not move a suppressed finding away from its comment', () => {
  const source = '// forge-ignore: rule\nwrap(old(1));\n';
  const repo = project({ 'a.ts': source })
    .plugin(RENAME)
    .plugin({ id: 'wrap', pattern: 'wrap($X);', fix: 'a();\nb($X);' });
  expect([repo.health('--fix').summary.fixed, repo.read('a.ts')]).toEqual([0, source]);
});

test('rules feed each other, and one that never settles does not hold up the rest', () => {
  const repo = project({ 'a.ts': 'old(1); grow(2);' })
    .plugin(RENAME)
    .plugin({ id: 'next', pattern: 'neo($X)', fix: 'last($X)' });
  const report = repo.plugin({ id: 'grow', pattern: 'grow($X)', fix: 'grow($X + 1)' }).health('--fix');
  expect([repo.read('a.ts'), places(report)]).toEqual(['last(1); grow(2);', ['grow a.ts:1']]);
});

test('deep nesting settles', () => {
  const nested = (name) => `${`${name}(`.repeat(40)}1${')'.repeat(40)};`;
  expect(
    project({ 'a.ts': nested('old') })
      .plugin(RENAME)
      .sh('forge health --fix')
      .read('a.ts'),
  ).toBe(nested('neo'));
});

test('with --staged, a partly staged file is not touched, and the user is told what to stage', () => {
  const repo = project()
    .plugin(RENAME)
    .commit()
    .write({ 'a.ts': 'old(1);', 'b.ts': 'old(2);' })
    .sh('git add -A')
    .write({ 'b.ts': 'old(3);', 'c.ts': 'old(4);' });
  const { status, stdout } = repo.forge('health', '--staged', '--fix');
  expect(['a.ts', 'b.ts', 'c.ts'].map((path) => repo.read(path))).toEqual(['neo(1);', 'old(3);', 'old(4);']);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/git add a\.ts.*git add b\.ts/s)]);
});

test('a dry run writes nothing, and git applies its patch', () => {
  const files = (name) => ({
    'no end.ts': Buffer.from(`a();\n${name}(1);`),
    'größe.ts': Buffer.from(`"é";\r\n${name}(1);\r\n`, 'latin1'),
    'wide.ts': Buffer.from(`\uFEFF${name}(1);\n`, 'utf16le'),
    'many.ts': Buffer.from(`${name}(1);\n`.repeat(2500)),
  });
  const repo = project(files('old')).plugin(RENAME).sh('git init -q .. && git add . && git commit -qm a');
  repo.sh(
    'forge health --fix --dry-run > ../fix.patch; test $? = 1 && git diff --quiet && cd .. && git apply fix.patch',
  );
  for (const [path, bytes] of Object.entries(files('neo')))
    expect(repo.read(path, null).equals(bytes), path).toBe(true);
});

test('the reports carry the fixes', () => {
  const repo = project({ 'a.ts': 'old(1); old<T>(2);' }).plugin(RENAME);
  expect(repo.health().findings.map(({ fix }) => fix)).toEqual([
    { line: 1, column: 1, endLine: 1, endColumn: 7, text: 'neo(1)' },
    undefined,
  ]);
  expect(repo.forge('health').stdout).toContain('1 fixable with --fix');
});

test('bytes outside the edits never change, and a second run changes nothing', async () => {
  const gap = fc.constantFrom('', ' ', '\n', '\r\n', '\t ', '\n\n  ');
  const { call } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('1', '"old(é😀)"', '`\n old()`', 'a /* old() */ + b', '{ old }'),
      tie('call'),
    ),
    call: fc
      .tuple(fc.constantFrom('§', 'keep'), gap, fc.array(tie('value'), { maxLength: 2 }), gap, gap)
      .map(([name, before, values, between, after]) => `${name}(${before}${values.join(`,${between}`)}${after})`),
  }));
  const repo = project().plugin(RENAME);
  const property = fc.asyncProperty(
    fc.constantFrom('', '\uFEFF'),
    fc.array(fc.tuple(gap, call), { maxLength: 4 }),
    async (mark, statements) => {
      const text = mark + statements.map(([before, code]) => `${before}${code};`).join('');
      await check(repo.write({ 'a.ts': text.replaceAll('§', 'old') }), { fix: true });
      expect(repo.read('a.ts')).toBe(text.replaceAll('§', 'neo'));
      expect((await check(repo, { fix: true })).summary.fixed).toBe(0);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 80 });
});

test('any template leaves valid code valid', async () => {
  const pieces = [
    '$X',
    '$$$R',
    'g',
    '(',
    ')',
    '[',
    ']',
    ',',
    ';',
    ' ',
    '\n',
    '*',
    '.',
    '"',
    '`',
    '//',
    '{',
    '}',
    '-',
    '$',
  ];
  const repo = project();
  const property = fc.asyncProperty(fc.array(fc.constantFrom(...pieces), { maxLength: 7 }), async (parts) => {
    repo
      .write({ 'a.ts': 'old(a + b);\nx = old(1, 2) * 3;\n' })
      .plugin({ pattern: 'old($X, $$$R)', fix: parts.join('') });
    await check(repo, { fix: true });
    const { notices } = await check(repo.plugin({ pattern: '$A' }));
    expect(notices).toEqual([]);
  });
  await fc.assert(property, { seed: 2, numRuns: 150 });
});

test('a rename there and back leaves real code as it was', async () => {
  const sources = ownSources('patterns');
  const repo = project(sources);
  mkdirSync(join(repo.root, '.forge'));
  const there = await check(repo.plugin({ pattern: '$X.map($$$A)', fix: '$X.renamed($$$A)' }), { fix: true });
  const back = await check(repo.plugin({ pattern: '$X.renamed($$$A)', fix: '$X.map($$$A)' }), { fix: true });
  expect(there.summary.fixed).toBeGreaterThan(20);
  expect(back.summary.fixed).toBe(there.summary.fixed);
  for (const [path, text] of Object.entries(sources)) expect(repo.read(path)).toBe(text);
});
