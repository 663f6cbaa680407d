import fc from 'fast-check';
import { expect, test } from 'vitest';
import { project } from '../helpers/project.js';

const CONTENTS = [
  "import { b } from './b';\nrun(b); // TODO\n",
  'export const b = 1, c = run(2);\n',
  `// TODO\nx = ${'['.repeat(1100)}${']'.repeat(1100)};\n`,
  '<<<<<<< ours\n// TODO\n=======\nrun(3);\n>>>>>>> theirs\n',
  `${'// padding\n'.repeat(400)}function broken() { const = ; }\nrun(4); // forge-ignore: rule\n`,
];
const COMMANDS = [
  'health',
  'health --only todo',
  'health --only rule',
  'health --only dead_export',
  'health a.ts',
  'health --plugin .forge/plugins/todo.yaml',
  'health --staged',
  'health --since HEAD',
  'health --fix --dry-run',
  'health --jobs 2',
  'graph',
  'search run($A)',
];

test('after any sequence of edits, commands and flags, the cache changes no answer', () => {
  const step = fc.record({
    file: fc.constantFrom('a.ts', 'b.ts'),
    content: fc.option(fc.constantFrom(...CONTENTS), { freq: 2 }),
    stages: fc.boolean(),
    command: fc.constantFrom(...COMMANDS),
  });
  const repo = project({ 'package.json': { main: 'a.ts' }, 'a.ts': CONTENTS[0], 'b.ts': CONTENTS[1] })
    .plugin({ pattern: 'run($A)', fix: 'walk($A)' })
    .plugin({ id: 'todo', regex: 'TODO' })
    .commit();
  repo.env.FORGE_CACHE_DIR = `${repo.root}/.cache`;
  for (const [index, { file, content, stages, command }] of fc.sample(step, { seed: 1, numRuns: 50 }).entries()) {
    if (content) repo.write({ [file]: `${content}// ${index}\n` });
    if (stages) repo.sh(`git add ${file}`);
    const [warm, cold] = [[], ['--no-cache']].map((flags) => {
      const { status, stdout, stderr } = repo.forge(...command.split(' '), '--format', 'json', ...flags);
      return { status, stdout, stderr };
    });
    expect(warm, command).toEqual(cold);
  }
}, 120_000);
