import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FileTree } from '../../src/support/file-tree.ts';
import { joinPath } from '../../src/support/paths.ts';

const SEEDED = { seed: 1, numRuns: 500 };
const pathsOf = (...segments) =>
  fc.array(fc.constantFrom(...segments), { maxLength: 4 }).map((parts) => parts.join('/'));
const plain = pathsOf('a', 'a.b', 'a-b', '.c');

test("joinPath's short cuts agree with Node", () => {
  const property = fc.property(plain, pathsOf('a', '.', '..', '', '.c'), (folder, relative) => {
    expect(joinPath(folder, relative)).toBe(posix.join('.', folder, relative).replace(/^\.\/?$|\/$/, ''));
  });
  fc.assert(property, SEEDED);
});

test('filesUnder finds what a scan of all paths does', () => {
  const property = fc.property(fc.uniqueArray(plain.filter(Boolean)), plain.filter(Boolean), (paths, folder) => {
    expect(new FileTree(paths.sort()).filesUnder(folder)).toEqual(
      paths.filter((path) => path.startsWith(`${folder}/`)),
    );
  });
  fc.assert(property, SEEDED);
});
