import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PACKAGE_ROOT, places, project } from '../helpers/project.js';
import { check } from '../helpers/rules.js';

const HEAD = 'id: a\nname: A\nseverity: error\n';
const RULE = `${HEAD}pattern: run($X)\n`;
const withPlugin = (content) => project({ '.forge/plugins/a.yaml': content, 'a.ts': 'run(1);' });

describe('a broken plugin is one P1 at its line, and the others still run', () => {
  const bomb = `a: &a [1,1,1,1,1,1,1,1,1,1]\n${[...'bcdefghi'].map((key, at) => `${key}: &${key} [${`*${'abcdefgh'[at]},`.repeat(10)}]`).join('\n')}`;
  test.each([
    [`${HEAD}pattern: key: false\n`, 4, 'put quotes'],
    [`${HEAD}include:\n\t- a\n`, 5, 'spaces, not tabs'],
    [`${RULE}pattern: b\n`, 5, 'Keep one'],
    [`${HEAD}regex: "\\d"\n`, 4, 'single quotes'],
    [`${HEAD}<<<<<<< HEAD\na\n=======\n>>>>>>> b\n`, 4, 'merge-conflict'],
    [`${RULE}exlude: [a]\n`, 5, '"exclude"'],
    [`${RULE}Message: a\n`, 5, '"message"'],
    [`${RULE}files: [a]\n`, 5, '"include"'],
    [`${HEAD}file:\n  max_line: 3\n`, 5, '"max_lines"'],
    [RULE.replace('name: A\n', ''), 1, '`name` is missing'],
    [RULE.replace('error', 'fatal'), 3, 'not a severity'],
    [RULE.replace('id: a', 'id: No Way'), 1, 'lower-case'],
    [RULE.replace('id: a', 'id: dead_file'), 1, 'built-in'],
    [`${RULE}language: pyhton\n`, 5, '"python"'],
    [`${RULE}include: { a: 1 }\n`, 5, 'text or a list'],
    [HEAD, 1, 'no detector'],
    [`${HEAD}pattern: # TODO\n`, 4, 'comment'],
    [`${HEAD}pattern: { a: $B }\n`, 4, 'quotes'],
    [`${RULE}regex: a\n`, 5, 'one detector'],
    [`${HEAD}regex: a\ninside: b\n`, 5, 'no meaning'],
    [`${RULE}when: b\n`, 5, 'match_on'],
    [`${RULE}fix: go($Y)\n`, 5, '$Y'],
    [`${RULE}fix: go($$$)\n`, 5, 'Name it'],
    [`${RULE}filters:\n  - { variable: X, regex: a }\n  - { variable: Y, regex: a }\n`, 7, '$Y'],
    [`${RULE}filters: [{ variable: X }]\n`, 5, 'condition'],
    [`${HEAD}file: { companion: "{name}.md" }\n`, 4, '{stem}'],
    [`${RULE}include: "${'{a,b}'.repeat(20)}"\n`, 5, 'alternatives'],
    ['- id: a\n', 1, 'list'],
    ['', 1, 'empty'],
    [bomb, 1, 'aliases'],
    ['a: &a [*a]\n', 1, 'aliases'],
    [`a: ${'['.repeat(5000)}`, 1, 'YAML'],
    [`# ${'a'.repeat(2 ** 20)}`, 1, '1 MiB'],
    [Buffer.from([1, 0, 0, 2, 3, 0, 0, 0, 4]), 1, 'not text'],
  ])('%#', async (content, line, words) => {
    const report = await check(withPlugin(content).plugin({ pattern: 'run($X)' }));
    expect(places(report)).toEqual([`PluginParseError .forge/plugins/a.yaml:${line}`, 'rule a.ts:1']);
    expect(report.findings[0]).toMatchObject({ severity: 'P1', message: expect.stringContaining(words) });
  });
});

describe('a plugin as people save and type it means the same', () => {
  test.each([
    ['UTF-8 with a mark', `\uFEFF${RULE}`],
    ['UTF-16', Buffer.from(`\uFEFF${RULE.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['UTF-16 big-endian without a mark', Buffer.from(RULE, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(`# caf\xe9\n${RULE}`, 'latin1')],
    ['lone CRs', RULE.replaceAll('\n', '\r')],
    ['letter case and spaces', `${RULE.replace('error', '" Error "')}language: " TS"\n`],
    ['empty values', `${RULE}include:\nexclude: []\nmessage:\nlanguage:\n`],
    ['document markers', `---\n${RULE}---\n`],
  ])('%s', async (_, content) => {
    const report = await check(withPlugin(content));
    expect(report).toMatchObject({ findings: [{ id: 'a', severity: 'P1', message: 'A', file: 'a.ts' }], notices: [] });
  });

  test('a number as an id keeps its digits', async () => {
    expect(places(await check(withPlugin(RULE.replace('id: a', 'id: 007'))))).toEqual(['007 a.ts:1']);
  });
});

test('an unknown key that is no slip is a notice', async () => {
  const report = await check(withPlugin(`${RULE}owner: payments\n`));
  expect(report).toMatchObject({
    findings: [{ id: 'a' }],
    notices: [{ code: 'unknown-key', file: '.forge/plugins/a.yaml' }],
  });
});

test('one broken rule of a file spares the rest of it, and a duplicate id is reported on the later one', async () => {
  const repo = withPlugin(`${RULE}---\nid: b\n`).write({ '.forge/plugins/z/a.yml': RULE });
  expect(places(await check(repo))).toEqual([
    'PluginParseError .forge/plugins/a.yaml:6',
    'PluginParseError .forge/plugins/z/a.yml:1',
    'a a.ts:1',
  ]);
});

test('a YAML error in one rule of a file spares the others', async () => {
  const repo = withPlugin(`id: b\n---\nid: [\n---\n${RULE}`);
  expect(places(await check(repo))).toEqual(
    [1, 3].map((line) => `PluginParseError .forge/plugins/a.yaml:${line}`).concat('a a.ts:1'),
  );
});

test('registered paths load once, also from node_modules, and missing ones are findings', () => {
  const repo = withPlugin(RULE).write({
    'node_modules/rules/b.yaml': RULE.replace('id: a', 'id: b'),
    '.forge/team.yml': 'plugins:\n  - path: .forge/plugins\n  - path: gone\n  - pack: pyton\n',
    '.forge/config.toml': '[[plugins]]\npath = "node_modules/rules"\n[[plugins]]\npath = "lost.yaml"\n',
  });
  const broken = ['config.toml:3', 'team.yml:3', 'team.yml:4'].map((place) => `PluginParseError .forge/${place}`);
  expect(places(repo.health())).toEqual([...broken, 'a a.ts:1', 'b a.ts:1']);
});

test('a rule for a language that is not installed names the package', () => {
  const repo = project({ 'A.java': '' }).plugin({ language: 'java', pattern: 'f()' });
  const copy = join(repo.home, 'copy');
  for (const part of ['dist', 'rules', 'package.json'])
    cpSync(join(PACKAGE_ROOT, part), join(copy, part), { recursive: true });
  mkdirSync(join(copy, 'node_modules/@ast-grep'), { recursive: true });
  const names = (folder) => readdirSync(join(PACKAGE_ROOT, 'node_modules', folder)).map((name) => join(folder, name));
  for (const name of [...names(''), ...names('@ast-grep')].filter((each) => !/^@ast-grep(?:.lang-java)?$/.test(each))) {
    symlinkSync(join(PACKAGE_ROOT, 'node_modules', name), join(copy, 'node_modules', name));
  }
  const { status, stdout } = repo.run(process.execPath, [join(copy, 'dist/cli.cjs'), 'health']);
  expect([status, stdout]).toEqual([1, expect.stringContaining('Install the package @ast-grep/lang-java')]);
});
