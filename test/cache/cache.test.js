import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Table } from '../../src/cache/table.ts';
import { places, project } from '../helpers/project.js';

const repoWith = (files) => project(files).plugin({ pattern: 'run($A)' });
const counts = (repo) => /(\d+) files? scanned, (\d+) from/.exec(repo.forge('index').stderr).slice(1).map(Number);

test('only what changed is scanned again, and a new message or severity changes nothing', () => {
  const repo = repoWith({ 'a.ts': 'run(1);', 'b.py': 'run(2)' });
  expect([counts(repo), counts(repo)]).toEqual([
    [2, 0],
    [0, 2],
  ]);
  expect(counts(repo.write({ 'a.ts': 'run(3);' }))).toEqual([1, 1]);
  expect(counts(repo.plugin({ pattern: 'run($A)', severity: 'P3', message: 'Ran $A' }))).toEqual([0, 2]);
  expect(repo.health().findings.map(({ message }) => message)).toEqual(['Ran 3', 'Ran 2']);
  expect(counts(repo.plugin({ pattern: 'run($B, $A)' }))).toEqual([2, 0]);
});

test('a binary file is looked at once, and one with the name of code keeps its notice', () => {
  const bytes = Buffer.from([0x89, 0, 1, 2, 0, 3, 4, 5]);
  const repo = project({ 'logo.dat': bytes, 'a.ts': bytes }).plugin({ regex: 'needle' });
  const first = repo.health();
  expect(first.notices.map(({ file }) => file)).toEqual(['a.ts']);
  expect(counts(repo)[0]).toBe(0);
  expect(repo.health()).toEqual(first);
  expect(places(repo.write({ 'logo.dat': 'needle' }).health())).toHaveLength(1);
});

test('an edit that keeps the size and the modification time is seen', async () => {
  const repo = repoWith({ 'a.ts': 'nop(1);' }).sh('touch -d 2020-01-01 a.ts');
  // Only a file that has not changed for a while is known by its stamp.
  await setTimeout(2100);
  expect(places(repo.health())).toEqual([]);
  repo.sh('printf "run(1);" > a.ts && touch -d 2020-01-01 a.ts');
  await setTimeout(2100);
  expect(places(repo.health())).toEqual(['rule a.ts:1']);
});

test('it lives in the git directory, else in the cache folder of the user, and --no-cache writes nothing', () => {
  const repo = repoWith({ 'a.ts': '' });
  repo.env.FORGE_CACHE_DIR = '';
  repo.sh('forge health --no-cache && test ! -e ~/.cache && forge health && test -d ~/.cache/forge');
  expect(repo.commit().sh('forge health').run('git', ['status', '--porcelain', '--ignored']).stdout).toBe('');
  expect(existsSync(join(repo.root, '.git/forge'))).toBe(true);
});

test('an unwritable cache and parallel runs change no result', () => {
  const repo = repoWith({ 'a.ts': 'run(1);' });
  repo.sh('for i in 1 2 3 4; do forge health --format json > ../$i.json & done; wait');
  expect([1, 2, 3, 4].map((name) => places(JSON.parse(repo.read(`../${name}.json`))))).toEqual(
    Array(4).fill(['rule a.ts:1']),
  );
  expect(readdirSync(join(repo.home, 'cache'), { recursive: true }).filter((name) => name.endsWith('.tmp'))).toEqual(
    [],
  );
  expect(repo.sh('rm -r ../cache && touch ../cache').health()).toMatchObject({ summary: { P1: 1 }, notices: [] });
});

test('a table keeps what was used last, up to its capacity', () => {
  const file = join(project().root, 'table');
  for (const keys of [
    ['a', 'b'],
    ['c', 'd'],
  ]) {
    const table = new Table(file);
    for (const key of keys) table.set(key, key);
    table.save(3);
  }
  expect([...'abcd'].map((key) => new Table(file).get(key))).toEqual(['a', undefined, 'c', 'd']);
});

test('a damaged table gives the right value or none', () => {
  const file = join(project().root, 'table');
  const table = new Table(file);
  table.set('key', { line: 12, text: 'é\n\t' });
  table.save(1);
  const sound = readFileSync(file);
  const property = fc.property(
    fc.nat(sound.length - 1),
    fc.uint8Array({ maxLength: 3 }),
    fc.nat(20),
    (at, bytes, cut) => {
      writeFileSync(file, Buffer.concat([sound.subarray(0, at), bytes, sound.subarray(at + cut)]));
      expect([undefined, { line: 12, text: 'é\n\t' }]).toContainEqual(new Table(file).get('key'));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});
