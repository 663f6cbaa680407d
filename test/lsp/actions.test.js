import { expect, test } from 'vitest';
import { project } from '../helpers/project.js';
import { openEditor } from './editor.js';

const titles = (actions) => actions.map(({ title }) => title);

test('offers the fix first, for the text as it is now', async () => {
  const editor = await openEditor(project().plugin({ pattern: 'f($X)', fix: 'g($X)' }));
  const actions = await editor.open('a.js', 'f(1);\n').type('a.js', '\n"😀"; f(2);\n').actions('a.js', 2);
  expect(titles(actions)).toEqual([
    'Fix rule: replace with g(2)',
    'Suppress rule on this line',
    'Suppress rule in this file',
  ]);
  expect(actions[0]).toMatchObject({ kind: 'quickfix', isPreferred: true, diagnostics: [{ code: 'rule' }] });
  expect(await editor.actions('a.js', 1)).toEqual([]);
  expect(await editor.actions('a.js', 2, ['refactor'])).toEqual([]);
  expect(editor.apply('a.js', actions[0])).toBe('\n"😀"; g(2);\n');
});

test('fixes a whole file, nested matches too, and writes nothing', async () => {
  const repo = project({ 'a.js': 'a();\nf(f(1));\nf(2); // forge-ignore: rule\nf(3);\nz();\n' });
  const editor = await openEditor(repo.plugin({ pattern: 'f($X)', fix: 'g($X)' }));
  const [action] = await editor.open('a.js').actions('a.js', 1, ['source.fixAll']);
  expect(editor.apply('a.js', action)).toBe('a();\ng(g(1));\nf(2); // forge-ignore: rule\ng(3);\nz();\n');
  expect(repo.read('a.js')).toContain('f(f(1))');
});

/** Each text is the result. The part in «» is what the action inserts. */
test.each([
  ['a.ts', 'if (a) {\r\n«\t// forge-ignore: rule\r\n»\tBAD();\r\n}\r\n'],
  ['a.ts', '\ufeff«// forge-ignore: rule\n»BAD();\n'],
  ['a.ts', '// forge-ignore: other-rule«, rule»\nBAD(OTHER);\n'],
  ['a.ts', 'BAD(OTHER); // forge-ignore: other-rule«, rule»\n'],
  ['a.ts', '// forge-ignore: other-rule -- a reason\n«// forge-ignore: rule\n»BAD(OTHER);\n'],
  ['a.ts', 'OTHER(); // forge-ignore: other-rule\n«// forge-ignore: rule\n»BAD();\n'],
  ['a.ts', '// eslint-disable-next-line\nBAD();« // forge-ignore: rule»\n'],
  ['a.ts', 'use(`a\nb`, BAD);« // forge-ignore: rule»\n'],
  ['a.tsx', 'use(\n  <p>\n«    {/* forge-ignore: rule */}\n»    <BAD />\n  </p>,\n);\n'],
  ['a.tsx', 'use(\n  <p\n«    // forge-ignore: rule\n»    id={BAD}\n  />,\n);\n'],
  ['a.py', 'def f():\n«    # forge-ignore: rule\n»    BAD()\n'],
  ['a.py', 'a = 1 + \\\n    BAD« # forge-ignore: rule»\n'],
  ['a.go', 'package a\n\n«// forge-ignore: rule\n»var a = BAD\n'],
  ['a.vue', '<script>\n«// forge-ignore: rule\n»BAD();\n</script>\n'],
  ['a.vue', '<template>\n«  <!-- forge-ignore: rule -->\n»  <BAD />\n</template>\n'],
  ['a.yml', 'a:\n«  # forge-ignore: rule\n»  b: BAD\n'],
  ['a.py', '#!/usr/bin/env python\n«# forge-ignore-file: rule\n»a = 1\nBAD()\n'],
])('suppresses in %s: %j', async (path, marked) => {
  const repo = project().plugin({ regex: 'BAD' }).plugin({ id: 'other-rule', regex: 'OTHER' });
  const before = marked.replace(/«.*»/s, '');
  const editor = await openEditor(repo);
  const actions = await editor.open(path, before).actions(path, before.split('BAD')[0].split('\n').length);
  const wanted = `Suppress rule ${marked.includes('-file') ? 'in this file' : 'on this line'}`;
  expect(titles(actions)).toContain(wanted);
  expect(editor.apply(path, actions[titles(actions).indexOf(wanted)])).toBe(marked.replace(/[«»]/g, ''));
  expect(await editor.diagnostics(path)).toEqual([]);
});

test('offers no comment where none would work', async () => {
  const editor = await openEditor(project().plugin({ regex: 'BAD' }));
  expect(await editor.open('a.json', '["BAD"]\n').actions('a.json', 1)).toEqual([]);
  const inString = await editor.open('a.js', 'use(`\nBAD\n`);\n').actions('a.js', 2);
  expect(titles(inString)).toEqual(['Suppress rule in this file']);
});
