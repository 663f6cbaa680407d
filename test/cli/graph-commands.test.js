import { describe, expect, test } from 'vitest';
import { lines } from '../helpers/graph-cases.js';
import { project } from '../helpers/project.js';

const SHOP = {
  'main.ts': lines("import './ui/page';", "import('./db/pool');", "import 'left-pad';"),
  'ui/page.ts': lines("import './form';", "import type { Row } from '../db/row';"),
  'ui/form.ts': lines("import './page';", "import '../db/row';", "import './form.css';"),
  'ui/form.css': '',
  'ui/form.test.ts': "import './form';",
  'db/pool.ts': '',
  'db/row.ts': 'export type Row = 1;',
};

function output(files, ...args) {
  const { status, stdout, stderr } = project(files).forge(...args);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

const json = (files, ...args) => JSON.parse(output(files, ...args, '--format', 'json'));

describe('forge graph', () => {
  test.each([
    [['--focus', 'ui/page.ts', '--depth', '1'], 'db/row.ts main.ts ui/form.ts ui/page.ts'],
    [['--focus', 'ui/page.ts', '--direction', 'up'], 'main.ts ui/form.test.ts ui/form.ts ui/page.ts'],
    [['--focus', 'db', '--direction', 'down'], 'db/pool.ts db/row.ts'],
    [['--depth', '0'], 'main.ts ui/form.test.ts'],
  ])('%j', (flags, ids) => {
    expect(json(SHOP, 'graph', ...flags).nodes.map(({ id }) => id)).toEqual(ids.split(' '));
  });

  test('by directory', () => {
    expect(json(SHOP, 'graph', '--by', 'directory')).toEqual({
      nodes: [
        { id: '.', files: 1, cycle: false },
        { id: 'db', files: 2, cycle: false },
        { id: 'ui', files: 3, cycle: true },
      ],
      edges: [
        { from: '.', to: 'db', kind: 'lazy', count: 1, cycle: false },
        { from: '.', to: 'ui', kind: 'load', count: 1, cycle: false },
        { from: 'ui', to: 'db', kind: 'load', count: 2, cycle: false },
      ],
    });
  });

  const ODD = { 'a"<b>.ts': "import './c';", 'c.ts': lines(`import './a"<b>';`, "import('./d');"), 'd.ts': '' };

  test('Mermaid, in which names stay text', () => {
    expect(output(ODD, 'graph')).toBe(
      lines(
        'flowchart LR',
        '  n0["a#34;#60;b#62;.ts"]',
        '  n1["c.ts"]',
        '  n2["d.ts"]',
        '  n0 --> n1',
        '  n1 --> n0',
        '  n1 -.->|lazy| n2',
        '  classDef cycle stroke:#d1242f,stroke-width:2px',
        '  class n0,n1 cycle',
        '  linkStyle 0,1 stroke:#d1242f,stroke-width:2px',
      ),
    );
  });

  test('dot', () => {
    const dot = output(ODD, 'graph', '--format', 'dot');
    expect(dot).toContain('  "a\\"<b>.ts" -> "c.ts" [color="#d1242f"];\n');
    expect(dot).toContain('  "c.ts" -> "d.ts" [label="lazy", style=dashed];\n');
  });
});

describe('forge impact', () => {
  test('imports of every kind count', () => {
    expect(json(SHOP, 'impact', 'db')).toEqual({
      direct: ['main.ts', 'ui/form.ts', 'ui/page.ts'],
      transitive: ['ui/form.test.ts'],
      tests: ['ui/form.test.ts'],
    });
  });

  test('an asset, and a deleted file', () => {
    expect(json({ ...SHOP, 'old.ts': "import './gone';" }, 'impact', 'ui/form.css', 'gone.ts').direct).toEqual([
      'old.ts',
      'ui/form.ts',
    ]);
  });

  test('a Go file affects its own package', () => {
    const files = {
      'go.mod': 'module m\n',
      'db/a.go': 'package db\n',
      'db/a_test.go': 'package db\n',
      'main.go': 'package main\nimport "m/db"\n',
    };
    expect(output(files, 'impact', 'db/a.go')).toBe(
      lines(
        'Direct dependents (2)',
        '  db/a_test.go',
        '  main.go',
        '',
        'Transitive dependents (0)',
        '',
        'Tests (1)',
        '  db/a_test.go',
      ),
    );
  });
});

describe('forge parse', () => {
  test('symbols, imports and exports', () => {
    const code = lines(
      "import type { Row } from './db/row';",
      "import pad from 'left-pad';",
      "export * from './gone';",
      'export class Cart {',
      '  total() { const local = 1; }',
      '}',
      'const sum = () => 1;',
    );
    expect(output({ ...SHOP, 'a.ts': code }, 'parse', 'a.ts')).toBe(
      lines(
        'Symbols (3)',
        '     4  class Cart',
        '     5  method Cart.total',
        '     7  function sum',
        '',
        'Imports (3)',
        '     1  ./db/row { Row } (type) → db/row.ts',
        '     2  left-pad { default } → external',
        '     3  ./gone { * } → unresolved',
        '',
        'Exports (2)',
        '     4  Cart',
        '     3  * from ./gone',
      ),
    );
  });

  test.each([
    [
      'a.py',
      'X = 1\nclass A:\n    @d\n    def m(self): y = 1\ndef _f(): ...\n',
      'variable X,class A,method m,function _f',
      'X,A',
    ],
    [
      'a.go',
      'package a\ntype T struct{}\nfunc (t *T) M() { var y int }\nconst c = 1\n',
      'struct T,method M,constant c',
      'T',
    ],
    ['a.rs', 'pub struct S;\nimpl S { fn m() {} }\nenum E {}\n', 'struct S,impl S,method m,enum E', 'S'],
    ['a.vue', '<template/>\n<script lang="ts">\ninterface I {}\n</script>\n', 'interface I', ''],
  ])('%s', (file, code, symbols, exports) => {
    const outline = json({ [file]: code }, 'parse', file);
    expect(outline.symbols.map(({ kind, name }) => `${kind} ${name}`).join()).toBe(symbols);
    expect(outline.exports.map(({ name }) => name).join()).toBe(exports);
  });

  test('--ast', () => {
    expect(output({ 'a.ts': 'f(x)' }, 'parse', 'a.ts', '--ast')).toBe(
      lines(
        'program 1:1-1:5',
        '  expression_statement 1:1-1:5',
        '    call_expression 1:1-1:5',
        '      function: identifier 1:1-1:2 "f"',
        '      arguments: arguments 1:2-1:5',
        '        identifier 1:3-1:4 "x"',
      ),
    );
  });
});

test.each([
  [['impact', 'nowhere.ts'], 'does not exist'],
  [['graph', '--direction', 'up'], '--focus'],
  [['graph', '--focus', 'ui/form.css'], 'no module'],
  [['graph', '--depth', 'x'], 'whole number'],
  [['parse', 'ui'], 'not a source file'],
])('%j is refused', (args, cause) => {
  const { status, stdout, stderr } = project(SHOP).forge(...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(cause);
});
