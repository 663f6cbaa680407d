// Usage: node bench/limits.mjs [TEXT]. Runs large inputs at one size and at ten times that, with the heap capped at
// 1 GB, to show how time and memory grow.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { HOME } from './corpus.mjs';
import { peakMemory } from './measure.mjs';

const CLI = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const rule = (fields, id = 'r') => JSON.stringify({ id, name: id, severity: 'P2', ...fields });
const plugin = (fields) => ({ '.forge/plugins/r.yaml': rule(fields) });
const RUN = plugin({ pattern: 'run($A)' });

/** Each case makes its files for a scale of 1 or 10, and may have flags. */
const CASES = {
  'A TypeScript file of 1.6 MB': [
    (scale) => ({
      ...RUN,
      'a.ts': times(
        scale * 18_000,
        (at) =>
          `export function f${at}(a: number): number {\n  return a * ${at} + ${at % 500 ? 'nop' : 'run'}(a);\n}\n`,
      ).join(''),
    }),
  ],
  'A Python file of 1.6 MB': [
    (scale) => ({
      ...RUN,
      'a.py': times(
        scale * 30_000,
        (at) => `def f${at}(a):\n    return a * ${at} + ${at % 500 ? 'nop' : 'run'}(a)\n`,
      ).join(''),
    }),
  ],
  '10,000 findings in a file': [
    (scale) => ({ ...RUN, 'a.ts': times(scale * 10_000, (at) => `run(${at});\n`).join('') }),
  ],
  '10,000 findings on one line': [
    (scale) => ({ ...RUN, 'a.js': times(scale * 10_000, (at) => `run(${at});`).join('') }),
  ],
  '2,000 fixes in a file': [
    (scale) => ({
      ...plugin({ pattern: 'run($A)', fix: 'walk($A)' }),
      'a.ts': times(scale * 2000, (at) => `run(${at});\n`).join(''),
    }),
    '--fix',
    '--dry-run',
  ],
  '2,000 matches with `not_inside`': [
    (scale) => ({
      ...plugin({ pattern: 'run($A)', not_inside: 'try { $$$ } finally { $$$ }' }),
      'a.ts': 'try { run(1); } finally {}\nrun(2);\n'.repeat(scale * 1000),
    }),
  ],
  '2,000 statements under a sequence': [
    (scale) => ({
      ...plugin({ pattern: 'open($A); $$$; close($A);' }),
      'a.ts': times(scale * 1000, (at) => `open(${at});\nclose(${at});\n`).join(''),
    }),
  ],
  '2,000 suppressions in a file': [
    (scale) => ({ ...RUN, 'a.ts': 'run(1); // forge-ignore: r\n'.repeat(scale * 2000) }),
  ],
  'A plugin of 100 kB': [
    (scale) => ({
      '.forge/plugins/r.yaml': times(scale * 450, (at) =>
        rule({ pattern: `run${at}($A)`, description: 'a '.repeat(65) }, `r${at}`),
      ).join('\n---\n'),
      'a.ts': 'run1(1);',
    }),
  ],
  'An import cycle of 2,000 files': [
    (scale) =>
      Object.fromEntries(times(scale * 2000, (at) => [`src/${at}.ts`, `import './${(at + 1) % (scale * 2000)}';\n`])),
  ],
};

console.log('| Input | Time | Memory | Ten times: time | Ten times: memory |\n| --- | --- | --- | --- | --- |');
for (const [name, [make, ...flags]] of Object.entries(CASES).filter(([each]) => each.includes(process.argv[2] ?? ''))) {
  const cells = [1, 10].flatMap((scale) => {
    const root = join(HOME, 'limits');
    rmSync(root, { recursive: true, force: true });
    for (const [path, text] of Object.entries(make(scale))) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    }
    const { seconds, stdout, megabytes } = peakMemory(
      [process.execPath, '--max-old-space-size=1024', CLI, 'health', '--no-cache', '--format', 'json', ...flags],
      root,
    );
    const codes = [...new Set(JSON.parse(stdout).notices.map(({ code }) => code))];
    return [`${seconds.toFixed(1)} s${codes.length > 0 ? ` (${codes})` : ''}`, `${megabytes} MB`];
  });
  console.log(`| ${name} | ${cells.join(' | ')} |`);
}
