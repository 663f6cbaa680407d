import { describe, expect, test } from 'vitest';
import { cases, lines } from '../helpers/graph-cases.js';
import { places, project } from '../helpers/project.js';

const OPS = lines('export const add = 1;', 'export const sub = 2;');
const using = (main, more = {}) => ({ 'package.json': { main: 'main.ts' }, 'main.ts': main, 'ops.ts': OPS, ...more });

describe('dead_export', () => {
  cases(['dead_export'], {
    'a renamed import': [using("import { add as sub } from './ops';"), 'ops.ts:2'],
    'members of a namespace': [
      using("import * as ops from './ops';\nops?.add; // ops.sub\nf({ ops: 1 }, x.ops);"),
      'ops.ts:2',
    ],
    'a computed member': [using("import * as ops from './ops';\nops[name];")],
    'a spread namespace': [using("import * as ops from './ops';\nf({ ...ops });")],
    'a destructured import()': [using("const { add } = await import('./ops');"), 'ops.ts:2'],
    'a re-export that nothing imports, and its source': [
      using("import { plus } from './x';", {
        'x.ts': lines("export { add as plus } from './ops';", "export { sub } from './ops';"),
      }),
      'ops.ts:2',
      'x.ts:2',
    ],
    'a star makes no default public': [
      using("export * from './ops';", { 'ops.ts': `${OPS}export default 3;` }),
      'ops.ts:3',
    ],
    'a namespace that an entry point exports': [using("export * as ops from './ops';")],
    'a test counts as a user': [
      using("import { add } from './ops';", { 'ops.test.ts': "import { sub } from './ops';\nexport const x = 1;" }),
    ],
    'overloads are one export': [
      using("import './ops';", { 'ops.ts': lines('export function f(): void;', 'export function f() {}') }),
      'ops.ts:1',
    ],
    'a template counts as a user': [
      using("import './A.vue';", {
        'A.vue': "<script setup>import * as ops from './ops';</script><template>{{ ops.add }}</template>",
      }),
      'ops.ts:2',
    ],
    CommonJS: [
      using(lines("const { a } = require('./x.js');", "const y = require('./y.js');", 'y.c();'), {
        'x.js': lines('exports.a = 1;', 'exports.b = 2;'),
        'y.js': lines('module.exports = {', '  c() { this.e(); },', '  d,', '  e() {},', '};'),
      }),
      'x.js:2',
      'y.js:3',
    ],
    'without an entry point, a file that nothing imports may be one': [
      { 'a.ts': "import { add } from './ops';\nexport const a = 1;", 'ops.ts': OPS },
      'ops.ts:2',
    ],
  });
});

describe('dead_file', () => {
  const beside = (files, ...live) => [
    { ...Object.fromEntries([...live, 'src/old.ts'].map((path) => [path, 'export const x = 1;'])), ...files },
    'dead_file src/old.ts:1',
  ];
  cases(['dead_file', 'dead_export'], {
    'tests and configuration are no entry points': [{ 'a.test.ts': '', 'vite.config.ts': '', 'old.ts': '' }],
    'dead files that import each other': [
      { 'main.ts': '', 'a.ts': "import './b';", 'b.ts': "import './a';\nexport const b = 1;" },
      'dead_file a.ts:1',
      'dead_file b.ts:1',
    ],
    'build outputs in the manifest': beside(
      {
        'package.json': {
          bin: { x: 'dist/run.js' },
          exports: { '.': './dist/esm/api.mjs', './kit/*': './dist/kit/*.js' },
        },
      },
      'src/run.ts',
      'src/api.ts',
      'src/kit/a/b.ts',
    ),
    'outDir and rootDir': beside(
      {
        'package.json': { main: 'target/api.js' },
        'tsconfig.json': { compilerOptions: { outDir: 'target', rootDir: 'code' } },
      },
      'code/api.ts',
    ),
    'scripts, but not what they only lint': beside(
      { 'package.json': { scripts: { seed: 'X=1 tsx --import=./hook.ts db/seed.ts && eslint src/old.ts' } } },
      'hook.ts',
      'db/seed.ts',
    ),
    pages: beside(
      {
        'web/index.html':
          '<script type="module" src="/js/boot.ts?v=1"></script><script type="module">import "./inline.js"</script>',
      },
      'web/js/boot.ts',
      'web/inline.js',
    ),
    'framework routes': beside(
      { 'package.json': { dependencies: { next: '15' } } },
      'src/app/(shop)/[id]/page.tsx',
      'pages/a.tsx',
      'middleware.ts',
    ),
    'containers and programs': beside(
      { Dockerfile: 'CMD ["node", "dist/job.js"]', 'tool.js': '#!/usr/bin/env node\n' },
      'src/job.ts',
    ),
    'workers, globs and computed paths': beside(
      {
        'src/main.ts': lines(
          "new Worker(new URL('./jobs/w.ts', import.meta.url));",
          "import.meta.glob('./views/*.ts');",
          'import(`./locales/${name}.js`);',
          "require(path.join(__dirname, 'plugins', name));",
          "// import './old';",
        ),
      },
      'src/jobs/w.ts',
      'src/views/a.ts',
      'src/locales/en.ts',
      'src/plugins/p.js',
    ),
    'an alias that only the bundler knows': beside({ 'src/main.ts': "import { x } from '@/lib/a';" }, 'src/lib/a.ts'),
    'stories, declarations and configuration': beside(
      { 'src/index.ts': '' },
      'src/a.stories.tsx',
      'env.d.ts',
      '.eslintrc.cjs',
      'jest.setup.js',
    ),
    'a package without an entry point is left alone': beside({ 'main.ts': '', 'site/package.json': {} }, 'site/a.ts'),
    'an entry point of another language does not count': [{ 'main.py': '', 'old.ts': '' }],
  });

  test('entry_points adds paths and globs, and one that selects nothing is a notice', () => {
    const report = project({
      '.forge/team.yml': "entry_points: ['r/[id].ts', 'jobs/*.ts', src/gone.ts]\n",
      'r/[id].ts': OPS,
      'jobs/a.ts': OPS,
      'old.ts': '',
    }).health();
    expect(places(report)).toEqual(['dead_file old.ts:1']);
    expect(report.notices).toMatchObject([{ message: expect.stringContaining('src/gone.ts') }]);
  });

  test('a file under ignored_paths keeps alive what it imports', () => {
    const files = {
      '.forge/team.yml': 'index:\n  ignored_paths: [gen/]\n',
      'gen/routes.ts': "import { add } from '../ops';",
      'old.ts': '',
    };
    expect(places(project(using("import './gen/routes';", files)).health())).toEqual(['dead_file old.ts:1']);
  });
});
