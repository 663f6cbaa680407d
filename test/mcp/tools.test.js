import { expect, test } from 'vitest';
import { places, project } from '../helpers/project.js';
import { connectAgent } from './client.js';

function shop() {
  return project({
    'src/pay.ts': "import { tax } from './tax';\nexport function pay(sum: number) {\n  console.log(sum, tax);\n}\n",
    'src/tax.ts': 'export const tax = eval("1");\n',
    'src/pay.test.ts': "import { pay } from './pay';\npay(1);\n",
    'tools/job.py': 'print(1)\n',
  })
    .plugin({ id: 'no-log', severity: 'P2', pattern: 'console.log($$$)', language: 'typescript', include: 'src/' })
    .plugin({ id: 'no-eval', pattern: 'eval($CODE)', language: 'typescript', suggestion: 'Parse it.' })
    .plugin({ id: 'no-print', severity: 'P3', pattern: 'print($$$)', language: 'python' });
}

const pluginIds = ({ rules }) => rules.filter(({ origin }) => origin !== 'built-in').map(({ id }) => id);

test('offers tools that only read', async () => {
  const { tools } = await connectAgent(project());
  expect(Object.fromEntries(tools.map(({ name, inputSchema }) => [name, Object.keys(inputSchema.properties)]))).toEqual(
    {
      forge_health_check: ['paths', 'only', 'min_severity', 'staged', 'since', 'limit', 'offset'],
      forge_prepare: ['path', 'limit', 'offset'],
      forge_rules: ['id', 'limit', 'offset'],
      forge_search: ['pattern', 'language', 'paths', 'limit', 'offset'],
      forge_map: ['for', 'paths', 'budget', 'limit', 'offset'],
      forge_parse_file: ['path', 'ast', 'limit', 'offset'],
      forge_calls: ['symbol', 'direction', 'depth', 'to', 'entries', 'limit', 'offset'],
      forge_impact: ['symbol', 'limit', 'offset'],
      forge_raises: ['symbol', 'limit', 'offset'],
    },
  );
  for (const { annotations } of tools) expect(annotations.readOnlyHint).toBe(true);
});

test('forge_health_check narrows by path, rule and severity', async () => {
  const { ask, refusal } = await connectAgent(shop());
  const found = async (given) => places(await ask('forge_health_check', given));
  expect(await found({})).toEqual(['no-eval src/tax.ts:1', 'no-log src/pay.ts:3', 'no-print tools/job.py:1']);
  expect(await found({ paths: ['tools'] })).toEqual(['no-print tools/job.py:1']);
  expect(await found({ only: ['no-log'] })).toEqual(['no-log src/pay.ts:3']);
  expect(await found({ min_severity: 'warning' })).toEqual(['no-eval src/tax.ts:1', 'no-log src/pay.ts:3']);
  expect(await refusal('forge_health_check', { only: ['no-lgo'] })).toContain('Did you mean "no-log"?');
  expect(await refusal('forge_health_check', { min_severity: 'high' })).toContain('not a severity');
  expect(await refusal('forge_health_check', { paths: ['gone'] })).toContain('gone does not exist');
});

test('forge_health_check looks at what is staged or new', async () => {
  const repo = shop().commit().write({ 'a.py': 'print(2)\n', 'b.py': 'print(3)\n' }).sh('git add a.py');
  const { ask, refusal } = await connectAgent(repo);
  expect(places(await ask('forge_health_check', { staged: true }))).toEqual(['no-print a.py:1']);
  expect(places(await ask('forge_health_check', { since: 'HEAD' }))).toEqual(['no-print a.py:1', 'no-print b.py:1']);
  expect(await refusal('forge_health_check', { since: '--output=x' })).toContain('knows no commit');
});

test('plugins are read on every call, and a broken one is a finding', async () => {
  const repo = project({ 'a.js': 'f(1);\n' });
  const { ask } = await connectAgent(repo);
  expect(places(await ask('forge_health_check'))).toEqual([]);
  repo.plugin({ pattern: 'f($X)' });
  expect(places(await ask('forge_health_check'))).toEqual(['rule a.js:1']);
  repo.write({ '.forge/plugins/rule.yaml': 'id: [' });
  expect(places(await ask('forge_health_check'))).toEqual(['PluginParseError .forge/plugins/rule.yaml:1']);
  expect((await ask('forge_rules')).notices).toMatchObject([{ code: 'PluginParseError' }]);
});

test('forge_prepare gives the rules, findings, dependents and tests of a file', async () => {
  const { ask } = await connectAgent(shop());
  const answer = await ask('forge_prepare', { path: 'src/tax.ts' });
  expect(answer).toMatchObject({
    exists: true,
    dependents: ['src/pay.ts'],
    transitive: ['src/pay.test.ts'],
    tests: ['src/pay.test.ts'],
  });
  expect(places(answer)).toEqual(['no-eval src/tax.ts:1']);
  expect(pluginIds(answer)).toEqual(['no-eval', 'no-log']);
});

test('forge_prepare knows the rules for a file that is yet to be written', async () => {
  const { ask } = await connectAgent(shop().write({ '.gitignore': 'dist\n' }));
  const answer = await ask('forge_prepare', { path: 'lib/deep/new.ts' });
  expect(answer).toMatchObject({ exists: false, findings: [], notices: [] });
  expect(pluginIds(answer)).toEqual(['no-eval']);
  expect(await ask('forge_prepare', { path: 'dist/new.ts' })).toMatchObject({
    rules: [],
    notices: [{ code: 'not-checked' }],
  });
});

test('forge_rules lists as the command does, and explains one rule', async () => {
  const repo = shop();
  const { ask } = await connectAgent(repo);
  expect((await ask('forge_rules')).rules).toEqual(JSON.parse(repo.forge('rules', '--format', 'json').stdout));
  expect((await ask('forge_rules', { id: 'no-eval' })).rules).toMatchObject([
    { suggestion: 'Parse it.', detector: { type: 'pattern', pattern: ['eval($CODE)'] } },
  ]);
});

test('forge_search shows captures, and refuses a pattern that cannot match', async () => {
  const { ask, refusal } = await connectAgent(shop());
  expect(await ask('forge_search', { pattern: 'eval($X)', language: 'ts' })).toMatchObject({
    total: 1,
    matches: [{ file: 'src/tax.ts', line: 1, captures: { X: '"1"' } }],
  });
  expect(await refusal('forge_search', { pattern: 'foo(' })).toContain('foo(');
});

test('forge_parse_file outlines a file', async () => {
  const { ask } = await connectAgent(shop());
  expect(await ask('forge_parse_file', { path: 'src/pay.ts' })).toMatchObject({
    symbols: [{ name: 'pay', kind: 'function', line: 2 }],
    imports: [{ specifier: './tax', resolved: ['src/tax.ts'] }],
    exports: [{ name: 'pay' }],
  });
  const { nodes } = await ask('forge_parse_file', { path: 'src/pay.ts', ast: true });
  expect(nodes.map(({ kind }) => kind)).toContain('call_expression');
});

test('forge_prepare names every rule, however many there are', async () => {
  const repo = project({ 'a.ts': '' });
  for (let index = 0; index < 80; index++)
    repo.plugin({ id: `r${index}`, pattern: `f${index}()`, description: 'Why. '.repeat(150) });
  const { rules, truncated } = await (await connectAgent(repo)).ask('forge_prepare', { path: 'a.ts' });
  expect([rules.filter(({ id }) => /^r\d/.test(id)).length, truncated]).toEqual([80, undefined]);
  expect(JSON.stringify(rules).length).toBeLessThan(15_000);
});

test('answers about functions', async () => {
  const agent = await connectAgent(shop().write({ 'tools/job.py': 'def run():\n  raise KeyError()\n' }));
  const { calls } = await agent.ask('forge_calls', { symbol: 'pay', direction: 'up' });
  expect(calls).toMatchObject([{ from: 'src/pay.test.ts#<module>', to: 'src/pay.ts#pay', line: 2 }]);
  expect(await agent.ask('forge_impact', { symbol: 'pay' })).toMatchObject({ tests: ['src/pay.test.ts'] });
  expect((await agent.ask('forge_raises', { symbol: 'run' })).functions[0].raises).toMatchObject([
    { type: 'KeyError' },
  ]);
  expect(await agent.refusal('forge_calls', { symbol: 'pai' })).toContain('Did you mean');
});
