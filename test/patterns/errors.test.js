import { expect, test } from 'vitest';
import { compilePattern } from '../../src/patterns/compile.ts';
import { places, project } from '../helpers/project.js';
import { check, expectMatches } from '../helpers/rules.js';

test.each([
  ['typescript', 'foo(', '"(" at column 4 of the pattern is never closed'],
  ['typescript', '}{ ][', '"}" at column 1 of the pattern closes nothing'],
  ['typescript', 'these are words', 'stops being code'],
  ['typescript', '$X.', 'stops being code'],
  ['typescript', 'f(a,,b)', 'stops being code'],
  ['rust', 'a.', 'stops being code'],
  ['typescript', '???', 'stops being code'],
  ['typescript', 'a +', 'stops being code'],
  ['typescript', '$$$', 'holds no code'],
  ['python', 'f($arg)', 'write $ARG'],
  ['go', 'func (', 'never closed'],
  ['rust', 'let = = 1', 'stops being code'],
  [undefined, 'a b c d (', 'not valid in any language'],
  ['typescript', `f(${'1, '.repeat(600)})`, 'the limit is 1000'],
])('%s: %j is refused', async (language, pattern, cause) => {
  const { findings } = await check(project().plugin({ language, pattern }));
  expect(findings).toMatchObject([
    { id: 'PluginPatternError', severity: 'P1', message: expect.stringContaining(cause) },
  ]);
});

test('an error in a block of lines is placed on its line', async () => {
  const plugin = 'id: a\nname: a\nseverity: P1\nlanguage: ts\npattern: |\n  if (a) {\n    f(]\n  }\n';
  expect(places(await check(project({ '.forge/plugins/a.yaml': plugin })))).toEqual([
    'PluginPatternError .forge/plugins/a.yaml:7',
  ]);
});

test.each([
  ['f($arg)', 'write $ARG'],
  ['use$HOOK()', 'filters'],
  ['f("a $B")', 'plain text'],
])('%j is valid, but gets a notice', async (pattern, advice) => {
  const { notices } = await expectMatches({ language: 'typescript', pattern }, 'f(x); useState();');
  expect(notices).toMatchObject([{ code: 'doubtful-pattern', message: expect.stringContaining(advice) }]);
});

test('a member whose name starts with a dollar gets none', async () => {
  expect(
    (await expectMatches({ language: 'typescript', pattern: 'db.$connect()' }, '«db.$connect()»;')).notices,
  ).toEqual([]);
});

test('a named language in which the pattern is not valid gets a notice', async () => {
  const { notices } = await check(project().plugin({ language: ['typescript', 'python'], pattern: 'new Foo($$$)' }));
  expect(notices).toMatchObject([{ code: 'language-skipped', message: expect.stringContaining('python') }]);
});

test('the compiled size is linear in the number of spreads and strings', async () => {
  const pattern = (count) => `f(${Array.from({ length: count }, (_, index) => `$$$, "s${index}"`).join(', ')})`;
  const size = (count) => JSON.stringify(compilePattern(pattern(count), 'TypeScript')).length;
  expect(size(80)).toBeLessThan(size(40) * 2.2);
  const call = `f(${Array.from({ length: 80 }, (_, index) => `0, 's${index}'`).join(', ')})`;
  await expectMatches({ language: 'typescript', pattern: pattern(80) }, `«${call}»; ${call.replace('s79', 'x')};`);
});
