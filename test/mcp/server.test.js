import { expect, test } from 'vitest';
import { CLI, places, project } from '../helpers/project.js';
import { connectAgent } from './client.js';

const withFinding = () => project({ 'src/a.js': 'f(1);\n', 'b.js': 'f(2);\n' }).plugin({ pattern: 'f($X)' });

test('serves the folder that it is given, in the newest protocol too', async () => {
  const repo = withFinding();
  const options = { versionNegotiation: { mode: 'auto' } };
  const { ask } = await connectAgent(repo, { args: ['project'], cwd: repo.home, options });
  expect(places(await ask('forge_health_check', { paths: [`${repo.root}/src`] }))).toEqual(['rule src/a.js:1']);
  expect(repo.forge('serve', 'nowhere')).toMatchObject({ status: 2, stdout: '' });
});

test('answers what was asked before its input ended, with nothing else on stdout', () => {
  const clientInfo = { name: 'script', version: '1' };
  const input = [
    { id: 1, method: 'initialize', params: { protocolVersion: '2024-11-05', capabilities: {}, clientInfo } },
    { method: 'notifications/initialized' },
    { id: 2, method: 'tools/call', params: { name: 'forge_health_check' } },
  ].map((message) => `${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
  const { status, stdout } = withFinding().run(process.execPath, [CLI, 'serve'], { input: `junk\n${input.join('')}` });
  const answers = stdout.trimEnd().split('\n').map(JSON.parse);
  expect([status, ...answers.map(({ id }) => id)]).toEqual([0, 1, 2]);
  expect(JSON.parse(answers[1].result.content[0].text).findings).toHaveLength(2);
});

test('reads nothing outside the root', async () => {
  const repo = withFinding()
    .write({ '../outside/private.js': 'export const hidden = f(42);\n' })
    .sh('ln -s ../outside door && ln -s ../outside/private.js window.js');
  const { ask, refusal } = await connectAgent(repo);
  for (const path of ['../outside/private.js', `${repo.home}/outside/private.js`, 'door/private.js', 'door/none.js']) {
    expect(await refusal('forge_parse_file', { path })).toContain('outside the project');
    expect(await refusal('forge_prepare', { path })).toContain('outside the project');
    expect(await refusal('forge_health_check', { paths: [path] })).toContain('outside the project');
    expect(await refusal('forge_search', { pattern: 'f($X)', paths: [path] })).toContain('outside the project');
  }
  expect(await refusal('forge_parse_file', { path: 'window.js' })).toContain('not a source file');
  expect((await ask('forge_prepare', { path: 'window.js' })).findings).toEqual([]);
  expect((await ask('forge_search', { pattern: 'f(42)' })).matches).toEqual([]);
});

test('does not follow a link that has replaced a tracked folder', async () => {
  const repo = withFinding().commit().write({ '../outside/a.js': 'f(42);\n' }).sh('rm -r src && ln -s ../outside src');
  const { ask } = await connectAgent(repo);
  expect(places(await ask('forge_health_check'))).toEqual(['rule b.js:1']);
});

test('takes the names that a model may guess, and says which it does not know', async () => {
  const repo = withFinding().plugin({ pattern: 'f($X)', fix: 'g($X)' });
  const { ask } = await connectAgent(repo);
  const answer = await ask('forge_health_check', { path: 'src', rules: 'rule', since: null, fix: true });
  expect(places(answer)).toEqual(['rule src/a.js:1']);
  expect(answer.notices).toMatchObject([{ code: 'unknown-argument', message: expect.stringContaining('"fix"') }]);
  expect(repo.read('src/a.js')).toBe('f(1);\n');
});

test('a long answer is cut, says so, and can be paged through', async () => {
  const repo = project({ 'a.js': 'f(1);\n'.repeat(700) }).plugin({ pattern: 'f($X)' });
  const { ask } = await connectAgent(repo);
  const first = await ask('forge_health_check');
  expect(JSON.stringify(first).length).toBeLessThan(55_000);
  expect(first).toMatchObject({
    truncated: true,
    omitted: { findings: 700 - first.next_offset },
    summary: { P1: 700 },
  });
  const rest = await ask('forge_health_check', { offset: first.next_offset, limit: 700 });
  expect(rest.truncated).toBeUndefined();
  expect([...first.findings, ...rest.findings]).toEqual(repo.health().findings);
  expect(await ask('forge_search', { pattern: 'f($X)', limit: 2 })).toMatchObject({ total: 700, next_offset: 2 });
});

test('one huge value does not fill an answer', async () => {
  const { ask } = await connectAgent(withFinding().plugin({ pattern: 'f($X)', description: 'why '.repeat(100_000) }));
  const { rules, truncated } = await ask('forge_rules', { id: 'rule' });
  expect([rules[0].description.length, truncated]).toEqual([4000, true]);
});

test('outlives a file that would crash a parser, and a broken configuration', async () => {
  const repo = withFinding().write({ 'deep.js': `f(${'['.repeat(50_000)}${']'.repeat(50_000)})` });
  const { ask, refusal } = await connectAgent(repo);
  expect(await refusal('forge_parse_file', { path: 'deep.js', ast: true })).toContain('deep.js');
  repo.write({ '.forge/team.yml': 'plugins: [' });
  expect(await refusal('forge_health_check')).toContain('.forge/team.yml:1');
  repo.write({ '.forge/team.yml': '' });
  const answers = await Promise.all([ask('forge_health_check'), ask('forge_health_check')]);
  for (const answer of answers) expect(answer).toEqual(repo.health());
});
