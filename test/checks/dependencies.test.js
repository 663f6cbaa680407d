import { expect, test } from 'vitest';
import { places, project } from '../helpers/project.js';
import { check } from '../helpers/rules.js';

const run = (dependencies, files, fields) => check(project(files).plugin({ dependencies, ...fields }));

const MANIFESTS = {
  'package.json': {
    devDependencies: { bad: '1' },
    dependencies: { good: '1', '@acme/ui': '1', bad: '1', renamed: 'npm:bad@1' },
  },
  'py/pyproject.toml':
    '[project]\nname = "bad"\ndependencies = [\n  # "bad",\n  "Good[a]>=1",\n  "BAD ; python_version < \'4\'",\n]\n[project.optional-dependencies]\ndev = ["bad"]\n',
  'poetry/pyproject.toml': '[tool.poetry.dependencies]\npython = "^3"\nbad = "1"\n',
  'Cargo.toml':
    '[dev-dependencies]\nbad = "1"\n[dependencies]\ngood.workspace = true\nother = { package = "bad" }\n[target.\'cfg(unix)\'.dependencies.bad]\nversion = "1"\n',
  'go.mod':
    'module m\nrequire good v1.0.0\nrequire (\n\tbad/v2 v2.0.0\n\tbad v1.0.0 // indirect\n)\nexclude (\n\tbad v0.1.0\n)\n',
};

const BAD = [
  'Cargo.toml:5',
  'Cargo.toml:6',
  'go.mod:4',
  'package.json:8',
  'package.json:9',
  'poetry/pyproject.toml:3',
  'py/pyproject.toml:6',
];

test.each([{ deny: ['bad'] }, { allow: ['good', '@acme/*'] }])(
  '%j sees production dependencies in all four manifests',
  async (lists) => {
    expect(places(await run(lists, MANIFESTS))).toEqual(BAD.map((place) => `rule ${place}`));
  },
);

test('a language narrows it to that manifest', async () => {
  expect(places(await run({ deny: 'bad' }, MANIFESTS, { language: 'go' }))).toEqual(['rule go.mod:4']);
});

test('an empty allow list allows nothing', async () => {
  expect(places(await run({ allow: [] }, { 'package.json': { dependencies: { a: '1' } } }))).toEqual([
    'rule package.json:3',
  ]);
});

test('a manifest that does not parse is a notice', async () => {
  expect((await run({ deny: 'a' }, { 'package.json': '{' })).notices).toMatchObject([
    { code: 'syntax-error', file: 'package.json' },
  ]);
});
