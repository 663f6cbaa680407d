import { describe, expect, test } from 'vitest';
import { project } from '../helpers/project.js';
import { check, expectMatches, fixed, messagesOf } from '../helpers/rules.js';

const inRust = (body) => `fn main() {\n${body}\n}\n`;
const inGo = (body, top = '') => `package m\n${top}\nfunc main() {\n${body}\n}\n`;
/** Long enough for Python's functions to be cut. */
const PADDING = Array.from({ length: 60 }, (_, n) => `def step_${n}(value):\n    return value + ${n}\n`).join('');

function cases(rows) {
  test.each(rows)('%s: %j', (language, rule, marked, file) =>
    expectMatches({ language, ...(typeof rule === 'string' ? { pattern: rule } : rule) }, marked, file),
  );
}

describe('code is read as its compiler reads it', () =>
  cases([
    ['typescript', 'load($$$)', 'async function f() { await «load<T>(a)»; !«load<T>(b)»; }'],
    ['typescript', 'items!.at($I)', 'ready && «items!.at(0)»;'],
    ['typescript', 'await load<$T>()', 'async function f() { «await load<A>()»; load<B>(); }'],
    ['typescript', 'type $A = $B', `interface F {\n${'  <T extends { a: 1 }>(v: T): T\n'.repeat(3)}}\n«type A = 1»`],
    [
      'typescript',
      { rule: { pattern: 'type $A = $B' } },
      'for (await using a of b) {}\ninterface F {\n  a(): 1\n  <T>(v: T): T\n}\n«type A = 1»',
    ],
    ['typescript', { rule: { pattern: 'f($A, true $$$)' } }, '«f(a, true)»; «f(a, true, 1)»; f(a, false);'],
    ['typescript', 'run(`$$$A${$X}$$$B`)', '«run(`a ${b} c`)»; run(`a`);'],
    ['typescript', 'export { $$$ } from $S', '«export { a } from "b";»\nexport { c };\nlet c;'],
    ['typescript', 'f($A)', '«f(1)»; const = ; «f(2)»;'],
    ['python', '$D.keys()', 'a = [*«d.keys()»]\nprint(1, *«e.keys()»)\n'],
    ['python', '$F($$$)', 'a = [*«d.keys()»]\n«type(m)».x = 1\n'],
    ['python', '$T | None', 'a: «list[int] | None» = None\n'],
    ['python', 'pass', `def todo():\n    «pass»\n${PADDING}`],
    ['python', 'eval($A)', `def f(d):\n    return f"{d["a"]} {«eval(d)»} eval(e) {d:{"#"}>{w}}"\n${PADDING}`],
    ['rust', 'parse(&$X)', inRust('«parse(&raw)»; parse(raw);')],
    ['rust', 'try!($X)', inRust('«try!(a())»; retry!(a());')],
    ['go', 'return nil', inGo('«return nil»\nreturn nil, err')],
    ['python', 'a < b', '«a < b»\na < b < c\n'],
  ]));

describe('imported names', () =>
  cases([
    [
      'typescript',
      'fs.rm($$$)',
      'import f, { rm as drop } from "node:fs"; import { rm } from "db"; «f.rm(a)»; «drop(a)»; rm(a);',
    ],
    [
      'javascript',
      'fs.rm($$$)',
      'const { rm: drop } = require("fs"), all = require("fs"), one = all.rm; «drop(a)»; «one(a)»; «require("fs").rm(a)»;',
    ],
    ['javascript', 'fs.promises.rm($$$)', 'import { rm } from "fs/promises"; «rm(a)»;'],
    ['javascript', 'fs.$M($$$)', 'import { rm as drop } from "fs"; «drop(a)»; other(a);'],
    ['javascript', 'fs.rm($$$)', 'let f = require("fs"); f = other; f.rm(a); function g(fs) { fs.rm(a); }'],
    ['javascript', 'fs.rm($$$)', 'import fs from "memfs"; fs.rm(a);'],
    ['javascript', 'db.query($$$)', 'import db from "./db"; «db.query(a)»; function f(db) { «db.query(a)»; }'],
    [
      'python',
      'os.system($A)',
      `import os as o\nfrom os import system as run\ndef f():\n    «run(a)»\ndef g(o):\n    o.system(a)\n${PADDING}`,
    ],
    [
      'python',
      'hashlib.md5($A)',
      `def f():\n    from hashlib import (\n        md5,\n    )\n    «md5(a)»\ndef g():\n    md5(a)\n${PADDING}`,
    ],
    ['python', 'os.system($A)', 'from os import *\n«system(a)»\n'],
    ['python', 'datetime.utcnow()', 'from datetime import datetime\n«datetime.utcnow()»\n'],
    ['go', 'yaml.Unmarshal($$$)', inGo('«y.Unmarshal(a)»\ny := z\ny.Unmarshal(a)', 'import y "gopkg.in/yaml.v3"')],
    [
      'rust',
      'std::fs::read($P)',
      `use std::fs::{self, read as load};\n${inRust('«fs::read(a)»; «load(a)»; read(a);')}`,
    ],
    ['python', 'from os import system', '«from os import path, system as run»\nfrom os.path import system\n'],
  ]));

describe('scopes', () =>
  cases([
    ['go', 'url.URL', 'package m\nimport "net/url"\nfunc f(url *«url.URL») { url.URL }\n'],
    [
      'python',
      'os.getcwd()',
      'import os\ndef f(a=«os.getcwd()», os=1): os.getcwd()\nclass A:\n    a = «os.getcwd()»\n    os = 1\n',
    ],
    ['javascript', 'fs.rm($A)', 'import("fs").then((fs) => «fs.rm(a)»);'],
    ['typescript', 'React.useRef()', 'import React, { useRef } from "react"; «useRef()»;'],
    ['typescript', 'f(1)', 'let a = 1; (a as any) = z; f(a); if (c) { var b = 1; } f(b);'],
    ['typescript', 'f({ on: false, $$$ })', 'const on = false; «f({ a, on })»;'],
    ['python', '$F.close()\n$$$\n$F.read()', 'f.close()\nf = open(p)\nf.read()\ng.close()\nfor g in all: g.read()\n'],
    [
      'go',
      { pattern: '$D.Ping()', filters: [{ variable: 'D', type: 'sql.DB' }] },
      'package m\nfunc f(a, b *sql.DB, c []*sql.DB) { «b.Ping()»; c.Ping() }\n',
    ],
    [
      'javascript',
      'run($A)',
      '<template><a title="<script>"/></template>\n<docs><script>run(a)</script></docs>\n<script>«run(b)»</script>',
      'a.vue',
    ],
  ]));

describe('constants', () =>
  cases([
    [
      'typescript',
      'hash("md5")',
      'const A = "md" + "5"; let b = "md5"; b = "x"; «hash(A)»; hash(b); «hash(`md5`)»; (A) => hash(A);',
    ],
    ['python', 'get($$$, verify=False)', `OFF = False\ndef f():\n    «get(verify=OFF)»\n${PADDING}`],
    [
      'python',
      'get(verify=False)',
      `OFF = False\ndef f():\n    get(verify=OFF)\ndef g():\n    global OFF\n    OFF = True\n${PADDING}`,
    ],
    ['go', 'Chmod(0o777)', inGo('«Chmod(all)»\n«Chmod(0777)»\nChmod(shared)', 'const all = 511\nvar shared = 511')],
    ['rust', 'wait(1000)', `const MS: u64 = 1_000;\n${inRust('«wait(MS)»; let n = 1000; let n = 5; wait(n);')}`],
    [
      'python',
      { pattern: 'chmod($M)', filters: [{ variable: 'M', regex: '^\\d+$' }] },
      'A = 644\nB = 0o644\n«chmod(A)»\nchmod(B)\nchmod(0o644)\n',
    ],
  ]));

describe('chains, order and depth', () =>
  cases([
    ['typescript', 'a.b.c($X)', '«a?.b!.c(x)»; «(a as T).b.c(x)»; a.d.c(x);'],
    ['typescript', 'q.$$$.raw($A)', '«q.raw(a)»; «q.a(1).b().raw(a)»; p.a().raw(a);'],
    ['typescript', 'f({ a: 1, b: 2, $$$ })', '«f({ b: 2, c, a: 1 })»; f({ a: 1 }); f({ x: { a: 1 }, b: 2 });'],
    ['rust', 'Conf { tls: false, $$$ }', inRust('«Conf { port: 1, tls: false }»; Conf { tls: true };')],
    ['typescript', 'send(<... $R.body ...>)', '«send(a + f(r.body.id))»; send("r.body");'],
    [
      'python',
      '$F.close()\n$$$\n$F.read()',
      '«f.close()\nif a:\n    x = f.read()»\ng.close()\ndef h(g):\n    g.read()\n',
    ],
  ]));

describe('refinements', () =>
  cases([
    [
      'typescript',
      { pattern: 'each($F)', has: 'await $X', not_has: 'try { $$$ } catch { $$$ }' },
      '«each(async () => await a)»; each(() => a); each(async () => { try { await a } catch {} });',
    ],
    ['typescript', { pattern: 'login($U, $P)', focus: 'P' }, 'login(a, «b»);'],
    [
      'typescript',
      { pattern: 'eval($P)', inside: 'function $F($$$, $P, $$$) { $$$ }' },
      'function f(a, b: string) { «eval(b)»; eval(c); (b) => eval(b); }',
    ],
    ['python', { pattern: 'run($C)', filters: [{ variable: 'C', pattern: '$A + $B' }] }, '«run((a + b))»\nrun(a)\n'],
    [
      'python',
      { pattern: '$C.get()', filters: [{ variable: 'C', type: 'Session' }] },
      'class A:\n  def __init__(self): self.s = requests.Session()\n  def f(self, t: Optional[Session], u):\n    «self.s.get()»; «t.get()»; u.get()\n',
    ],
    [
      'go',
      { pattern: '$C.Get()', filters: [{ variable: 'C', type: 'http.Client' }] },
      inGo('a := &http.Client{}\nb := Cache{}\n«a.Get()»\nb.Get()'),
    ],
  ]));

test('a finding says through which alias or constant it came', async () => {
  const source = 'from hashlib import new as make\nOLD = "md5"\nmake(OLD)\n';
  expect(await messagesOf({ language: 'python', pattern: 'hashlib.new("md5")' }, source)).toEqual([
    'A rule (`make` is `hashlib.new`, `OLD` is `"md5"`)',
  ]);
});

test('three dots for arguments get a hint', async () => {
  const { notices } = await check(
    project({ 'a.py': 'open(a)\n' }).plugin({ language: 'python', pattern: 'open(...)' }),
  );
  expect(notices).toMatchObject([{ code: 'doubtful-pattern', message: expect.stringContaining('$$$') }]);
});

describe('fixes', () => {
  test.each([
    [
      'typescript',
      'fs.rmdir($P)',
      'fs.rm($P)',
      'import * as f from "fs"; f.rmdir(a);',
      'import * as f from "fs"; f.rm(a);',
    ],
    [
      'python',
      'log.info($A)',
      'log.note("log", $A, log=1)',
      'import log as l\nl.info(a)\n',
      'import log as l\nl.note("log", a, log=1)\n',
    ],
    ['typescript', '$S.substr($N)', '$S.slice($N)', 'a?.substr(1);', 'a?.slice(1);'],
    ['typescript', 'hash("md5")', 'hash("sha256")', 'const A = "md5"; hash(A);', 'const A = "md5"; hash("sha256");'],
    ['typescript', '$X.indexOf($Y)', 'find($X, $Y)', 'a && b!.indexOf(c);', 'a && find(b!, c);'],
    ['typescript', 'size($A)', '$A.length', 'size(a?.b);', '(a?.b).length;'],
    ['python', '($$$A, None, $$$B)', '($$$A, $$$B)', 'a = (None, 2)\n', 'a = (2,)\n'],
    ['python', 'total($X)', 'add($X, 0)', 'total(x for x in y)\n', 'add((x for x in y), 0)\n'],
  ])('%s: %j to %j', async (language, pattern, fix, before, after) => {
    expect((await fixed({ language, pattern, fix }, before)).text).toBe(after);
  });

  test.each([
    ['typescript', { pattern: 'fs.rmdir($P)' }, 'fs.rm($P)', 'import { rmdir } from "fs"; rmdir(a);'],
    ['typescript', { pattern: '$A.concat($B)' }, '[...$A, ...$B]', 'x = u?.roles.concat(b);'],
    ['typescript', { pattern: 'a.get($B)' }, 'get(a, $B)', 'x = a?.get(b);'],
    ['typescript', { pattern: 'cache[$K]' }, 'cache.get($K)', 'delete cache[k];'],
    ['typescript', { rule: { pattern: '$X.indexOf($Y)' } }, 'find($X, $Y)', 'a && b!.indexOf(c);'],
    ['javascript', { pattern: 'fs.rm' }, 'drop', 'import { rm } from "fs"; export { rm };'],
    ['python', { pattern: 'h("$S")' }, 'k("a/$S")', 'h(r"C:\\new")\n'],
    ['python', { pattern: 'old($A)' }, 'subprocess.call($A)', 'import subprocess as sp\nold(a)\n'],
    ['python', { pattern: 'cache[$K]' }, 'cache.get($K)', 'del cache[k]\n'],
    ['python', { pattern: 'name($X)' }, '$X["name"]', 'f"{name(u)}"\n'],
    ['go', { pattern: 'cache[$K]' }, 'cache.Get($K)', inGo('cache[k] = 1')],
  ])('%s: %j to %j is refused', async (language, detector, fix, source) => {
    const { text, report } = await fixed({ language, ...detector, fix }, source);
    expect([text, report.notices.map(({ code }) => code)]).toEqual([source, ['fix-refused']]);
  });
});
