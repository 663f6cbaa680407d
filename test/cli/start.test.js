import { cpSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT, places, project } from '../helpers/project.js';

/** A copy of the package whose native part for one parser is missing or damaged. */
function brokenInstall(repo, damage) {
  const copy = join(repo.home, 'install');
  cpSync(join(PACKAGE_ROOT, 'dist'), join(copy, 'dist'), { recursive: true });
  mkdirSync(join(copy, 'node_modules'));
  for (const name of ['oxc-parser', '@ast-grep'])
    symlinkSync(join(PACKAGE_ROOT, 'node_modules', name), join(copy, 'node_modules', name));
  damage(copy);
  return (...args) => repo.run(process.execPath, [join(copy, 'dist/cli.cjs'), 'health', ...args]);
}

test.each([
  ['oxc-parser', 'a.ts', (copy) => rmSync(join(copy, 'node_modules/oxc-parser'))],
  ['python.wasm', 'a.py', (copy) => writeFileSync(join(copy, 'dist/grammars/python.wasm'), 'x')],
  ['@ast-grep/napi', 'a.py', (copy) => rmSync(join(copy, 'node_modules/@ast-grep'))],
  [
    '@ast-grep/lang-python',
    'a.py',
    (copy) => writeFileSync(join(copy, `dist/grammars/${process.platform}-${process.arch}/python.so`), 'x'),
  ],
])('without %s the run fails', (parser, file, damage) => {
  const repo = project({ [file]: 'run(1)\n', [`b${file}`]: 'run(2)\n' });
  if (parser.startsWith('@ast-grep')) repo.plugin({ language: 'python', pattern: 'run($A)' });
  const health = brokenInstall(repo, damage);
  for (const flags of [[], ['--jobs', '2']]) {
    expect(health(...flags)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(`The parser ${parser} cannot be loaded`),
    });
  }
});

test('the compiled form is made on this machine, and a damaged one is not used', () => {
  expect(readdirSync(join(PACKAGE_ROOT, 'dist')).filter((name) => name.endsWith('.v8'))).toEqual([]);
  const repo = project({ 'a.ts': 'run(1);' }).plugin({ pattern: 'run($A)' });
  Object.assign(repo.env, { XDG_CACHE_HOME: join(repo.home, 'caches') });
  const first = repo.health();
  const folder = join(repo.home, 'caches/forge/compiled');
  expect(readdirSync(folder)).toHaveLength(1);
  expect(repo.health()).toEqual(first);
  repo.sh(`dd if=/dev/zero of='${join(folder, readdirSync(folder)[0])}' bs=1000 seek=1 count=50 conv=notrunc`);
  expect(repo.health()).toEqual(first);
});

const list = Array.from({ length: 1500 }, (_, index) => `a${index}`).join(', ');
const later = (inner) => ({ kind: 'identifier', precedes: { ...inner, stopBy: 'end' } });

test.each([
  ['pattern', { pattern: 'f($$$, $A, $$$, $B, $$$, $C, $$$, $A, $B, $C)' }],
  ['rule', { rule: later(later(later(later({ kind: 'number' })))) }],
])('a %s that would never end is stopped and named, and the other rules run', (_, detector) => {
  const repo = project({ 'long.ts': `f(${list});\nrun(1);\n` })
    .plugin({ id: 'slow', language: 'typescript', ...detector })
    .plugin({ pattern: 'run($A)' });
  const report = repo.health();
  expect(places(report)).toEqual([
    expect.stringMatching(/^PluginPatternError .forge\/plugins\/slow.yaml/),
    'rule long.ts:2',
  ]);
  expect(report.findings[0].message).toContain('Rule slow took too long on long.ts');
});
