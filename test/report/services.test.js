import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../helpers/project.js';

// The rules and limits of the services that read Forge's reports.

test('SARIF doubles braces, and rates a security rule', () => {
  const repo = project({ 'a.txt': 'x' }).plugin({ regex: 'x', message: 'Use {0}.', cwe: [94] });
  const [{ results, tool }] = JSON.parse(repo.forge('health', '--format', 'sarif').stdout).runs;
  expect([results[0].message.text, tool.driver.rules[0].properties['security-severity']]).toEqual([
    'Use {{0}}.',
    '8.0',
  ]);
});

test('SARIF keeps the 25,000 most severe results, and says so', () => {
  const repo = project({ 'a.txt': 'x\n'.repeat(25_000), 'z.txt': 'y' })
    .plugin({ regex: 'x' })
    .plugin({ id: 'y', regex: 'y', severity: 'P0' });
  const { stdout, stderr } = repo.forge('health', '--format', 'sarif');
  const [{ results, invocations }] = JSON.parse(stdout).runs;
  expect([results.length, results[0].ruleId]).toEqual([25_000, 'y']);
  for (const text of [stderr, invocations[0].toolExecutionNotifications[0].message.text])
    expect(text).toContain('25,000');
});

test('the job summary leaves room for what the step has written', () => {
  const repo = project({ 'a.txt': 'x\n'.repeat(4000) }).plugin({ regex: 'x', message: 'Long. '.repeat(40) });
  const summary = join(repo.home, 'summary.md');
  writeFileSync(summary, '-'.repeat(900_000));
  repo.run('forge', ['health', '--format', 'github'], { env: { GITHUB_STEP_SUMMARY: summary } });
  expect(readFileSync(summary).length).toBeLessThan(2 ** 20);
  expect(readFileSync(summary, 'utf8').slice(-200)).toContain('more findings do not fit');
});

test('GitLab tells apart the same finding in two projects of a repository', () => {
  const repo = project({ 'a/x.ts': "import './gone';", 'b/x.ts': "import './gone';" }).commit();
  const [a, b] = ['a', 'b'].map(
    (name) => JSON.parse(repo.forge('health', '--repo', name, '--format', 'gitlab').stdout)[0],
  );
  expect(a.fingerprint).not.toBe(b.fingerprint);
});

test('a graph that Mermaid would not draw says so', () => {
  const imports = (count) => Array.from({ length: count }, (_, index) => `import './${index}';\n`).join('');
  const repo = project(Object.fromEntries(Array.from({ length: 33 }, (_, index) => [`${index}.ts`, imports(index)])));
  expect(repo.forge('graph').stderr).toContain('at most 500 edges, and this graph has 528');
  expect(repo.forge('graph', '--format', 'dot').stderr).toBe('');
});
