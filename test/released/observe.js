// What users can rely on in a build of Forge, as data. `scripts/record-release.mjs` keeps it for each release.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';

export const FIXTURES = fileURLToPath(new URL('../fixtures/released', import.meta.url));

/** A release is asked those that it has. */
const QUESTIONS = [
  'health --no-baseline',
  'health --no-baseline --fix --dry-run',
  'rules',
  'search print($$$A)',
  'parse src/db.ts',
  'graph',
  'impact src/db.ts',
  'calls',
  'raises src/job.py#work',
  'hotspots',
  'map',
  'suggest',
];

export function copyProject(root) {
  cpSync(join(FIXTURES, 'project'), root, { recursive: true });
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], { cwd: root });
  git('init', '-q');
  git('add', '-A');
  git('commit', '-qm', 'project');
}

export function run(build, root, ...args) {
  return spawnSync(process.execPath, [join(build, 'dist/cli.cjs'), ...args], { cwd: root, encoding: 'utf8' }).stdout;
}

export async function observe(build, root) {
  const commands = run(build, root, '--help')
    .split('Examples:')[0]
    .match(/(?<=^ {2})(?!help)[a-z]+/gm);
  const flagsOf = (command) => run(build, root, command, '--help').match(/(?<=^ {2})--[\w-]+/gm) ?? [];
  const asked = QUESTIONS.filter((question) => commands.includes(question.split(' ')[0]));
  return {
    exports: Object.keys(await import(pathToFileURL(join(build, 'dist/index.js')))),
    flags: Object.fromEntries(commands.map((command) => [command, flagsOf(command)])),
    tools: await toolsOf(build, root),
    answers: Object.fromEntries(
      asked.map((question) => [question, JSON.parse(run(build, root, ...question.split(' '), '--format', 'json'))]),
    ),
  };
}

async function toolsOf(build, cwd) {
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [join(build, 'dist/cli.cjs'), 'serve'], cwd }),
  );
  const { tools } = await client.listTools();
  await client.close();
  const namesIn = (schema) => Object.keys(schema?.properties ?? {});
  return Object.fromEntries(
    tools.map(({ name, inputSchema, outputSchema }) => [
      name,
      { takes: namesIn(inputSchema), needs: inputSchema.required ?? [], gives: namesIn(outputSchema) },
    ]),
  );
}
