// Manifests as their own tools read them.
import { describe, expect, test } from 'vitest';
import { health } from '../../dist/index.js';
import { places, project } from '../helpers/project.js';
import { check } from '../helpers/rules.js';

const only = ['unused_dependency', 'unlisted_dependency', 'broken_import'];
const asWindowsSaves = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`;

/** Each row has files and the findings. It runs a second time with its manifests as some Windows editors save them. */
function cases(rows) {
  test.each(Object.entries(rows))('%s', async (_, [files, ...expected]) => {
    const saved = Object.entries(files).map(([path, text]) => [
      path,
      /\.(?:txt|toml|mod|yaml|json)$/.test(path) ? asWindowsSaves(text) : text,
    ]);
    for (const each of [files, Object.fromEntries(saved)]) {
      const report = await health({ repo: project(each).root, only, cache: false });
      expect([places(report).map((place) => place.replace('_dependency', '')), report.notices]).toEqual([expected, []]);
    }
  });
}

const app = (...names) => ({ 'main.py': names.map((name) => `import ${name}\n`).join('') });
const pyproject = (rest) => ({ 'pyproject.toml': `[project]\nname = "app"\n${rest}` });

describe('pip', () =>
  cases({
    'every way to name a distribution': [
      {
        'requirements.txt': [
          '--index-url https://example.com/simple',
          'aaaa==1 \\\n  --hash=sha256:00 \\\n  --hash=sha256:11',
          'bbbb[extra] @ https://example.com/b.zip  # why',
          '-e git+ssh://git@example.com/all.git@v1#egg=cccc&subdirectory=c',
          'https://example.com/dddd-1.0.tar.gz#sha256=00',
          'wheels/ee_ee-2.0-py3-none-any.whl ; python_version > "3"',
          '-e .',
          '-r "more.txt"',
          '-c pins.txt',
        ].join('\n'),
        'more.txt': 'ffff\n',
        'pins.txt': 'gggg==1\n',
        ...app('aaaa', 'bbbb', 'cccc', 'dddd', 'ee_ee', 'ffff', 'gggg'),
      },
      'unlisted main.py:7',
    ],
    'a comment, and the line that goes on': [
      { 'requirements.txt': '# -e x#egg=aaaa\nbbbb \\\n >=1\ncccc # see #egg=dddd\n', ...app('cccc') },
      'unused requirements.txt:2',
    ],
    'a string in the code counts for a file in requirements/': [
      { 'requirements/base.txt': 'aaaa\nbbbb\n', 'main.py': 'load("aaaa")\n' },
      'unused requirements/base.txt:2',
    ],
    'a notebook counts, but for its prose': [
      {
        'requirements.txt': 'pillow\npyyaml\n',
        'a.ipynb': JSON.stringify({
          cells: [
            { cell_type: 'code', source: ['%time\n', 'from PIL import Image'] },
            { cell_type: 'markdown', source: 'import yaml' },
          ],
        }),
        ...app(),
      },
      'unused requirements.txt:2',
    ],
    'a module within a package hides no distribution': [
      {
        'requirements.txt': 'aaaa\n',
        'shop/__init__.py': '',
        'shop/db/__init__.py': '',
        'shop/db/redis.py': '',
        'shop/cart.py': 'import redis\n',
        ...app('aaaa', 'shop'),
      },
      'unlisted shop/cart.py:1',
    ],
  }));

describe('pyproject.toml', () =>
  cases({
    'dynamic dependencies': [
      {
        ...pyproject(
          'dynamic = ["dependencies"]\n[tool.setuptools.dynamic]\ndependencies.file = "deps/run"\noptional-dependencies.dev = { file = ["deps/dev.txt"] }\n',
        ),
        'deps/run': 'aaaa\n',
        'deps/dev.txt': 'bbbb\nidle\n',
        ...app('aaaa', 'bbbb', 'cccc'),
      },
      'unlisted main.py:3',
    ],
    'an empty list': [{ ...pyproject('dependencies = []\n'), ...app('os', 'aaaa') }, 'unlisted main.py:2'],
    'what installs nothing': [
      {
        ...pyproject(
          'dependencies = []\n[tool.uv]\ndev-dependencies = ["aaaa"]\noverride-dependencies = ["bbbb"]\n[dependency-groups]\nall = [{ include-group = "cccc" }]\n',
        ),
        ...app('aaaa', 'bbbb', 'cccc'),
      },
      'unlisted main.py:2',
      'unlisted main.py:3',
    ],
    'each entry has its own line': [
      {
        ...pyproject('description = """\ndependencies = [\n"""\ndependencies = [\n  "aaaa",\n  """bbbb""",\n]\n'),
        ...app('aaaa'),
      },
      'unused pyproject.toml:8',
    ],
  }));

const crate = (name, rest) => `[package]\nname = "${name}"\n${rest}`;

describe('Cargo.toml', () =>
  cases({
    'what members inherit, under any name': [
      {
        'Cargo.toml':
          '[workspace]\nmembers = ["*"]\n[workspace.dependencies]\nshop-core = { path = "core" }\nfast = { package = "other" }\nspare = "1"\n',
        'app/Cargo.toml': crate(
          'app',
          '[dependencies]\nshop-core.workspace = true\n[target."cfg(unix)".dev_dependencies]\nfast = { workspace = true }\n',
        ),
        'app/src/lib.rs': 'pub use kernel::Cart;\nuse fast::Go;\n',
        'core/Cargo.toml': crate('shop-core', '[lib]\nname = "kernel"\n'),
        'core/src/lib.rs': 'pub struct Cart;\n',
      },
      'unused Cargo.toml:6',
    ],
    'only the start of a path is a crate': [
      {
        'Cargo.toml': crate('app', '[dependencies]\ntime = "1"\nfs = "1"\nuuid = "1"\n'),
        'src/lib.rs': 'use std::{fs, time::Duration};\nfn f() { std::time::now(); ::uuid::new(); }\n',
      },
      'unused Cargo.toml:4',
      'unused Cargo.toml:5',
    ],
    'a path that is written out': [
      {
        'Cargo.toml': crate('app', ''),
        'src/lib.rs':
          '#[rustfmt::skip]\nfn f() {\n  use std::{fs, io as stream};\n  fs::read(u8::MAX, stream::stdin());\n  dice::roll();\n}\n',
      },
      'unlisted src/lib.rs:5',
    ],
  }));

describe('package.json', () => {
  cases({
    'an alias has its own line, and a catalog is no use': [
      {
        'package.json': '{\n"dependencies": {\n"luxon": "3",\n"dates": "npm:luxon@1",\n"spare": "catalog:"\n}\n}\n',
        'pnpm-workspace.yaml': 'catalog:\n  spare: ^3\n',
        'index.js': "import 'luxon';\n",
      },
      'unused package.json:4',
      'unused package.json:5',
    ],
    'a member under an alias is checked': [
      {
        'package.json': '{ "workspaces": ["*"] }',
        'kit/package.json': '{ "name": "@shop/kit" }',
        'kit/money.js': 'export const cents = 1;\n',
        'web/package.json': '{ "dependencies": { "kit": "workspace:@shop/kit@*" } }',
        'web/index.js': "import { euros } from 'kit/money.js';\n",
      },
      'broken_import web/index.js:1',
    ],
  });

  test('a denied package is found behind a catalog', async () => {
    const files = {
      'web/package.json': { dependencies: { a: 'catalog:old', b: 'catalog:' } },
      'pnpm-workspace.yaml': 'catalog: { b: "1" }\ncatalogs: { old: { a: "npm:moment@2" } }\n',
    };
    expect(places(await check(project(files).plugin({ dependencies: { deny: 'moment' } })))).toEqual([
      'rule web/package.json:3',
    ]);
  });
});

describe('go.mod', () =>
  cases({
    'a package belongs to the longest module path': [
      {
        'go.mod':
          'module "example.com/app" // ours\n\nrequire ()\nrequire ( // why\n\texample.com/kit v1.0.0\n\texample.com/kit/log v1.0.0 // indirect\n\texample.com/tin v1.0.0 // indirectly useful\n)\n',
        'main.go': 'package main\n\nimport _ "example.com/kit/log/json"\n',
      },
      'unused go.mod:5',
      'unused go.mod:7',
    ],
    'ignored folders': [
      {
        'go.mod': 'module example.com/app\n\nignore (\n\t./drafts\n\tgen\n)\n',
        ...Object.fromEntries(
          ['drafts', 'a/gen', 'a/drafts'].map((folder) => [
            `${folder}/a.go`,
            'package a\n\nimport _ "example.com/app/later"\n',
          ]),
        ),
      },
      'broken_import a/drafts/a.go:3',
    ],
  }));

describe('other spellings', () =>
  cases({
    'setup.cfg reads a file': [
      { 'setup.cfg': '[options]\ninstall_requires = file: deps.txt\n', 'deps.txt': 'flask\n', ...app('flask', 'rich') },
      'unlisted main.py:2',
    ],
    'a repository has the name of its distribution': [
      { 'requirements.txt': 'flask\ngit+https://example.com/openai/whisper.git@v1\n', ...app('flask', 'whisper') },
    ],
    'constraints among the requirements declare nothing': [
      { 'requirements/base.txt': 'flask\n', 'requirements/constraints.txt': 'rich<3\n', ...app('flask', 'rich') },
      'unlisted main.py:2',
    ],
    "Poetry's main group": [
      { 'pyproject.toml': '[tool.poetry.group.main.dependencies]\nflask = "*"\npendulum = "*"\n', ...app('flask') },
      'unused pyproject.toml:3',
    ],
    'backslashes in a tsconfig': [
      {
        'tsconfig.json': JSON.stringify({ compilerOptions: { paths: { '@/*': ['.\\src\\*'] } } }),
        'src/y.ts': 'export const a = 1;',
        'main.ts': "import { a } from '@/y';\nimport { b } from '@/z';",
      },
      'broken_import main.ts:2',
    ],
    'only the scripts at the top of a Svelte component are its code': [
      {
        'A.svelte': [
          '<script>import "./gone.js";</script>',
          '<svelte:head><script type="module">import "./served.js";</script></svelte:head>',
          '{@html `<script>import "./${shown}.js" +</script>`}',
          '<Script>Hello there, friend</Script>',
        ].join('\n'),
      },
      'broken_import A.svelte:1',
    ],
  }));
