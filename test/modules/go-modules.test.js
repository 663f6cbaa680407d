import { cases, lines } from '../helpers/graph-cases.js';

const file = (name, ...imports) => lines(`package ${name}`, ...imports.map((path) => `import "${path}"`));

cases(['broken_import', 'circular_dependency', 'dead_export', 'dead_file'], {
  'only packages of the own module can be missing': [
    {
      'go.mod': 'module x.io/m // main\n\nrequire (\n\tx.io/m/sdk v1.0.0\n)\n',
      '.gitignore': 'gen/\n',
      'main.go': file('main', 'x.io/m/docs', 'x.io/m/sdk/a', 'x.io/m/v2', 'x.io/more', 'x.io/m/gen/api', 'C'),
      'docs/README.md': '',
      'testdata/a.go': file('a', 'x.io/m/gone'),
      'tool.go': `//go:build ignore\n\n${file('main', 'x.io/m/gone')}`,
    },
    'broken_import main.go:2',
  ],
  'a long file has its package clause behind a licence': [
    {
      'go.mod': 'module x.io/m\n',
      'internal/tool/main.go': `${'// Licence.\n'.repeat(100)}\n${file('main', 'x.io/m/internal/used')}\nfunc main() {}\n`,
      'internal/used/a.go': file('used'),
      'internal/idle/a.go': file('idle'),
    },
    'dead_file internal/idle/a.go:1',
  ],
  'a long file has imports with comments and any alias': [
    {
      'go.mod': 'module x.io/m\n',
      'main.go': `package main\nimport _ /* driver */ "x.io/m/a"\nimport é "x.io/m/b"\n${'// More.\n'.repeat(200)}`,
    },
    'broken_import main.go:2',
    'broken_import main.go:3',
  ],
  'go.work and replace': [
    {
      'go.work': 'use (\n\t./a\n\t./b\n)\n',
      'a/go.mod': 'module x.io/a\nrequire x.io/c v0.0.0\nreplace x.io/c => ../c\n',
      'a/a.go': file('a', 'x.io/b', 'x.io/b/gone', 'x.io/c', 'x.io/c/gone', 'x.io/d/gone'),
      ...Object.fromEntries(
        ['b', 'c', 'd'].flatMap((name) => [
          [`${name}/go.mod`, `module x.io/${name}\n`],
          [`${name}/a.go`, file(name)],
        ]),
      ),
    },
    'broken_import a/a.go:3',
    'broken_import a/a.go:5',
  ],
  'packages that import each other from different files': [
    { 'go.mod': 'module m\n', 'a/1.go': file('a'), 'a/2.go': file('a', 'm/b'), 'b/b.go': file('b', 'm/a') },
    'circular_dependency a/2.go:2',
  ],
  'an external test makes no cycle': [
    { 'go.mod': 'module m\n', 'a/a.go': file('a'), 'a/a_test.go': file('a_test', 'm/b'), 'b/b.go': file('b', 'm/a') },
  ],
});
