import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT, project } from '../helpers/project.js';

const RULE = {
  pattern: 'run($A)',
  message: 'Do not run $A',
  description: 'It is slow.',
  suggestion: 'Walk.',
  url: 'https://example.com/run',
  cwe: ['CWE-400'],
  fix: 'walk($A)',
};
const repoWith = (files) => project(files).plugin(RULE);
const output = (repo, format) => repo.forge('health', '--format', format).stdout;

test('text', () => {
  expect(output(repoWith({ 'src/a.ts': `\nrun(1);\nrun([\n${'1, '.repeat(60)}]);` }), 'text')).toBe(
    [
      'P1 [rule] src/a.ts:2',
      '  Do not run 1',
      '  Match: run(1)',
      '  Why: It is slow.',
      '  Suggestion: Walk.',
      '  See: https://example.com/run, CWE-400',
      '',
      'P1 [rule] src/a.ts:3',
      `  Do not run [ ${'1, '.repeat(60)}]`,
      `  Match: run([ ${'1, '.repeat(37)}1,…`,
      '  Suggestion: Walk.',
      '',
      '2 findings (2 P1) in 1 file, 2 fixable with --fix. Score 9/100.\n',
    ].join('\n'),
  );
});

test('colour only when it is asked for, and never against NO_COLOR', () => {
  const repo = repoWith({ 'a.ts': 'run(1);' });
  const isColoured = (env) => repo.run('forge', ['health'], { env }).stdout.includes('\x1b[');
  expect([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(isColoured)).toEqual([false, true, false]);
});

test('JSON follows its schema and its order', () => {
  const repo = repoWith({ 'b.ts': 'run(1);', 'a.ts': '"😀"; run(1); run(1);', 'c.ts': "import './gone'; (" }).write({
    'd.ts': "import './gone';",
  });
  const report = repo.health();
  const validate = new Ajv().compile(
    JSON.parse(readFileSync(join(PACKAGE_ROOT, 'schemas/report.schema.json'), 'utf8')),
  );
  expect([validate(report), validate.errors]).toEqual([true, null]);
  expect(report.findings.map(({ severity, file, column }) => `${severity} ${file}:${column}`).slice(-4)).toEqual([
    expect.stringMatching(/^P0 d\.ts/),
    'P1 a.ts:7',
    'P1 a.ts:15',
    'P1 b.ts:1',
  ]);
});

test('fingerprints are unique, and survive edits elsewhere and a suppression of their twin', () => {
  const repo = repoWith({ 'a.ts': 'run(1);\nrun(1);\nrun(2);' });
  const prints = () => repo.health().findings.map(({ fingerprint }) => fingerprint);
  const before = prints();
  expect(new Set(before).size).toBe(3);
  repo.write({ 'a.ts': 'other();\nrun(1); // forge-ignore: rule\n  run(1);\nrun( 2 );' });
  expect(prints()).toEqual(before.slice(1));
});

test('the score does not punish size', () => {
  const files = (count) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`${index}.ts`, index % 10 ? '' : 'run(1);']));
  expect([10, 100].map((count) => repoWith(files(count)).health().summary.score)).toEqual([66, 66]);
});

test('GitHub gets annotations and a job summary, with paths from the top of the repository', () => {
  const repo = repoWith({ 'a,b.ts': 'run("<b>|%");' }).sh('git init -q ..');
  const { stdout } = repo.run('forge', ['ci', '--format', 'github'], { env: { GITHUB_STEP_SUMMARY: '../summary.md' } });
  expect(stdout.split('%0A')[0]).toBe(
    '::error file=project/a%2Cb.ts,line=1,endLine=1,col=1,endColumn=13,title=P1 [rule] A rule::Do not run "<b>|%25"',
  );
  expect(repo.read('../summary.md')).toContain('| P1 | rule | project/a,b.ts:1 | Do not run "&#60;b&#62;&#124;%" |');
});

test('GitLab', () => {
  expect(JSON.parse(output(repoWith({ 'a.ts': 'run(1);' }), 'gitlab'))).toEqual([
    {
      description: 'Do not run 1 Walk.',
      check_name: 'rule',
      fingerprint: expect.stringMatching(/^\w{32}$/),
      severity: 'critical',
      location: { path: 'a.ts', lines: { begin: 1, end: 1 } },
    },
  ]);
});

test('SARIF', () => {
  const [run] = JSON.parse(output(repoWith({ 'my dir/#a.ts': 'run(1);', 'b.py': 'def (' }), 'sarif')).runs;
  const region = { startLine: 1, startColumn: 1, endLine: 1, endColumn: 7 };
  expect(run).toMatchObject({
    columnKind: 'utf16CodeUnits',
    tool: {
      driver: {
        rules: [{ id: 'rule', helpUri: RULE.url, properties: { tags: ['security', 'external/cwe/cwe-400'] } }],
      },
    },
    invocations: [{ toolExecutionNotifications: [{ descriptor: { id: 'syntax-error' } }] }],
    results: [
      {
        ruleIndex: 0,
        level: 'error',
        locations: [{ physicalLocation: { artifactLocation: { uri: 'my%20dir/%23a.ts' }, region } }],
        fixes: [
          { artifactChanges: [{ replacements: [{ deletedRegion: region, insertedContent: { text: 'walk(1)' } }] }] },
        ],
      },
    ],
  });
});

test.each([
  ...['text', 'json', 'github', 'gitlab', 'sarif'].map((format) => ['health', '--format', format]),
  ['search', 'run($A)'],
  ['rules'],
  ['rules', 'rule'],
  ['test'],
])('escape sequences and runner commands stay inert: %s %s %s', (...args) => {
  const evil = '\x1b[2J\x9b2J\u202e\r\n::stop-commands::x\n  ::add-mask::y ##[error]z';
  const repo = project({ [`${evil}.ts`]: `run(\`${evil}\`);` });
  repo.plugin({
    pattern: 'run($A)',
    name: evil,
    message: `${evil} $A`,
    description: evil,
    suggestion: evil,
    [evil]: 1,
    examples: { invalid: [evil] },
  });
  const { stdout, stderr } = repo.forge(...args);
  expect(stdout).toContain('stop-commands');
  for (const active of ['\x1b', '\x9b', '\u202e', '\r', '##[']) expect(stdout + stderr).not.toContain(active);
  expect(stdout + stderr).not.toMatch(/^\s*::(?:stop|add)/m);
});
