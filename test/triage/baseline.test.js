import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ForgeError } from '../../src/model/errors.ts';
import { parseBaseline } from '../../src/triage/baseline.ts';
import { places, project } from '../helpers/project.js';

const FILE = '.forge/baseline.json';
const accepted = (files) => project(files).plugin({ pattern: 'run($$$)' }).sh('forge baseline');

test('moving and reformatting keep an entry; a swap or one more does not', () => {
  const repo = accepted({ 'a.ts': 'run(a, b);\nrun(c);\nrun(d);\n' }).write({
    'a.ts': 'run(c);\nrun(c);\nrun(e);\n  run(\n a,\n b);\n',
  });
  const report = repo.health();
  expect([places(report), report.summary.baselined]).toEqual([['rule a.ts:2', 'rule a.ts:3'], 2]);
  expect(repo.health('--no-baseline').summary.P1).toBe(4);
});

test('a renamed file keeps its entries, and a copy does not get them', () => {
  const repo = accepted({ 'a.ts': 'run(a);' });
  expect(places(repo.sh('cp a.ts b.ts').health())).toEqual(['rule b.ts:1']);
  expect(places(repo.sh('rm a.ts').health())).toEqual([]);
});

test('--prune only removes', () => {
  const repo = accepted({ 'a.ts': 'run(a);\nrun(b);' }).write({ 'a.ts': 'run(b);\nrun(c);' });
  expect(repo.forge('baseline', '--prune').stdout).toContain('1 finding: 0 added, 1 removed');
  expect(places(repo.write({ 'a.ts': 'run(a);\nrun(b);\nrun(c);' }).health())).toEqual(['rule a.ts:1', 'rule a.ts:3']);
});

test('a broken plugin cannot be accepted, and its entries are not lost', () => {
  const repo = accepted({ 'a.ts': 'run(a);' });
  const before = repo.read(FILE);
  expect(repo.plugin({ pattern: 'run(' }).forge('baseline').stderr).toContain('cannot be baselined');
  expect(repo.read(FILE)).toBe(before);
  expect(repo.health().findings).toMatchObject([{ id: 'PluginPatternError' }]);
});

test('the entries of a file that does not parse are not pruned', () => {
  const repo = accepted({ 'a.ts': 'run(a);' }).write({ 'a.ts': '<<<<<<< HEAD\n(\n' }).sh('forge baseline --prune');
  expect(places(repo.write({ 'a.ts': 'run(a);' }).health())).toEqual([]);
});

test('changes on two branches merge', () => {
  const repo = accepted(Object.fromEntries([...'abcdef'].map((name) => [`${name}.ts`, 'run();']))).commit();
  repo.sh('git checkout -qb one && rm b.ts && forge baseline').commit();
  repo.sh('git checkout -q main && rm e.ts && forge baseline').commit().sh('git merge -q one');
  expect(repo.health().summary).toMatchObject({ P1: 0, baselined: 4 });
});

const VERSION_1 =
  '{\n  "version": 1,\n  "findings": [\n    { "file": "a.ts", "id": "rule", "key": "1f38a0da90ac" }\n  ]\n}\n';

test('version 1 is read as it was, in any encoding', () => {
  const repo = project({ 'a.ts': 'run(a, "b");\nrun(c);', [FILE]: VERSION_1 }).plugin({ pattern: 'run($$$)' });
  expect(places(repo.health())).toEqual(['rule a.ts:2']);
  repo.write({ [FILE]: Buffer.from(`\uFEFF${VERSION_1.replaceAll('\n', '\r\n')}`, 'utf16le') });
  expect(places(repo.sh('mv a.ts b.ts').health())).toEqual(['rule b.ts:2']);
});

test('--prune brings version 1 to version 2, and accepts nothing new', () => {
  const repo = project({ 'a.ts': 'run(a, "b");\nrun(c);', [FILE]: VERSION_1 }).plugin({ pattern: 'run($$$)' });
  expect(JSON.parse(repo.sh('forge baseline --prune').read(FILE))).toMatchObject({
    version: 2,
    findings: [{ key: '1f38a0da90ac' }],
  });
  expect(places(repo.write({ 'a.ts': "run(a, 'b',);\nrun(c);" }).health())).toEqual(['rule a.ts:2']);
});

test('an entry of version 1 that cannot be checked is carried over', () => {
  const repo = project({ 'a.ts': 'run(a, "b");', [FILE]: VERSION_1 })
    .plugin({ pattern: 'run(' })
    .sh('forge baseline --prune');
  expect(repo.read(FILE)).toBe(VERSION_1.replace('"version": 1', '"version": 2'));
  expect(places(repo.plugin({ pattern: 'run($$$)' }).health())).toEqual([]);
});

test('an entry is one line without code, and edits around its finding do not change it', () => {
  const repo = accepted({ 'a.ts': 'function secretName() { run("hunter2"); }' });
  const before = repo.read(FILE);
  expect(before.split('\n')).toHaveLength(7);
  expect(before).not.toMatch(/hunter2|secretName/);
  repo.write({ 'a.ts': 'one();\nfunction secretName() { two(); run("hunter2"); }' });
  expect(repo.sh('forge baseline').read(FILE)).toBe(before);
});

test('--only leaves the other entries as they are', () => {
  const repo = accepted({ 'a.ts': 'run(a);' })
    .plugin({ id: 'other', pattern: 'stop()' })
    .write({ 'a.ts': 'run(b);\nstop();' });
  expect(places(repo.sh('forge baseline --only other').health())).toEqual(['rule a.ts:1']);
  expect(places(repo.write({ 'a.ts': 'run(a);\nstop();' }).health())).toEqual([]);
  expect(repo.forge('baseline', '--only', 'othre')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"other"'),
  });
});

test('--check lists what is gone, and writes nothing', () => {
  const repo = accepted({ 'a.ts': 'run(a);\nrun(b);\nrun(c);' }).sh('forge baseline --check');
  const before = repo.read(FILE);
  const result = repo.write({ 'a.ts': 'run(b);\nrun(d);' }).forge('baseline', '--check');
  expect(result).toMatchObject({ status: 1, stdout: expect.stringContaining('[rule] a.ts (2 entries)') });
  expect(repo.read(FILE)).toBe(before);
});

test('--staged names a baseline, a rule or a setting that the commit will not have', () => {
  const repo = accepted({ 'a.ts': 'run(a);', '.forge/team.yml': 'version: 1', '.gitignore': 'mine.yaml' }).commit();
  const named = () => repo.health('--staged').notices.map(({ code, file }) => `${code} ${file}`);
  repo.plugin({ id: 'mine', pattern: 'mine()' }).sh("sed -i 's/$/\\r/' .forge/baseline.json");
  expect(named()).toEqual([]);
  repo
    .write({ 'b.ts': 'run(b);' })
    .sh('git add b.ts && forge baseline && rm .forge/team.yml')
    .plugin({ id: 'more', pattern: 'more()' });
  expect(named()).toEqual(
    ['baseline.json', 'plugins/more.yaml', 'team.yml'].map((file) => `not-staged .forge/${file}`),
  );
  repo.sh('git add -A');
  expect(named()).toEqual([]);
});

test.each([
  ['{', 'not valid JSON', 0],
  ['<<<<<<< HEAD\n', 'merge-conflict', 0],
  ['{"version": 1, "findings": [1]}', 'form of a baseline', 0],
  ['{"version": 3}', 'newer Forge', 2],
])('%j stops the run with its cause', (content, words, statusOfRewrite) => {
  const repo = project({ [FILE]: content });
  expect(repo.forge('health')).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  expect(repo.forge('baseline').status).toBe(statusOfRewrite);
});

test('any text is a list of entries or a clear error', () => {
  const shaped = fc.record({ version: fc.constantFrom(1, 2, '1'), findings: fc.jsonValue() }).map(JSON.stringify);
  const property = fc.property(fc.oneof(fc.string(), fc.json(), shaped), (text) => {
    try {
      expect(parseBaseline(text).every(({ key }) => typeof key === 'string')).toBe(true);
    } catch (error) {
      expect(error).toBeInstanceOf(ForgeError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
