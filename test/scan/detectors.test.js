import { describe, expect, test } from 'vitest';
import { places, project } from '../helpers/project.js';
import { check, expectMatches, messagesOf } from '../helpers/rules.js';

const ts = (fields) => ({ language: 'typescript', ...fields });

describe('refinements', () => {
  test.each([
    [{ pattern: ['a($X)', 'b($X)', '$F(1)'], not: 'b(0)' }, '«a(1)»; «b(2)»; b(0);'],
    [
      { pattern: 'await $X', not_inside: 'try { $$$ } catch ($E) { $$$ }' },
      '«await a()»;\ntry { if (x) await b(); } catch (e) {}',
    ],
    [
      { pattern: 'get($I)', inside: 'for (const $I of $L) { $$$ }' },
      'get(i); for (const i of l) { «get(i)»; get(j); }',
    ],
    [{ pattern: 'while ($C) { $$$ }', inside: 'while ($D) { $$$ }' }, 'while (a) { «while (b) {}» }'],
    [{ pattern: 'write()', not_inside: 'lock(); $$$; unlock();' }, 'lock(); write(); unlock(); «write()»;'],
    [{ pattern: 'log.$M()', filters: [{ not: { variable: 'M', values: ['warn'] } }] }, '«log.info()»; log.warn();'],
    [
      { pattern: 'hash($A)', filters: [{ variable: '$A', values: ['md5', 1, null] }] },
      `«hash('md5')»; «hash(1)»; «hash(null)»; hash("sha1");`,
    ],
    [
      { pattern: 'f($N)', filters: [{ variable: 'N', greater_than: 10, less_than_or_equal: 1000 }] },
      '«f(1_000)»; «f(0xff)»; f(10); f(-20); f(n); f("20");',
    ],
    [
      {
        pattern: 'f($A, $B)',
        filters: [
          {
            either: [
              { variable: 'A', less_than: 0 },
              { variable: 'B', regex: '^x' },
            ],
          },
        ],
      },
      '«f(-1, a)»; «f(1, xy)»; f(1, a);',
    ],
    [{ pattern: 'f($$$A)', filters: [{ variable: 'A', regex: '(?i)secret' }] }, '«f(1, SECRET)»; f();'],
    [{ pattern: 'f($$$, $X, $$$)', filters: [{ variable: 'X', regex: '^secret$' }] }, '«f(a, b, secret)»; f(a, b);'],
    [
      { pattern: 'f()', inside: 'function $N() { $$$ }', filters: [{ variable: 'N', regex: '^test' }] },
      'function testA() { function b() { «f()»; } }\nfunction c() { f(); }',
    ],
    [{ pattern: 'f($A)', constraints: { A: { kind: 'number' } } }, '«f<T>(1)»; f(a);'],
  ])('%j', (fields, marked) => expectMatches(ts(fields), marked));
});

describe('absence', () => {
  const files = { 'a.ts': '\nconst app = express();', 'b.ts': 'express().use(helmet());', 'c.ts': '' };

  test('is reported at line 1, even where the text rules out a parse', async () => {
    const repo = project(files).plugin(ts({ pattern: 'helmet()', match_on: 'absence' }));
    expect(places(await check(repo))).toEqual(['rule a.ts:1', 'rule c.ts:1']);
  });

  test.each([{ pattern: 'helmet()' }, { regex: 'helmet' }])('with `when`, at its first match: %j', async (detector) => {
    const repo = project(files).plugin(ts({ ...detector, match_on: 'absence', when: 'express()' }));
    expect(places(await check(repo))).toEqual(['rule a.ts:2']);
  });

  test('in a text file `when` is a regular expression', async () => {
    const repo = project({ 'a/Dockerfile': '#\nFROM a\n', 'b/Dockerfile': 'FROM a\nUSER b\n', 'c/Dockerfile': '' });
    expect(places(await check(repo.plugin({ regex: '^USER ', match_on: 'absence', when: '^FROM ' })))).toEqual([
      'rule a/Dockerfile:2',
    ]);
  });
});

describe('regex', () => {
  test('reads any text file with any line end, but no binary and not its own plugin', async () => {
    const repo = project({ Dockerfile: '# a\r\nFROM x:latest\r\n', 'a.png': Buffer.from('\x01\0\0\x02FROM x:latest') });
    const report = await check(
      repo.plugin({ regex: 'FROM (?<IMAGE>.*):latest$', message: '$IMAGE, $1', description: 'FROM x:latest' }),
    );
    expect(report.findings).toMatchObject([{ file: 'Dockerfile', line: 2, column: 1, endColumn: 14, message: 'x, x' }]);
    expect(report.notices).toEqual([]);
  });

  test('an expression that can match nothing does not report every character', () =>
    expectMatches({ regex: '^$' }, 'a\n«»\nb\n', 'a.txt'));

  test.each([
    { regex: '(a+)+$' },
    ts({ pattern: 'f($A)', filters: [{ variable: 'A', regex: '(a+)+$' }] }),
    { file: { name: '(a+)+$' } },
  ])('one that backtracks without end is stopped and reported: %j', async (fields) => {
    const name = `${'a'.repeat(60)}b`;
    const repo = project({ [`${name}.ts`]: `f(${name});` })
      .plugin(fields)
      .plugin(ts({ id: 'other', pattern: 'f($A)' }));
    expect((await check(repo)).findings.map(({ id }) => id)).toEqual(['PluginPatternError', 'other']);
  });

  test.each(['(', '[[:alpha:]]+', '\\Afoo'])('%s is a pattern error', async (regex) => {
    expect((await check(project().plugin({ regex }))).findings).toMatchObject([{ id: 'PluginPatternError' }]);
  });
});

describe('rule', () => {
  test('has exactly the meaning that ast-grep gives it', () =>
    expectMatches(ts({ rule: { pattern: 'use($A)' } }), '«use(1)»; use<number>(1);'));

  test('takes utils, constraints and transforms', async () => {
    const rule = ts({
      rule: { any: [{ matches: 'call' }, { kind: 'debugger_statement' }] },
      utils: { call: { pattern: '$F($$$ARGS)' } },
      constraints: { F: { regex: '^get' } },
      transform: { LOUD: { convert: { source: '$F', toCase: 'upperCase' } } },
      message: '$LOUD($$$ARGS)',
    });
    expect(await messagesOf(rule, 'getA(1, 2); set(); debugger;')).toEqual(['GETA(1, 2)', '()']);
  });

  test.each([{ kind: 'no_such_kind' }, { pattern: 'foo(' }, { matches: 'nothing' }, { patern: 'a' }])(
    '%j is a pattern error',
    async (rule) => {
      expect((await check(project().plugin(ts({ rule })))).findings).toMatchObject([{ id: 'PluginPatternError' }]);
    },
  );
});

describe('ast-grep rule files', () => {
  const file = (id, rest = '') => `id: ${id}\nlanguage: TypeScript\nrule: { pattern: run($A) }\n${rest}`;

  test('keep their own severities, globs and meaning of language', async () => {
    const repo = project({
      '.forge/plugins/a.yml': [file('Hint', 'files: ["src/*.ts"]\nnote: why\n'), file('off', 'severity: off\n')].join(
        '---\n',
      ),
      'src/deep/a.ts': 'run(1);',
      'src/b.tsx': 'run(1);',
      'c.ts': 'run(1);',
    });
    expect((await check(repo)).findings).toMatchObject([
      { id: 'Hint', severity: 'P3', file: 'src/deep/a.ts', description: 'why' },
    ]);
  });

  test('may have punctuation in util ids, and extra keys, which make one notice for the whole pack', async () => {
    const old = (id) =>
      `id: ${id}\nlanguage: python\npack: 1\nutils:\n  run(...): { pattern: run($A) }\nrule: { matches: run(...) }\n`;
    const report = await check(
      project({ '.forge/plugins/a.yml': old('a'), '.forge/plugins/b.yml': old('b'), 'a.py': 'run(1)\n' }),
    );
    expect(places(report)).toEqual(['a a.py:1', 'b a.py:1']);
    expect(report.notices).toMatchObject([{ code: 'unknown-key', message: expect.stringContaining('1 more rule') }]);
  });

  test('are told when their rewriters cannot be honoured', async () => {
    const report = await check(
      project({ '.forge/plugins/a.yml': file('a', 'rewriters: [{ id: b }]\nfix: $B\n'), 'a.ts': 'run(1);' }),
    );
    expect(report.findings.map(({ id, fix }) => [id, fix])).toEqual([['a', undefined]]);
    expect(report.notices).toMatchObject([{ code: 'unsupported', message: expect.stringContaining('rewriters') }]);
  });

  test('obey ast-grep-ignore, which other rules do not', async () => {
    const source = 'x;\n// ast-grep-ignore\nrun(1);\nrun(2); // ast-grep-ignore: a\n// ast-grep-ignore: b\nrun(3);';
    const repo = project({ '.forge/plugins/a.yml': file('a'), 'a.ts': source }).plugin(ts({ pattern: 'run(1)' }));
    expect(places(await check(repo))).toEqual(['rule a.ts:3', 'a a.ts:6']);
  });
});
