import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT, places, project } from '../helpers/project.js';

const withRule = (files) => project(files).plugin({ language: 'python', pattern: 'run($A)' });
const rows = ({ exceptions }) => exceptions.map((each) => Object.values(each).join(' '));
const isValid = (name, value) =>
  new Ajv().validate(JSON.parse(readFileSync(join(PACKAGE_ROOT, `schemas/${name}.schema.json`), 'utf8')), value);
const day = (offset) => new Date(Date.now() + offset * 86_400_000).toISOString().slice(0, 10);

test('a suppression counts up to its last day, and then the finding says why it is back', () => {
  const lines = [day(1), day(-1), '2999-02-30', 'we migrate'].map(
    (until) => `run(a)  # forge-ignore: rule until ${until} -- soon\n`,
  );
  const { findings, notices } = withRule({ 'a.py': lines.join('') }).health();
  expect(findings).toMatchObject([
    { line: 2, message: `A rule. Its suppression ended on ${day(-1)}.` },
    { line: 3, message: expect.stringContaining('its date cannot be read') },
  ]);
  expect(notices.map(({ message }) => /line (\d) has "(.*?)" after until/.exec(message).slice(1))).toEqual([
    ['3', '2999-02-30'],
    ['4', 'we migrate'],
  ]);
});

test.each(['until: 2020-01-01', 'UNTIL 2020-01-01', '(until 2020-01-01)', 'until=2020-01-01'])(
  '%s is a date too',
  (until) => {
    expect(withRule({ 'a.py': `run(a)  # forge-ignore: rule ${until} -- soon\n` }).health()).toMatchObject({
      findings: [{ line: 1 }],
      notices: [],
    });
  },
);

test('the nearest settings say whether a reason is needed', () => {
  const code = 'run(a)  # forge-ignore: rule\nrun(b)  # forge-ignore: rule --\nrun(c)  # forge-ignore: rule -- ours\n';
  const report = withRule({
    '.forge/team.yml': 'suppressions: { require_reason: true }',
    'lax/.forge/team.yml': 'suppressions: { require_reason: false }',
    'a.py': code,
    'lax/a.py': code,
  }).health();
  expect(places(report)).toEqual(['rule a.py:1', 'rule a.py:2']);
  expect(report.findings[0].message).toContain('without a reason');
});

test.each([
  ['# noqa: E501  # forge-ignore: rule', '# noqa: E501'],
  ['# forge-ignore: rule  # type: ignore', '# type: ignore'],
  ['# noqa # forge-ignore: rule until 2999-01-01 -- see #12 # type: ignore', '# noqa # type: ignore'],
])('beside another tool: %s', (comment, rest) => {
  const repo = withRule({ 'a.py': `run(a)  ${comment}\n` });
  expect(repo.health()).toMatchObject({ findings: [], notices: [], summary: { suppressed: 1 } });
  repo.write({ 'a.py': `ok(a)  ${comment}\n` }).sh('forge health --fix --only unused_suppression');
  expect(repo.read('a.py')).toBe(`ok(a)  ${rest}\n`);
});

test('a comment that only speaks of a suppression is none', () => {
  const code = 'run(a)  # write forge-ignore: rule\nrun(b)  # write `# forge-ignore: rule`\n';
  expect(places(withRule({ 'a.py': code }).health())).toEqual(['rule a.py:1', 'rule a.py:2']);
});

test('forge exceptions lists what is in use', () => {
  const repo = withRule({
    'a.py':
      '# forge-ignore: rule until 2999-01-31 -- see https://example.com/#12\nrun(a)\nrun(b)\nok()  # forge-ignore: rule\n',
    'b.py': '# forge-ignore-file: rule\nrun(a)\nrun(b)\n',
  }).sh('forge baseline --only rule');
  const answer = JSON.parse(repo.forge('exceptions', '--format', 'json').stdout);
  expect(isValid('exceptions', answer)).toBe(true);
  expect(rows(answer)).toEqual([
    'suppression rule a.py 1 see https://example.com/#12 2999-01-31',
    'baseline rule a.py 3',
    'suppression rule b.py 1',
  ]);
  expect(repo.forge('exceptions', 'b.py').stdout).toMatch(
    /b\.py:1 +rule +suppression\n\n1 suppression and 0 baselined findings/,
  );
});

test('--since names the exceptions that a branch adds or prolongs, and not those that it moves', () => {
  const moved = 'def f():\n    run(a)  # forge-ignore: rule -- old\n    run(b)\n';
  const dated = (year) => `run(c)  # forge-ignore: rule until ${year}-01-01\n`;
  const repo = withRule({ 'a.py': moved, 'c.py': dated(2998) })
    .sh('forge baseline')
    .commit();
  repo.write({
    'a.py': 'run(d)\n',
    'b.py': `${moved}run(e)  # forge-ignore: rule -- <b>ours</b>\n`,
    'c.py': dated(2999),
  });
  const report = repo.sh('forge baseline').health('--since', 'HEAD');
  expect(isValid('report', report)).toBe(true);
  expect(rows(report)).toEqual([
    'baseline rule a.py 1',
    'suppression rule b.py 4 <b>ours</b>',
    'suppression rule c.py 1 2999-01-01',
  ]);
  expect(repo.forge('health', '--since', 'HEAD', '--format', 'markdown').stdout).toContain(
    '| suppression |  | &#60;b&#62;ours',
  );
  expect(repo.health().exceptions).toBeUndefined();
});
