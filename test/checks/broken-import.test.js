import { describe, expect, test } from 'vitest';
import { cases, lines } from '../helpers/graph-cases.js';
import { places, project } from '../helpers/project.js';

const broken = (table) => cases(['broken_import'], table);
const imports = (...specifiers) => lines(...specifiers.map((specifier) => `import '${specifier}';`));
const only = (report) => ({ findings: report.findings.filter(({ id }) => id === 'broken_import') });

describe('files', () => {
  broken({
    'every spelling of a path': [
      {
        'main.ts': imports(
          './a.js',
          './b.mjs',
          './c',
          './d/',
          './e.svg?raw',
          'raw!./e.svg',
          './f',
          './g.ts',
          './h',
          './i.css',
          './gone',
        ),
        'a.tsx': '',
        'b.mts': '',
        'c.json': '{}',
        'd/index.jsx': '',
        'e.svg': '',
        'f.ios.ts': '',
        'g.d.ts': '',
        'h/package.json': { main: 'lib.js' },
        'h/lib.js': '',
        'i.css.ts': '',
      },
      'main.ts:11',
    ],
    'a test or a style sheet of the same name is not the module': [
      { 'main.ts': imports('./a'), 'a.test.ts': '', 'a.css': '' },
      'main.ts:1',
    ],
    'an output that is not built yet, and a folder that was renamed': [
      { 'bin.js': imports('./dist/a.js', './lib/a.js'), 'src/a.ts': '' },
      'bin.js:2',
    ],
    'every form of import': [
      {
        'a.ts': lines(
          "export * from './1';",
          "export { x } from './2';",
          "export {} from './3';",
          "import type { T } from './4';",
          "import y = require('./5');",
          "type U = import('./6').U;",
          'const f = () => import(`./7`);',
          "require('./8');",
        ),
      },
      ...[1, 2, 3, 4, 5, 6, 7, 8].map((line) => `a.ts:${line}`),
    ],
    'text that only looks like an import': [
      {
        'a.js': lines(
          "// import './1';",
          'const s = "require(\'./2\')";',
          "/** @type {import('./3').T} */",
          "x.require('./4');",
        ),
      },
    ],
    'code that expects the file to be missing': [
      {
        'a.js': lines(
          "try { require('./1'); } catch {}",
          "import('./2').catch(() => {});",
          "if (fs.existsSync(p)) require('./3');",
          "(function (require) { require('./4'); })(load);",
          "import(/* webpackIgnore: true */ './5.js');",
          "assert.throws(() => require('./6'));",
        ),
        'b.ts': lines('// @ts-expect-error generated', "import './7';"),
      },
    ],
    'packages, URLs, unknown aliases and what lies outside the root': [
      {
        'a.ts': imports(
          'left-pad',
          'node:fs',
          'virtual:x',
          'https://example.com/a.js',
          '@/a/b',
          '#app',
          '../outside',
          './$types',
          './x.node',
        ),
      },
    ],
    'ignored build outputs, but not all that a broad pattern could cover': [
      {
        '.gitignore': 'generated/\n*.gen.ts\n*.js\napi.d.ts\n',
        'a.ts': imports('./generated/x', './routes.gen', './gone', './api', './parser.js'),
      },
      'a.ts:3',
    ],
    components: [
      {
        'A.vue': lines(
          '<template><p/></template>',
          '<script setup lang="ts">',
          "import B from './B.svelte';",
          "import C from './C.vue';",
          '</script>',
        ),
        'B.svelte': lines('<script>', "import A, { type } from './A.vue';", "import './gone';", '</script>'),
      },
      'A.vue:4',
      'B.svelte:3',
    ],
  });
});

describe('names', () => {
  broken({
    'through stars, which pass on no default and may form a loop': [
      {
        'main.ts': lines("import { a } from './x';", "import d from './x';", "import { b } from './x';"),
        'x.ts': "export * from './y';",
        'y.ts': lines("export * from './x';", 'export const a = 1;', 'export default 2;'),
      },
      'main.ts:2',
      'main.ts:3',
    ],
    'a broken re-export is reported once': [
      { 'main.ts': "import { a } from './x';", 'x.ts': "export { a } from './y';", 'y.ts': '' },
      'x.ts:1',
    ],
    'at the name, in an import of several lines': [
      { 'main.ts': lines('import {', '  ab,', '  type a,', "} from './x';"), 'x.ts': 'export const ab = 1;' },
      'main.ts:3',
    ],
    'exports that the statements do not show': [
      {
        'main.ts': lines(
          "import a, { b } from './cjs.js';",
          "import c from './assigned';",
          "import type { D } from './doc.js';",
          "import type { E } from './typed.js';",
          "import type { F } from './ambient';",
          "import type { G } from './augmented';",
          "import url from './augmented?url';",
          "import { h } from './data.json';",
          "declare module './augmented' { interface G {} }",
        ),
        'cjs.js': 'module.exports = make();',
        'assigned.ts': 'export = 1;',
        'doc.js': lines('/** @typedef {{ a: { b: 1 } }} D */', 'export {};'),
        'typed.js': 'export const x = 1;',
        'typed.d.ts': 'export interface E {}',
        'ambient.d.ts': lines('interface F {}', 'export const x: 1;'),
        'augmented.ts': 'export {};',
        'data.json': '{}',
      },
    ],
  });

  test('a file with a syntax error, or under ignored_paths, may export anything', () => {
    const report = project({
      '.forge/team.yml': 'index:\n  ignored_paths: [vendor/]\n',
      'main.ts': lines("import { b } from './bad';", "import { v } from './vendor/v';"),
      'bad.ts': lines('export const a = ;', 'export const b = 1;'),
      'vendor/v.ts': '',
    }).health();
    expect(places(report)).toEqual([]);
    expect(report.notices.map(({ file }) => file)).toEqual(['bad.ts']);
  });
});

describe('aliases and packages', () => {
  const paths = (table, more = {}) => ({ compilerOptions: { paths: table, ...more } });
  broken({
    'paths are relative to the file that gives them': [
      {
        'config/base.json':
          '{ /* shared */ "compilerOptions": { "paths": { "@lib/*": ["../none/*", "../lib/*"], }, }, }',
        'app/tsconfig.json': { extends: ['../config/base', './tsconfig.json'] },
        'app/a.ts': imports('@lib/x', '@lib/gone'),
        'lib/x.ts': '',
      },
      'app/a.ts:2',
    ],
    'a base in node_modules': [
      {
        'node_modules/base/tsconfig.json': paths({ '~/*': ['${configDir}/src/*'] }),
        'tsconfig.json': { extends: 'base/tsconfig.json' },
        'src/a.ts': imports('~/a', '~/gone'),
      },
      'src/a.ts:2',
    ],
    'each referenced project has its own paths': [
      {
        'tsconfig.json': { files: [], references: [{ path: './tsconfig.web.json' }, { path: './tsconfig.node.json' }] },
        'tsconfig.web.json': { include: ['web'], ...paths({ '@/*': ['./web/*'] }) },
        'tsconfig.node.json': { include: ['node/**/*'], ...paths({ '@/*': ['./node/*'] }) },
        'web/w.ts': imports('@/w', '@/n'),
        'node/n.ts': imports('@/w', '@/n'),
      },
      'web/w.ts:2',
      'node/n.ts:1',
    ],
    'an alias that may also be a package or a declared module': [
      {
        'package.json': { dependencies: { '@acme/sdk': '1' } },
        'tsconfig.json': paths({ '*': ['types/*'], '@acme/*': ['libs/*'] }, { baseUrl: '.' }),
        'env.d.ts': "declare module '@acme/virtual';",
        'a.ts': imports('react', '@acme/sdk', '@acme/virtual', '@acme/gone'),
      },
      'a.ts:4',
    ],
    'baseUrl and rootDirs': [
      {
        'tsconfig.json': { compilerOptions: { baseUrl: 'src', rootDirs: ['src', 'gen'] } },
        'src/a.ts': lines("import { no } from 'lib/b';", "import './c';"),
        'src/lib/b.ts': 'export {};',
        'gen/c.ts': '',
      },
      'src/a.ts:1',
    ],
    'a pnpm workspace that is neither installed nor built': [
      {
        'pnpm-workspace.yaml': "packages:\n  - 'packages/*'\n",
        'packages/kit/package.json': {
          name: '@x/kit',
          exports: {
            '.': { types: './dist/index.d.ts', import: './dist/index.mjs' },
            './css': './dist/a.css',
            './b': './src/b.ts',
            './secret': null,
          },
        },
        'packages/kit/src/index.ts': '',
        'packages/plain/package.json': { name: 'plain', version: '2.0.0', main: 'main.js' },
        'packages/plain/main.js': 'export {};',
        'packages/app/package.json': { dependencies: { '@x/kit': 'workspace:*', plain: '^2.0.0' } },
        'packages/app/a.ts': `${imports('@x/kit', '@x/kit/css', '@x/kit/b', '@x/kit/secret', 'plain/gone')}import { no } from 'plain';`,
        'packages/old/package.json': { dependencies: { plain: '^1.0.0' } },
        'packages/old/a.ts': imports('plain/gone'),
      },
      ...[3, 4, 5, 6].map((line) => `packages/app/a.ts:${line}`),
    ],
    'a fixture that shares a name with a package is not that package': [
      { 'fixtures/react/package.json': { name: 'react', exports: './a.js' }, 'a.ts': imports('react/jsx-runtime') },
    ],
    'manifests of the wrong shape': [
      {
        'package.json': {
          name: 1,
          main: [],
          exports: 5,
          workspaces: { packages: 3 },
          scripts: null,
          dependencies: 'x',
        },
        'tsconfig.json': { extends: 4, references: 5, include: {}, compilerOptions: { paths: { 'a/*': 7 } } },
        'lib/package.json': '{',
        'a.ts': imports('a/b', './lib', './gone'),
      },
      'a.ts:3',
    ],
  });
});

test('the message names the near miss', () => {
  const report = project({
    'main.ts':
      imports('./Utils/format.js', './utils/fromat', './parse', './nothing') +
      "import { formatDat } from './utils/format';",
    'utils/format.ts': 'export const formatDate = 1;',
    'utils/parse.ts': '',
  }).health();
  expect(only(report).findings.map(({ message, match }) => [match, message])).toEqual([
    [
      "import './Utils/format.js';",
      'Cannot find "./Utils/format.js": there is no such file. Did you mean "./utils/format.js"? The letter case differs.',
    ],
    ["import './utils/fromat';", 'Cannot find "./utils/fromat": there is no such file. Did you mean "./utils/format"?'],
    ["import './parse';", 'Cannot find "./parse": there is no such file. Did you mean "./utils/parse"?'],
    ["import './nothing';", 'Cannot find "./nothing": there is no such file.'],
    [
      "import { formatDat } from './utils/format';",
      '"./utils/format" does not export "formatDat". Did you mean "formatDate"?',
    ],
  ]);
});

describe('--staged', () => {
  test.each([
    ['a file', { 'main.ts': imports('./a'), 'a/index.ts': '' }, 'git rm -q a/index.ts', 'main.ts:1'],
    [
      'a name behind a star',
      { 'main.ts': "import { a } from './x';", 'x.ts': "export * from './y';", 'y.ts': 'export const a = 1;' },
      ': > y.ts && git add y.ts && git show HEAD:y.ts > y.ts',
      'main.ts:1',
    ],
    [
      'a Python submodule',
      { 'p/__init__.py': '', 'p/a.py': 'from . import b\n', 'p/b.py': '' },
      'git rm -q p/b.py',
      'p/a.py:1',
    ],
    [
      'a Go package',
      { 'go.mod': 'module m\n', 'main.go': 'package main\nimport "m/db"\n', 'db/pool.go': 'package db\n' },
      'git rm -q db/pool.go',
      'main.go:2',
    ],
    [
      'a Rust module',
      { 'Cargo.toml': '[package]\nname = "m"\n', 'src/lib.rs': 'mod a;\n', 'src/a/mod.rs': '' },
      'git rm -q src/a/mod.rs',
      'src/lib.rs:1',
    ],
  ])('the removal of %s breaks an importer that is not staged', (_, files, removal, place) => {
    const report = project({ ...files, 'old.ts': imports('./long-gone') })
      .commit()
      .sh(removal)
      .health('--staged');
    expect(places(only(report))).toEqual([`broken_import ${place}`]);
  });
});
