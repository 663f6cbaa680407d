import { describe, expect, test } from 'vitest';
import { project } from '../helpers/project.js';

const answer = (repo, ...args) => JSON.parse(repo.forge(...args, '--format', 'json').stdout);
const short = (id) => id.split('#')[1];

/** Each edge as `from>to`, with `?` after one that is only possible. */
function edgesOf(files) {
  const { calls, notices } = answer(project(files), 'calls');
  expect(notices).toEqual([]);
  return [
    ...new Set(calls.map(({ from, to, possible }) => `${short(from)}>${short(to)}${possible ? '?' : ''}`)),
  ].sort();
}

describe('linking', () => {
  test.each([
    [
      're-exports and namespaces',
      {
        'a.ts': "import * as all from './b'; function a() { all.renamed(); }",
        'b.ts': "export { c as renamed } from './c';",
        'c.ts': 'export function c() {}',
      },
      ['a>c'],
    ],
    [
      'CommonJS',
      { 'a.js': "const { b } = require('./b'); function a() { b(); }", 'b.js': 'exports.b = function () {};' },
      ['a>b'],
    ],
    [
      'no namesake of an unknown object',
      { 'a.ts': 'class A { save() {} } export function a(x: any) { x.save(); }' },
      [],
    ],
    [
      'a field with a declared type',
      { 'a.ts': 'class S { get() {} } class A { constructor(private s: S) {} run() { this.s.get(); } }' },
      ['A.run>S.get'],
    ],
    [
      'an override',
      { 'a.ts': 'class A { run() { this.go(); } go() {} } class B extends A { go() {} }' },
      ['A.run>A.go', 'A.run>B.go?'],
    ],
    ['an element', { 'a.tsx': 'const Row = () => <b />; function Table() { return <Row />; }' }, ['Table>Row']],
    [
      'a variable that is named in its own type',
      { 'a.ts': 'const A: A | B = f(); namespace A {} function g() { A.x(); h(); } function h() {}' },
      ['g>h'],
    ],
    [
      'objects that are spread into each other',
      { 'a.js': 'const a = { ...b, f() {} }; const b = { ...a }; function g() { b.f(); b.x(); }' },
      ['g>a.f'],
    ],
    [
      'Python bases',
      {
        'a.py': 'from b import B\nclass A(B):\n  def __init__(self):\n    super().__init__()\n    self.go()\n',
        'b.py': 'class B:\n  def __init__(self): pass\n  def go(self): pass\n',
      },
      ['A.__init__>B.__init__', 'A.__init__>B.go'],
    ],
    [
      'a protocol',
      {
        'a.py':
          'from typing import Protocol\nclass P(Protocol):\n  def go(self): ...\nclass A:\n  def go(self): pass\ndef run(p: P):\n  p.go()\n',
      },
      ['run>A.go?', 'run>P.go'],
    ],
    [
      'a Go interface, and a generic call',
      {
        'go.mod': 'module m\n',
        'a.go': 'package m\ntype I interface{ Go() }\nfunc run(i I) { i.Go(); one[int](1); _ = new("a") }\n',
        'b.go': 'package m\ntype T struct{}\nfunc (t *T) Go() {}\nfunc one[X any](x X) {}\n',
      },
      ['run>T.Go?', 'run>one'],
    ],
    [
      'Rust paths and results',
      {
        'Cargo.toml': '[package]\nname = "a"\n',
        'src/main.rs': 'mod s;\nfn main() { s::S::new().go(); }\n',
        'src/s.rs': 'pub struct S;\nimpl S { pub fn new() -> Self { S } pub fn go(&self) {} }\n',
      },
      ['main>S.go', 'main>S.new'],
    ],
  ])('%s', (_, files, expected) => expect(edgesOf(files)).toEqual(expected));

  test('files that nothing joins are listed in the order of their paths', () => {
    const files = Array.from({ length: 450 }, (_, at) => [
      `${String(at).padStart(3, '0')}.${at % 2 ? 'js' : 'py'}`,
      at % 2 ? 'function f() {} f();' : 'def f(): pass\nf()\n',
    ]);
    expect(answer(project(Object.fromEntries(files)), 'calls').calls.map(({ file }) => file)).toEqual(
      files.map(([path]) => path),
    );
  });
});

const shop = () =>
  project({
    'app.py':
      'from flask import Flask\nfrom pay import charge\napp = Flask("a")\n\n@app.post("/pay")\ndef checkout():\n  charge()\n',
    'pay.py': 'def charge(n=1):\n  if n:\n    charge(n - 1)\n  send()\n\ndef send():\n  pass\n',
    'test_pay.py': 'from pay import charge\ndef test_it():\n  charge()\n',
  });

describe('the commands', () => {
  test('a tree marks recursion', () =>
    expect(shop().forge('calls', 'checkout').stdout).toMatch(/charge.*\n.*charge.*recurs/));

  test('--to gives the way, or fails', () => {
    expect(answer(shop(), 'calls', 'checkout', '--to', 'send').paths).toEqual([
      ['app.py#checkout', 'pay.py#charge', 'pay.py#send'],
    ]);
    expect(shop().forge('calls', 'send', '--to', 'checkout').status).toBe(1);
  });

  test('--entries', () => {
    expect(answer(shop(), 'calls', '--entries').functions.map(({ entry }) => entry)).toEqual([
      { kind: 'route', label: 'POST /pay' },
      { kind: 'test', label: 'test_it' },
    ]);
  });

  test('--flow', () =>
    expect(answer(shop(), 'calls', 'charge', '--flow').nodes.map(({ kind }) => kind)).toContain('branch'));

  test('impact', () => {
    expect(answer(shop(), 'impact', 'pay.py#send')).toMatchObject({
      direct: ['pay.py#charge'],
      tests: ['test_pay.py'],
    });
  });

  test('a name that two functions have is refused with both', () => {
    const { status, stderr } = shop().write({ 'mail.py': 'def send(): pass\n' }).forge('calls', 'send');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/mail.py#send\s+pay.py#send/)]);
  });
});

test.each([
  [
    'a.js',
    "const P = '/p'; app.get(P, [auth, a]); app.get(['/g'], b).post(c); app.on('PURGE', '/h', d); function auth() {} function a() {} function b() {} function c() {} function d() {}",
    ['GET /p', 'GET /p', 'GET /g', 'PURGE /h'],
  ],
  [
    'a.py',
    'def dep(): pass\ndef other(): pass\n@app.get("/a", dependencies=[Depends(other)])\ndef a(x=Depends(dep)): pass\n',
    ['USE /', 'GET /a'],
  ],
  ['a.go', 'package m\nfunc mw() {}\nfunc set() { r.Use(mw) }\n', ['USE /']],
])('the routes of %s', (path, code, labels) => {
  expect(answer(project({ [path]: code }), 'calls', '--entries').functions.map(({ entry }) => entry.label)).toEqual(
    labels,
  );
});

describe('exceptions', () => {
  test('an error handler takes only those of its own application', () => {
    const route = '@app.get("/a")\ndef route():\n  raise KeyError()\n';
    const repo = project({ 'one.py': `${route}@app.errorhandler(Exception)\ndef all(e): pass\n`, 'two.py': route });
    expect(answer(repo, 'raises').functions.map(({ raises }) => raises[0].handled)).toEqual(['handler', undefined]);
  });
  test.each([
    [
      'a.py',
      'class E(KeyError): pass\ndef g(): raise E()\ndef f():\n  try: g()\n  except LookupError: pass\n  raise OSError()\n',
      ['OSError'],
    ],
    ['a.py', 'def f():\n  try: raise KeyError()\n  except Exception:\n    raise\n', ['KeyError']],
    ['a.py', 'def f():\n  try: raise KeyError()\n  finally: return 1\n', []],
    ['a.py', 'def g(): raise KeyError()\ndef f(x=Depends(g)): pass\n', ['KeyError']],
    [
      'a.ts',
      'async function g() { throw new RangeError(); } async function f() { await g().catch((e) => { throw e; }); }',
      ['RangeError'],
    ],
    [
      'a.ts',
      'async function g() { throw new RangeError(); } async function f() { await g().catch(() => { throw new TypeError(); }); }',
      ['TypeError'],
    ],
    [
      'a.ts',
      'async function f() { await new Promise((_, reject) => reject(new TypeError())); return Promise.reject(new RangeError()); }',
      ['RangeError', 'TypeError'],
    ],
    ['a.ts', 'async function g() { throw new TypeError(); } async function f() { await g(); }', ['TypeError']],
    ['a.ts', 'async function g() { throw new TypeError(); } async function f() { g(); }', []],
    [
      'a.ts',
      'async function g() { throw new TypeError(); } async function f() { try { return g(); } catch {} }',
      ['TypeError'],
    ],
  ])('%s: %j', (path, code, expected) => {
    expect(answer(project({ [path]: code }), 'raises', 'f').functions[0].raises.map(({ type }) => type)).toEqual(
      expected,
    );
  });

  test('team.yml says what a library raises', () => {
    const repo = project({
      '.forge/team.yml': { raises: { 'lib.go': ['lib.Failure'] } },
      'a.py': 'import lib\ndef f():\n  lib.go()\n',
    });
    expect(answer(repo, 'raises', 'f').functions[0].raises).toMatchObject([{ type: 'lib.Failure', line: 3 }]);
  });
});
