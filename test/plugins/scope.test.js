import fc from 'fast-check';
import { expect, test } from 'vitest';
import { globProblem, globs } from '../../src/support/globs.ts';
import { project } from '../helpers/project.js';
import { check } from '../helpers/rules.js';

const PATHS = [
  '.ci/a.ts',
  'a.ts',
  'app/(shop)/[id]/a.tsx',
  'gen/a.ts',
  'src/a.js',
  'src/a.test.ts',
  'src/a.ts',
  'src/gen/a.ts',
];
const repoWith = (fields) =>
  project(Object.fromEntries(PATHS.map((path) => [path, 'run();']))).plugin({ pattern: 'run()', ...fields });

test.each([
  [{ include: 'src/*.ts' }, ['src/a.test.ts', 'src/a.ts']],
  [{ include: 'gen' }, ['gen/a.ts', 'src/gen/a.ts']],
  [{ include: ['/gen/', './a.ts'] }, ['a.ts', 'gen/a.ts']],
  [{ include: 'src/**', exclude: ['*.test.ts', 'gen/'] }, ['src/a.js', 'src/a.ts']],
  [{ include: ['src', '!*.ts'] }, ['src/a.js']],
  [{ include: '!*.ts' }, ['app/(shop)/[id]/a.tsx', 'src/a.js']],
  [{ include: 'src', exclude: ['*.ts', '!src/a.ts'] }, ['src/a.js', 'src/a.ts']],
  [{ include: 'app/(shop)/[id]/**' }, ['app/(shop)/[id]/a.tsx']],
  [{ include: 'src\\gen\\**' }, ['src/gen/a.ts']],
  [{ include: '.ci' }, ['.ci/a.ts']],
  [{ language: 'javascript' }, ['src/a.js']],
  [{ language: 'javascript', include: 'src/**' }, ['src/a.js']],
  [{ language: 'javascript', include: 'src/a.{js,ts}' }, ['src/a.js', 'src/a.ts']],
])('%j', async (fields, expected) => {
  const { findings, notices } = await check(repoWith(fields));
  expect([findings.map(({ file }) => file), notices]).toEqual([expected, []]);
});

test.each([
  [{ include: 'scr/**' }, 'select no file'],
  [{ include: 'src/**', language: 'python' }, 'select no python file'],
  [{ exclude: '*' }, 'select no file'],
])('%j selects nothing, and says so', async (fields, words) => {
  expect((await check(repoWith(fields))).notices).toMatchObject([
    { code: 'empty-scope', message: expect.stringContaining(words) },
  ]);
});

test('globs without braces or negation agree with git', () => {
  const names = ['a', 'b', 'ab', '.a', 'a.ts', 'a+(b)'];
  const paths = names.flatMap((x) => [`${x}.f`, ...names.flatMap((y) => [`${x}/${y}.f`, `${x}/${y}/a.ts`])]);
  const repo = project().sh('git init -q');
  const segments = fc.array(fc.constantFrom(...names, '*', '**', 'a*', '?', '*.f', '*.ts', '[ab]'), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.property(fc.constantFrom('', '/'), segments, fc.constantFrom('', '/'), (before, parts, after) => {
    const glob = before + parts.join('/') + after;
    const { stdout } = repo
      .write({ '.gitignore': glob })
      .run('git', ['check-ignore', '--stdin'], { input: paths.join('\n') });
    expect(paths.filter(globs([glob]))).toEqual(stdout.split('\n').slice(0, -1));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('any glob works or has a stated problem', () => {
  const glob = fc.string({ unit: fc.constantFrom(...'ab/*?[]{},!\\.()^-: '), maxLength: 12 });
  fc.assert(
    fc.property(glob, (written) => {
      if (globProblem(written) === undefined) expect(globs([written])('a/b.ts')).toBeTypeOf('boolean');
    }),
    { seed: 2, numRuns: 2000 },
  );
});
