import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT, project } from './helpers/project.js';

/** The functions in the files that biome.json excuses whose cognitive complexity is above 20. This number may only fall. */
const COMPLEX_FUNCTIONS = 103;

test('the list of complex functions only shrinks', () => {
  const { linter, overrides } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'biome.json'), 'utf8'));
  const excused = overrides.flatMap(({ includes }) => includes);
  const repo = project({ 'biome.json': { linter } }).write(
    Object.fromEntries(excused.map((path) => [path, readFileSync(join(PACKAGE_ROOT, path))])),
  );
  const { stdout } = repo.run(join(PACKAGE_ROOT, 'node_modules/.bin/biome'), [
    'lint',
    '--reporter=github',
    '--max-diagnostics=none',
  ]);
  const files = stdout.match(/(?<=noExcessiveCognitiveComplexity,file=)[^,]+/g) ?? [];
  expect(
    excused.filter((path) => !files.some((file) => file.endsWith(path))),
    'Take these off the list in biome.json.',
  ).toEqual([]);
  expect(files).toHaveLength(COMPLEX_FUNCTIONS);
});
