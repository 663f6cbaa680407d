import { describe, expect, test } from 'vitest';
import { expectMatches, messagesOf } from '../helpers/rules.js';

const inRust = (body) => `fn main() {\n${body}\n}\n`;
const inGo = (body) => `package m\nfunc main() {\n${body}\n}\n`;

/** Each row: language, pattern, source with its matches marked, and a file name if the usual one will not do. */
function cases(rows) {
  test.each(rows)('%s: %j', (language, pattern, marked, file) => expectMatches({ language, pattern }, marked, file));
}

describe('plain patterns', () =>
  cases([
    ['typescript', 'log($$$)', '«log()»; «log(1, «log(2)»)»; // log(3)\n"log(4)"; blog(5);'],
    ['typescript', 'log($A)', '«log(1)»; log(); log(1, 2); «log(/* why */ 1,)»;'],
    ['typescript', '$A === $A', '«a.b === a.b»; a === b;'],
    ['typescript', 'a.b', '«a.b»; «a?.b»; a.c;'],
    ['typescript', 'send($A)', 'interface I { send(a): void }\n«send(1)»;'],
    ['typescript', 'run($A)', 'const n = <number>v;\n«run(s)»;'],
    ['python', '$X = $X', '«a = a»\nf(a=a)\n'],
    ['rust', '[$A, $B]', inRust('«[1, 2]»;\n[0; 3];')],
  ]));

describe('fragments', () =>
  cases([
    ['typescript', ': any', 'let a«: any»; function f(x«: any»)«: any» {}\nq as any; ({ k: any });'],
    ['typescript', 'catch ($E) { $$$ }', 'try {} «catch (e: unknown) { a(); }»\ntry {} catch {}'],
    ['typescript', 'catch ($E)', 'try {} «catch (e) { a(); }»'],
    ['typescript', 'debug: true', 'f({ «debug: true», a: 1 });\n«debug: true;»\ng({ debug: false });'],
    ['typescript', 'render() { $$$ }', 'class A { «render() { f(); }» other() {} }\nx = { «render() {}» };'],
    ['typescript', 'private $N: any', 'class A { «private a: any»; b: any; }'],
    ['typescript', '@Input()', 'class A { «@Input()» a; @Output() b; }'],
    ['typescript', '@Get() $M() { $$$ }', 'class A { «@Get() @Log() a() {}» b() {} }'],
    ['typescript', 'Array<$T>', 'let a: «Array<number>»;'],
    ['typescript', 'as any', 'x «as any»; y as T;'],
    ['typescript', '.flush()', '«a.b.flush()»; flush();'],
    ['typescript', 'case $X:', 'switch (a) { «case 1: b();» default: c(); }'],
    ['typescript', 'default: $$$B', 'switch (a) { case 1: «default: b(); c();» }'],
    ['typescript', 'class=$V', '<p «class="a"» id="b" />;', 'a.tsx'],
    ['python', ': Any', 'def f(a«: Any»):\n  b«: Any» = 1\n'],
    ['typescript', 'return;', 'function f() { if (a) «return;» return 1; }'],
    ['typescript', 'for ($$$) { $$$ }', '«for (const a of b) {}» «for (let i = 0; i < 1; i++) { c(); }» while (a) {}'],
    [
      'typescript',
      '@Service() class $C { $$$ }',
      '«@Service() export class A {}»\n«@Service() class B {}»\nexport class C {}',
    ],
    ['typescript', '/** @deprecated $$$ */', '«/**\n * @deprecated Use b.\n */»\n/** other */'],
    ['rust', 'else { $$$ }', inRust('if a {} «else { b() }»')],
    ['rust', 'assert!($A == $B)', inRust('«assert!(a.b == c + 1)»;\nassert!(x && a == b);')],
    ['go', 'else { $$$ }', inGo('if a {} «else { b() }»')],
    ['go', 'import "unsafe"', 'package m\n«import "unsafe"»\nimport (\n"fmt"\n«"unsafe"»\n)\n'],
    ['javascript', 'class="$C"', '<p «class="a"» for="b">{\' class="c"\'}</p>;'],
    ['javascript', 'in={$C}', '<Fade «in={open}» />;'],
    ['typescript', 'size() { $$$ }', 'class A { «static size() {}» get size() {} *size() {} }'],
    ['python', 'yield $X', 'def f():\n  «yield a»\n  yield from b\n'],
    ['python', 'return', 'def f():\n  «return 1»\n'],
    ['python', '@a', '«@a»\ndef f(): b @a\n'],
    ['python', 'f(($$$))', '«f((a, b))»\n«f(())»\nf(a)\n'],
    ['rust', 'vec![$X]', inRust('«vec![a + 1]»;\nvec![0; 3];')],
    ['typescript', 'import $X from $M', '«import a from "b";»\nimport "c";'],
    ['typescript', 'target="_blank"', "<a «target='_blank'» />;", 'a.tsx'],
    ['javascript', '<$C {...$P} />', '«<A {...p} />»; <B x="1" />;'],
    ['javascript', 'state = $V', 'class A { «state = {}»; }\n«state = 1»;'],
    ['python', 'except: $$$', 'try:\n  a()\n«except:\n  pass»\ntry:\n  a()\nexcept OSError:\n  pass\n'],
    ['python', 'except Exception:', 'try:\n  a()\n«except Exception:\n  pass»\n'],
    ['python', 'shell=True', 'run(a, «shell=True»)\nrun(shell=False)\n'],
    ['python', '"debug": True', "a = {«'debug': True»}\n"],
    ['python', '@app.route($$$)', '«@app.route("/")»\ndef f(): pass\napp.route("/")\n'],
    ['python', 'Optional[$T]', 'def f(a: «Optional[int]»): pass\nB = «Optional[str]»\n'],
    ['python', '-> None', 'def f() «-> None»: pass\n'],
    ['rust', '#[allow($$$)]', '«#[allow(dead_code)]»\n#[test]\nfn f() {}\n'],
    ['rust', '_ => {}', inRust('match a { 1 => {} «_ => {}» }')],
    ['rust', 'pub $N: $T', 'struct A { «pub a: u8», b: u8 }\n'],
    ['rust', 'Box<dyn $T>', 'fn f(a: «Box<dyn Error>») {}\n'],
    ['go', 'fmt.Println($A)', inGo('«fmt.Println(a)»\nfmt.Println(a, b)')],
    ['go', 'Insecure: true', inGo('c := Config{«Insecure: true»}')],
    [
      'go',
      'ctx context.Context',
      'package m\ntype S struct {\n«ctx context.Context»\n}\nfunc f(«ctx context.Context») {}\n',
    ],
    ['go', 'case <-$C:', inGo('select {\n«case <-done:\nreturn»\n}')],
  ]));

describe('comments', () =>
  cases([
    ['typescript', '// TODO: $$$T', '«// TODO: a b»\nx; «//TODO:c»\n// NOTE: d\n"// TODO: e";'],
    ['typescript', '// TODO $$$', '«// TODO»\n// TODOS are fine\n'],
    ['typescript', '/* eslint-disable $$$ */', '«/* eslint-disable a */»\n/* other */'],
    ['python', '# type: ignore', 'a = 1  «# type: ignore»\r\nb = 2  # type: int\r\n'],
    ['rust', '// FIXME($WHO): $$$', '«// FIXME(core): a»\n// other\n/// FIXME(core): doc\nfn f() {}\n'],
    ['go', '//nolint$$$', 'package m\n«//nolint:all»\n// fine\n'],
  ]));

describe('sequences', () =>
  cases([
    [
      'typescript',
      'lock($L);\nunlock($L);',
      '«lock(a);\n// note\nunlock(a)»\nlock(b); work(); unlock(b); lock(c); unlock(d);',
    ],
    ['typescript', 'open($F); $$$; open($F)', '«open(a); x(); open(b); open(a);» f(() => { open(c); });'],
    ['typescript', 'const $A = $B;\nreturn $A;', 'function f() { «const a: T = g(); return a;» }'],
    ['typescript', '$$$\nstart();\nstop();\n$$$', 'a(); «start(); stop();» b();'],
    ['python', '$F.close()\n$$$\n$F.read()', '«f.close()\nlog()\nf.read()»\nf.read()\ng.close()\nh.read()\n'],
    ['rust', 'let $X = $Y;\ndrop($X);', inRust('«let a: u8 = f();\ndrop(a);»\nlet b = f();\ndrop(c);')],
    ['rust', '#[test]\nfn $F() { $$$ }', '«#[test]\n#[ignore]\nfn a() {}»\nfn b() {}\n'],
    ['go', '$M.Lock()\n$M.Unlock()', inGo('«a.Lock()\na.Unlock()»\nb.Lock()\nwork()\nb.Unlock()')],
  ]));

describe('spreads', () =>
  cases([
    ['typescript', 'emit($E, $$$)', '«emit(1)»; «emit(1, 2, 3)»; emit();'],
    ['typescript', 'run($$$, done)', '«run(done)»; «run(done, done)»; run(done, 1);'],
    ['typescript', 'f({ $$$, a: 1, $$$ })', '«f({ a: 1 })»; «f({ b, a: 1, c })»; f({ a: 2 });'],
    [
      'typescript',
      'import { $$$, a, $$$ } from "m"',
      '«import { a } from "m";»\n«import { b, a } from "m";»\nimport { b } from "m";',
    ],
    ['typescript', 'class $C { $$$ close() { $$$ } $$$ }', '«class A { a = 1; close() {} b() {} }»\nclass B {}'],
    [
      'typescript',
      'switch ($X) { $$$ default: $$$ }',
      '«switch (a) { case 1: b(); default: c(); }»\nswitch (a) { case 1: }',
    ],
    ['typescript', 'f($$$A) || g($$$A)', '«f(1, 2) || g(1,2)»; f(1) || g(2);'],
    ['typescript', '<img $$$ alt="" $$$ />', '«<img alt="" />»; «<img src={a} alt="" b />»; <img />;', 'a.tsx'],
    ['python', 'get($$$, verify=False, $$$)', '«get(verify=False)»\n«get(u, verify=False, t=1)»\nget(u)\n'],
    ['python', 'def $F($$$, $A=[], $$$): $$$', '«def f(a, b: list = []): pass»\ndef g(a=None): pass\n'],
    ['python', '{$$$, "a": $V, $$$}', '«{"a": 1}»\n«{"b": 2, "a": 1}»\n{"b": 1}\n'],
    ['python', 'sum($$$)', '«sum(x for x in y)»\n«sum()»\n'],
    [
      'rust',
      'impl $T { $$$ fn new() -> Self { $$$ } $$$ }',
      '«impl A { fn a() {} pub fn new() -> Self { A } }»\nimpl B {}\n',
    ],
    ['rust', '#[derive($$$, Copy, $$$)]', '«#[derive(Clone, Copy)]»\nstruct A;\n#[derive(Clone)]\nstruct B;\n'],
    [
      'go',
      'func $F($$$, c Ctx, $$$) { $$$ }',
      'package m\n«func a(c Ctx) {}»\n«func b(n int, c Ctx) error { return nil }»\nfunc d() {}\n',
    ],
    ['go', 'for $$$ { $$$; defer $X; $$$ }', inGo('«for _, a := range b {\nuse(a)\ndefer a.Close()\n}»\nfor {\n}')],
  ]));

describe('quotes', () =>
  cases([
    ['typescript', 'load("fs")', `«load("fs")»; «load('fs')»; load('fs2');`],
    ['typescript', `say("it's")`, `«say('it\\'s')»; «say("it's")»; say("its");`],
    ['typescript', 'f({ a: 1, "b": 2 })', `«f({ 'a': 1, b: 2 })»; f({ "aa": 1, b: 2 });`],
    ['typescript', 'query("SELECT $$$")', `«query('SELECT 1')»; query("DELETE");`],
    ['python', "open($P, 'rb')", `«open(p, "rb")»\n«open(p, '''rb''')»\nopen(p, b"rb")\n`],
    ['python', 'print("a\\nb")', `«print('a\\nb')»\nprint("c\\nd")\n`],
    ['rust', "f('a')", inRust(`«f('a')»;\nf("a");`)],
    ['go', 'f("a")', inGo(`«f("a")»\nf('a')`)],
  ]));

describe('modifiers and types', () =>
  cases([
    ['typescript', 'function $F($A) { $$$ }', 'export «async function a<T>(x: T): Promise<T> {}»\nfunction b() {}'],
    ['typescript', 'async function $F() { $$$ }', '«async function a() {}»\nfunction b() {}'],
    ['typescript', 'use($A)', '«use<number>(1)»; «use(2)»;'],
    ['typescript', 'use<any>($A)', '«use<any>(1)»; use<number>(1); use(1);'],
    ['typescript', '($A) => f($A)', '«(a: number) => f(a)»; (a) => f(b);'],
    ['typescript', 'class $C extends B { $$$ }', '«abstract class A<T> extends B<T> {}»'],
    ['typescript', 'let $A: Map', '«let a: Map<K, V>;» let b: Set<K>;'],
    ['python', 'def $F(self): $$$', '«async def a(self: "A") -> int: pass»\ndef b(cls): pass\n'],
    ['python', 'size = $V', '«size: int = 1»\n'],
    ['rust', 'fn $F() { $$$ }', '«pub(crate) async fn a<T>() -> T where T: X { b() }»\nfn c(d: u8) {}\n'],
    ['rust', 'pub fn $F() { $$$ }', '«pub fn a() {}»\nfn b() {}\n'],
    ['rust', '$X.collect()', inRust('«a.collect::<Vec<_>>()»;')],
    ['rust', 'Vec::new()', inRust('«Vec::<u8>::new()»;')],
    ['go', 'Map($$$)', inGo('«Map[int](a)»\n«Map[int](a, b)»\n«Map(a)»')],
    ['go', 'var $X = $Y', inGo('«var a int = 1»')],
  ]));

describe('Rust macros', () =>
  cases([
    [
      'rust',
      '$X.unwrap()',
      inRust('println!("a.unwrap() {}", «y.unwrap()»);\nvec![«z.unwrap()»; 3];\nassert!(m!(«w.unwrap()»));'),
    ],
    ['rust', 'assert_eq!($A, true)', inRust('«assert_eq!(a.b(1, 2), true)»;\nassert_eq!(a, b, true);')],
    ['rust', '[$$$]', inRust('println!("{}", a);')],
    ['rust', 'dbg!($$$)', inRust('«dbg![a]»; «dbg! { b }»;')],
    ['rust', '$X.unwrap()', inRust('json!({ "a": «w.unwrap()», "b": [«v.unwrap()»] });')],
    ['rust', 'secret', inRust('log!(«secret»);')],
  ]));

describe('components', () =>
  cases([
    [
      'typescript',
      'run($A)',
      '<template>run(a)</template>\n<!-- <script lang="ts">run(b)</script> -->\n<script setup lang="ts" generic="T extends A<B>">\n«run(<T>c)»;\n</script>',
      'a.vue',
    ],
    [
      'javascript',
      'run($A)',
      '<script context="module">«run(a)»</script>\n<p>run(b)</p>\n<script>\n«run(c)»\n</script>',
      'a.svelte',
    ],
  ]));

describe('optional languages', () =>
  cases([
    ['java', 'System.out.println($$$)', 'class A { void f() { «System.out.println(1)»; out.println(2); } }'],
    ['java', 'catch ($T $E) { }', 'class A { void f() { try {} «catch (X e) {}» try {} catch (X e) { g(); } } }'],
    ['ruby', 'eval("x")', "«eval('x')»\neval(y)\n"],
    ['c', 'strcpy($A, $B)', 'void f() { «strcpy(a, b)»; }'],
    ['cpp', 'delete $A', 'void f() { «delete a»; }'],
    ['csharp', 'Console.WriteLine($$$)', 'class A { void F() { «Console.WriteLine(1)»; } }'],
    ['php', 'eval($A)', '<?php «eval($code)»;'],
    ['kotlin', 'println($$$)', 'fun f() { «println(1)» }\n'],
    ['swift', 'print($A)', '«print(1)»\n'],
  ]));

describe('captures', () => {
  test.each([
    ['typescript', 'f($$$A, $B)', 'f(1); f(1, 2, 3,);', ['|1', '1, 2|3']],
    ['typescript', 'f($A, $$$B)', 'f(1); f(1, 2, 3);', ['1|', '1|2, 3']],
    ['typescript', 'f("$A", $B)', "f('x\\ny', 2);", ['x\\ny|2']],
    ['typescript', '// $A: $$$B', '// TODO: split this up', ['TODO|split this up']],
    ['typescript', 'a($A); $$$B; c();', 'a(1); x(); y(); c();', ['1|x(); y();']],
    ['python', 'if $A:\n  $$$B', 'if a:\n  b()\nelse:\n  c()\n', ['a|b()']],
    ['rust', 'm!($A, $$$B)', 'fn f() { m!(a.b, c, d); }', ['a.b|c, d']],
    ['rust', '$A.get($B)', 'fn f() { m!("é😀", a.get(1)); }', ['a|1']],
    ['rust', 'Result<$$$A, $$$B>', 'fn f() -> Result<u8, E> {}', ['u8|E']],
  ])('%s: %j', async (language, pattern, source, expected) => {
    expect(await messagesOf({ language, pattern, message: '$A|$B' }, source)).toEqual(expected);
  });

  test('other dollars in a message stay', async () => {
    const rule = { language: 'typescript', pattern: 'f($A)', message: '$A costs $5, $$ or $OTHER' };
    expect(await messagesOf(rule, 'f("$&")')).toEqual(['"$&" costs $5, $$ or $OTHER']);
  });
});
