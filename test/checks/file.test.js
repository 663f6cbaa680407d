import { expect, test } from 'vitest';
import { places, project } from '../helpers/project.js';
import { check } from '../helpers/rules.js';

const found = async (file, files, fields = {}) => places(await check(project(files).plugin({ file, ...fields })));

test('name', async () => {
  expect(await found({ name: '^[a-z-]+\\.ts$' }, { 'Src/good-one.ts': '', 'Src/BadOne.ts': '' })).toEqual([
    'rule Src/BadOne.ts:1',
  ]);
});

test('max_lines counts a last line with or without its end', async () => {
  const files = { 'a.txt': 'a\nb\n', 'b.txt': 'a\r\nb\r\nc', 'c.txt': '' };
  expect(await found({ max_lines: 2 }, files)).toEqual(['rule b.txt:1']);
});

test.each(['{dir}/{stem}.test{ext}', '{dir}/{stem}.test.{ext}'])('companion %s', async (companion) => {
  const files = { 'a.ts': '', 'a.test.ts': '', 'src/b.ts': '', 'c.py': '' };
  expect(await found({ companion }, files, { language: 'typescript' })).toEqual(['rule src/b.ts:1']);
});

test('required takes files, folders and globs', async () => {
  const required = ['README.md', 'docs/', 'LICENSE*', './SECURITY.md'];
  expect(await found({ required }, { 'README.md': '', 'docs/a.md': '', 'LICENSE.txt': '' })).toEqual([
    'rule SECURITY.md:1',
  ]);
});

test('a comment suppresses a finding about the whole file', async () => {
  expect(await found({ max_lines: 1 }, { 'a.sh': '#!/bin/sh\n# forge-ignore-file: rule\n' })).toEqual([]);
});
