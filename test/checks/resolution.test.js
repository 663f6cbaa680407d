import { describe, expect, test } from 'vitest';
import { cases, lines } from '../helpers/graph-cases.js';
import { project } from '../helpers/project.js';

const OPS = lines('export const add = 1;', 'export const sub = 2;');
const app = (main, more = {}) => ({ 'package.json': { main: 'main.ts' }, 'main.ts': main, ...more });
const tsconfig = (compilerOptions) => ({ 'tsconfig.json': { compilerOptions } });

describe('broken_import', () => {
  cases(['broken_import'], {
    'a percent-encoded specifier': [
      app(lines("import './a%20b.js';", "import './%.js';"), { 'a b.js': '' }),
      'main.ts:2',
    ],
    moduleSuffixes: [
      app(lines("import './a';", "import './b';", "import './c';"), {
        ...tsconfig({ moduleSuffixes: ['.tv', ''] }),
        'a.tv.ts': '',
        'b/index.tv.ts': '',
      }),
      'main.ts:3',
    ],
    'a folder under baseUrl that other imports reach': [
      app(
        lines(
          "import 'ui/a';",
          "import 'ui/gone';",
          "import 'firebase/app';",
          "import 'redux/a';",
          "import 'redux/b';",
        ),
        {
          ...tsconfig({ baseUrl: 'src' }),
          'package.json': { dependencies: { redux: '5' } },
          'src/ui/a.ts': '',
          'src/firebase/setup.ts': '',
          'src/redux/a.ts': '',
        },
      ),
      'main.ts:2',
    ],
    'an alias below a manifest that only sets the type': [
      {
        ...tsconfig({ paths: { '@/*': ['./src/*'] } }),
        'src/package.json': { type: 'module' },
        'src/a.ts': "import '@/gone';",
      },
      'src/a.ts:1',
    ],
    'a name that "imports" lacks': [
      app("import '#b';", { 'package.json': { imports: { '#a': './main.ts' } } }),
      'main.ts:1',
    ],
    'a name that a framework may add to "imports"': [
      app("import '#app';", { 'package.json': { imports: { '#a': './main.ts' }, dependencies: { nuxt: '3' } } }),
    ],
    'plain scripts are CommonJS': [
      app(lines("import a from './a.cjs';", "import { b } from './b';", "import c from './c';"), {
        'a.cjs': 'run();',
        'b.js': 'this.b = 1;',
        'c.js': OPS,
      }),
      'main.ts:3',
    ],
    'a virtual mock': [
      app(lines("jest.mock('./a', make, { virtual: true });", "import './a';", "import './b';")),
      'main.ts:3',
    ],
    'a changed sys.path may lead to a namesake': [
      {
        'jobs/a.py': lines('import sys', 'sys.path.insert(0, LIB)', 'from util import x', 'from shop.gone import y'),
        'lib/util.py': 'x = 1',
        'util.py': '',
        'shop/__init__.py': '',
      },
      'jobs/a.py:4',
    ],
    'an application with only requirements.txt': [
      { 'api/requirements.txt': 'flask', 'api/shop/__init__.py': '', 'api/tests/test_a.py': 'import shop.gone' },
      'api/tests/test_a.py:1',
    ],
    'locals() adds names only at the top': [
      {
        'a.py': lines('from b import x', 'from c import x'),
        'b.py': lines('def f():', '    return locals()'),
        'c.py': 'locals().update(x=1)',
      },
      'a.py:1',
    ],
    'well-known Rust attributes add no items': [
      {
        'Cargo.toml': '[package]\nname = "m"',
        'src/main.rs': lines('use crate::gone::X;', '#[tokio::main]', 'async fn main() {}'),
      },
      'src/main.rs:1',
    ],
  });

  test('a staged removal of a stub involves its importers', () => {
    const repo = project({ 'p/__init__.py': '', 'p/a.py': 'from .b import x', 'p/b.pyi': 'x: int' }).commit();
    repo.sh('git rm -q p/b.pyi');
    expect(repo.health('--staged').findings.map(({ id }) => id)).toEqual(['broken_import']);
  });

  test('a staged tsconfig involves the imports that it breaks', () => {
    const aliased = (folder) => tsconfig({ paths: { '@/*': [`./${folder}/*`] } });
    const repo = project(app("import '@/x';", { 'a/x.ts': '', ...aliased('a') })).commit();
    repo.write(aliased('b')).sh('git add -A');
    expect(repo.health('--staged').findings.map(({ id }) => id)).toEqual(['broken_import']);
  });
});

describe('circular_dependency', () => {
  const guarded = (...head) => ({ 'a.py': lines(...head, '    import b'), 'b.py': 'import a' });
  cases(['circular_dependency'], {
    'a renamed TYPE_CHECKING': [guarded('from typing import TYPE_CHECKING as TC', 'if TC:')],
    'TYPE_CHECKING among other conditions': [guarded('if NEW and TYPE_CHECKING:')],
    'TYPE_CHECKING as one of two ways in': [guarded('if TYPE_CHECKING or DOCS:'), 'a.py:2'],
  });
});

describe('dead code', () => {
  const using = (main) => app(main, { 'ops.ts': OPS });
  cases(['dead_export'], {
    'a destructured namespace': [using("import * as ops from './ops';\nconst { add: plus } = ops;"), 'ops.ts:2'],
    'a rest pattern takes all': [using("import * as ops from './ops';\nconst { add, ...rest } = ops;")],
    'a member in .then': [using("import('./ops').then((ops) => ({ default: ops.add }));"), 'ops.ts:2'],
    'a pattern in .then': [using("import('./ops').then(({ add }) => add);"), 'ops.ts:2'],
    'a module that .then hands on': [using("import('./ops').then((ops) => use(ops.add, { ops }));")],
  });
  cases(['dead_file'], {
    'aliases of a bundler': [
      app(lines("import '@ui/a';", "import 'core/b';"), {
        'vite.config.js':
          "export default { resolve: { alias: { '@ui': './x/ui', core: resolve(__dirname, 'x/core') } } };",
        'x/ui/a.js': '',
        'x/core/b.js': '',
        'x/core/old.js': '',
      }),
      'x/core/old.js:1',
    ],
    'an import in markup': [
      app("import './A.svelte';", {
        'A.svelte': "<script>let a;</script>{#await import('./B.svelte')}{/await}",
        'B.svelte': '<p />',
      }),
    ],
    'a script in its folder': [app('', { 'bin/open.js': 'run();' })],
    'global declarations': [app('', { 'globals.ts': 'declare global { var a: 1 }\nexport {};' })],
    'a script without its extension': [
      app('', { 'package.json': { main: 'main.ts', scripts: { a: 'node job' } }, 'job.js': '' }),
    ],
    'modules on a changed sys.path': [
      {
        'main.py': lines('import sys', 'sys.path.append("lib")', 'import helper'),
        'lib/helper.py': '',
        'lib/old.py': '',
      },
      'lib/old.py:1',
    ],
  });
});
