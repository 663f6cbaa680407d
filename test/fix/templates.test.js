import { describe, expect, test } from 'vitest';
import { fixed } from '../helpers/rules.js';

/** Each row: language, pattern, fix, before, after. */
function cases(rows) {
  test.each(rows)('%s: %j to %j in %j', async (language, pattern, fix, before, after) => {
    const { text, report } = await fixed({ language, pattern, fix }, before);
    expect([text, report.notices, report.findings]).toEqual([after, [], []]);
  });
}

describe('a rename touches only the name', () =>
  cases([
    [
      'typescript',
      'old($$$A)',
      'neo($$$A)',
      'old(old(old(1)), old()) + old( 2 );',
      'neo(neo(neo(1)), neo()) + neo( 2 );',
    ],
    ['typescript', 'old($$$A)', 'ns.neo($$$A)', 'old(\n  a, // why\n  b,\n);', 'ns.neo(\n  a, // why\n  b,\n);'],
    ['typescript', '$X.old($A)', '$X.neo($A)', 'a\n  .old("$& $A",);', 'a\n  .neo("$& $A",);'],
    ['typescript', 'old("$A")', 'neo("$A")', `old('say "hi"');`, `neo('say "hi"');`],
    ['typescript', 'load("a")', 'load("it\'s")', `load('a');`, `load("it's");`],
    ['typescript', 'load("a")', 'load("b")', `load('a');`, `load("b");`],
    ['typescript', '.substr($$$A)', '.slice($$$A)', 'a.b\n  .substr(1);', 'a.b\n  .slice(1);'],
    ['javascript', '<Old>$$$C</Old>', '<New x>$$$C</New>', '<Old> a, </Old>;', '<New x> a, </New>;'],
    ['typescript', 'var $A = $B', 'let $A = $B', 'var a = 1;\nvar b = 2\n', 'let a = 1;\nlet b = 2\n'],
    ['typescript', '$A == $B', '$A === $B', 'if (a+1==b) c();', 'if (a+1 === b) c();'],
    ['python', 'tuple([$$$A])', '($$$A)', 'c = tuple([a]), tuple([a, b])\n', 'c = (a,), (a, b)\n'],
    ['python', '$A | $B', '$A or $B', 'c = a|b\n', 'c = a or b\n'],
    ['python', '$A == None', '$A is None', 'c = a==None\n', 'c = a is None\n'],
    [
      'python',
      'with a:\n  $$$B',
      'with b:\n  $$$B',
      'with a:\n    c()  # d\n\ne()\n',
      'with b:\n    c()  # d\n\ne()\n',
    ],
    ['typescript', ': any', ': unknown', 'let a: any, b:any;', 'let a: unknown, b:unknown;'],
    ['typescript', '// TODO: $$$T', '// FIXME: $$$T', 'a(); // TODO: b c\r\n', 'a(); // FIXME: b c\r\n'],
    ['python', 'old($A)', 'neo($A)', 'old(x for x in y)\n', 'neo(x for x in y)\n'],
    ['rust', '$X.old()', '$X.neo()', 'fn f() { m!("{}", a.old()); }', 'fn f() { m!("{}", a.neo()); }'],
    [
      'go',
      'ioutil.ReadAll($R)',
      'io.ReadAll($R)',
      'package m\nvar a, b = ioutil.ReadAll(r)\n',
      'package m\nvar a, b = io.ReadAll(r)\n',
    ],
  ]));

describe('indentation', () =>
  cases([
    ['python', 'reset($X)', 'clear($X)\n\nload($X)', 'if c:\n\treset(c)\n', 'if c:\n\tclear(c)\n\n\tload(c)\n'],
    [
      'typescript',
      'reset($X);',
      'clear($X);\nload($X);\n',
      '{\r\n \treset(c);\r\n}',
      '{\r\n \tclear(c);\r\n \tload(c);\r\n}',
    ],
    ['typescript', 'reset($X)', 'clear($X);\nload($X)', '{\n  reset(c);\n}', '{\n  clear(c);\n  load(c);\n}'],
    [
      'python',
      'if True:\n  $$$B',
      '$$$B',
      'def f():\n    if True:\n        a()\n        b("""\n        c""")\n',
      'def f():\n    a()\n    b("""\n        c""")\n',
    ],
    [
      'typescript',
      'old($X);',
      'try {\n  neo($X);\n} finally {}',
      '  old({\n    a: `\n  b`,\n  });',
      '  try {\n    neo({\n      a: `\n  b`,\n    });\n  } finally {}',
    ],
    [
      'python',
      'with a:\n    $$$B',
      'with b:\n    c()\n    $$$B',
      'if d:\n\twith a:\n\t\tx()\n\t\ty()\n',
      'if d:\n\twith b:\n\t    c()\n\t    x()\n\t    y()\n',
    ],
    ['typescript', 'old()', 'neo(`a\nb`)', '  old();', '  neo(`a\nb`);'],
  ]));

describe('commas', () =>
  cases([
    ['typescript', 'old({ $$$P })', 'neo({ $$$P, z: 1 })', 'old({ a, }); old({});', 'neo({ a, z: 1 }); neo({ z: 1 });'],
    ['typescript', 'old($$$A)', 'neo(z, $$$A)', 'old(); old(a, b);', 'neo(z); neo(z, a, b);'],
    ['typescript', 'old($X, $$$A)', 'neo($X, $$$A)', 'old(a); old(a, b);', 'neo(a); neo(a, b);'],
    ['python', 'f($$$A, x=1, $$$B)', 'f($$$A, $$$B)', 'f(x=1)\nf(a, x=1)\nf(x=1, b=2)\n', 'f()\nf(a)\nf(b=2)\n'],
    ['python', 'f($A, $$$B)', '($A, $$$B)', 'c = f(a)\n', 'c = (a,)\n'],
    ['python', 'f($$$A)', 'g("a, $$$A")', 'f()\n', 'g("a, ")\n'],
    ['python', 'tup($$$A)', '(0, $$$A)', 'a = tup()\nb = tup(1)\n', 'a = (0,)\nb = (0, 1)\n'],
    [
      'go',
      'old($$$A)',
      'neo(c, $$$A)',
      'package m\nvar v = old(\n\ta,\n\tb,\n)\n',
      'package m\nvar v = neo(c, a,\n\tb)\n',
    ],
    ['typescript', 'old($$$A)', '[$$$A]', 'x = old(a // why\n);', 'x = [a // why\n];'],
  ]));

describe('parentheses, only where they are needed', () =>
  cases([
    [
      'typescript',
      'twice($X)',
      '$X * 2',
      'a = twice(b + 1); a = twice(b * c); a = 3 - twice(b + 1);',
      'a = (b + 1) * 2; a = b * c * 2; a = 3 - (b + 1) * 2;',
    ],
    [
      'typescript',
      'inc($X)',
      '$X + 1',
      'a = inc(b) * 2; f(inc(b)); inc(b ? c : d).e();',
      'a = (b + 1) * 2; f(b + 1); ((b ? c : d) + 1).e();',
    ],
    [
      'typescript',
      'str($X)',
      '$X.toString()',
      'a = str(1); a = str(await b); a = str(c());',
      'a = (1).toString(); a = (await b).toString(); a = c().toString();',
    ],
    [
      'typescript',
      'same($X)',
      '$X',
      'a = () => same({ b: 1 }); a = -same(-b); a = same(b + c);',
      'a = () => ({ b: 1 }); a = -(-b); a = b + c;',
    ],
    [
      'typescript',
      'or($A, $B)',
      '$A ?? $B',
      'a = or(b || c, d); a = or(b, c) || d;',
      'a = (b || c) ?? d; a = (b ?? c) || d;',
    ],
    ['typescript', 'pow($A, $B)', '$A ** $B', 'a = pow(-b, 2);', 'a = (-b) ** 2;'],
    ['python', 'empty($X)', 'not $X', 'a = empty(b or c)\na = empty(b) == c\n', 'a = not (b or c)\na = (not b) == c\n'],
    [
      'python',
      'ensure($C)',
      'assert $C',
      'ensure(a and\n  b)\nensure(c := d)\nensure(e(\n))\n',
      'assert (a and\n  b)\nassert (c := d)\nassert e(\n)\n',
    ],
    ['python', 'list($X)', '[$X]', 'a = list(b for b in c)\n', 'a = [b for b in c]\n'],
    ['python', 'str($X)', 'f"{$X}"', 'a = str({1: 2})\n', 'a = f"{ {1: 2}}"\n'],
    ['rust', 'id($X)', '$X', 'fn f() { id(if a { 1 } else { 2 }) - 1 }', 'fn f() { (if a { 1 } else { 2 }) - 1 }'],
    ['go', 'at($X)', '*$X', 'package m\nvar a = 1 /at(b)\n', 'package m\nvar a = 1 / *b\n'],
    ['typescript', 'cast($X)', '$X as T', 'a = cast(b || c);', 'a = (b || c) as T;'],
    ['python', 'wait($X)', 'await $X', 'async def f(): wait(-a)\n', 'async def f(): await (-a)\n'],
    ['rust', 'nan($X)', '$X.is_nan()', 'fn f() { nan(a as f64); }', 'fn f() { (a as f64).is_nan(); }'],
    ['python', 'less($A, $B)', '$A < $B', 'a = less(b, c) == d\n', 'a = (b < c) == d\n'],
    ['rust', 'dbg!($X)', '$X', 'fn f() { g(dbg!(a + b) * 2, dbg!(c)); }', 'fn f() { g((a + b) * 2, c); }'],
    ['rust', 'len($X)', '$X.len()', 'fn f() { m!(len(&a)); }', 'fn f() { m!((&a).len()); }'],
    ['go', 'neg($X)', '!$X', 'package m\nvar a = neg(b && c)\n', 'package m\nvar a = !(b && c)\n'],
  ]));

describe('deletion', () =>
  cases([
    [
      'typescript',
      'debugger',
      '',
      'a();\n  debugger;\n\nb(); debugger;\ndebugger; c();\ndebugger',
      'a();\n\nb();\nc();\n',
    ],
    ['typescript', 'log($$$)', '', '{\r\n  log(1);\r\n  log(\r\n2)\r\n}', '{\r\n}'],
    ['typescript', 'old: true', '', 'f({ old: true, a }, { a, old: true });', 'f({ a }, { a });'],
    ['rust', '.clone()', '', 'fn f() { g(a.b.clone()); }', 'fn f() { g(a.b); }'],
    ['typescript', '/* c */', '', 'a = typeof/* c */b;', 'a = typeof b;'],
    ['typescript', ': any', '', 'let a: any = 1;', 'let a = 1;'],
    ['python', '# TODO$$$', '', 'a()  # TODO\n# TODO b\nc()\n', 'a()\nc()\n'],
    ['python', '@old', '', 'class A:\n    @old\n    def f(): pass\n', 'class A:\n    def f(): pass\n'],
  ]));

describe('code keeps its meaning in its new place', () =>
  cases([
    ['rust', 'call($F)', '$F()', 'fn m() { call(self.f); call(g); }', 'fn m() { (self.f)(); g(); }'],
    ['rust', '$F(old)', '$F(neo)', 'fn m() { self.f(old); }', 'fn m() { self.f(neo); }'],
    ['typescript', '$X.Old', '$X.make()', 'new ns.Old(); new ns.Old.B();', 'new (ns.make())(); new (ns.make()).B();'],
    ['typescript', '$X.Old', '$X.Neo', 'new ns.Old();', 'new ns.Neo();'],
    ['javascript', '<T id={$A} />', '{t($A)}', '<p><T id={a} /></p>;', '<p>{t(a)}</p>;'],
    ['javascript', '<T id={$A} />', '<b id={$A}>{$A}</b>', '<p><T id={a} /></p>;', '<p><b id={a}>{a}</b></p>;'],
    ['javascript', '<T>$A</T>', '$A', '<p><T>a</T></p>;', '<p>a</p>;'],
    ['typescript', 'old([$$$A])', 'neo([$$$A])', 'old([, a]);', 'neo([, a]);'],
    ['typescript', 'old($A)', '$A.neo', 'old([, a]);', '[, a].neo;'],
  ]));

describe('a fix is refused, with a notice', () => {
  test.each([
    ['javascript', '<T>{$A}</T>', '$A', '<p><T>{a}</T></p>;', 'text in JSX'],
    ['javascript', '<T id={$A} />', 't($A)', '<p><T id={a} /></p>;', 'text in JSX'],
    ['typescript', '[$$$A]', 'list($$$A)', 'x = [, a];', 'hole'],
    ['typescript', 'old([$A])', 'neo($A)', 'old([a,,]);', 'hole'],
    ['typescript', 'function old() { $$$B }', 'function neo() { $$$B }', 'async function old() {}', 'async'],
    ['typescript', 'old($X)', 'neo($X)', 'old<T>(1);', '<T>'],
    ['typescript', 'old($X)', 'neo($X)', 'old(/* why */ 1);', 'why'],
    ['typescript', 'old($X)', 'neo($X)', 'old?.(1);', '?.'],
    ['typescript', 'if ($C) { a(); }', '$C && a();', 'if (c) { a(); } else { b(); }', 'else'],
    ['typescript', 'a();\nb();', 'ab();', 'a();\n// why\nb();', 'why'],
    ['python', 'if $C:\n  stop()', 'stop_if($C)', 'if c:\n  stop()\n  save()\n', 'save'],
    ['rust', 'fn old() { $$$B }', 'fn neo() { $$$B }', 'pub fn old() {}', 'pub'],
    ['typescript', 'old($X)', 'neo($X', 'old(1);', 'syntax error'],
    ['typescript', 'f($X)', 'f(f($X))', 'f(1);', 'never settles'],
    ['typescript', 'f($A, $B)', 'f($B, $A)', 'f(1, 2);', 'never settles'],
    ['typescript', 'f($X)', 'f($X)', 'f(1);', 'never settles'],
    ['typescript', 'old($X);', 'a($X);\nb($X);', 'if (c) old(1);\n', 'merge'],
    ['python', 'old($X)', 'a($X)\nb($X)', 'if c: old(1)\n', 'merge'],
    ['typescript', 'twice($X)', '$X * 2', 'a()\ntwice(b + 1)\n', 'merge'],
    ['typescript', 'log($$$)', '', 'if (c) log(1);\nnext();', 'in its place'],
    ['typescript', 'log($$$)', '', 'a = log(1)\nnext()', 'in its place'],
    ['typescript', 'log($$$)', '', 'a()\nlog(1)\n;[b].map(c)', 'in its place'],
    ['python', 'log($$$)', '', 'if c:\n  log(1)\nnext()\n', 'syntax error'],
    ['typescript', 'var $X = $V', 'let $X = $V', 'if (a) var b = 1;', 'syntax error'],
    ['javascript', 'get($X)', 'await load($X)', 'function f() { return get(a); }', 'syntax error'],
    ['python', '$X = $X + $Y', '$X += $Y', 'c = d = d + 1\n', 'syntax error'],
    ['python', 'f($$$A)', 'g($$$A, 1)', 'f(k=2)\n', 'syntax error'],
    ['python', 'f($$$A)', 'g($$$A, k=1)', 'f(k=2)\n', 'syntax error'],
    ['go', 'old($$$A)', 'neo($$$A, 1)', 'package m\nvar a = old(b...)\n', 'syntax error'],
    ['rust', 'old($X)', 'neo($X +)', 'fn f() { m!("{}", old(1)); }', 'syntax error'],
    ['typescript', 'check($X);', 'if ($X) go();', 'if (a) check(b); else c();', 'merge'],
    ['typescript', 'a($X);\n$$$\nb($X);', 'ab($X);', 'a(1); keep(); b(1);', 'statements'],
    ['typescript', 'log($$$)', '', 'f(log(1), 2);', 'in its place'],
    ['typescript', '// TODO $$$T', '/* TODO $$$T */', '// TODO a */ b() /* c', 'end the comment'],
    ['rust', 'dbg!($$$);', '', 'fn f() {\n#[cfg(test)]\ndbg!(a);\nkeep();\n}', 'attribute'],
    ['typescript', 'a();', 'b()', 'a();\n(c)();', 'merge'],
    ['typescript', 'if (true) { $$$B }', '$$$B', 'while (a) if (true) {}\nb();', 'in its place'],
    ['python', 'def old($$$P): $$$B', 'def neo($$$P, b): $$$B', 'def old(a=1): pass\n', 'syntax error'],
    ['python', 'get($X)', 'await load($X)', 'def f(): get(a)\n', 'syntax error'],
    ['go', 'run($X)', '$X', 'package m\nfunc f() { defer run(a) }\n', 'syntax error'],
    [
      'typescript',
      'const $X = require($M)',
      'import $X from $M',
      'function f() { const a = require("a"); }',
      'syntax error',
    ],
    ['typescript', 'f("$S")', 'g(`$S`)', 'f("${a}");', 'template string'],
    ['python', 'old($X)', '$X', 'a = old(k=1)\n', 'as a value'],
    ['python', 'old($$$A)', '$$$A', 'a = old(k=1)\n', 'as a value'],
    ['python', 'old($$$A)', 'f"{$$$A}"', 'a = old(*b)\n', 'syntax error'],
    ['python', '$D[$K]', '$D.get($K)', 'a = d[*b]\n', 'tuple'],
    ['python', '$A = $A + $B', '$A += $B', 'a, b = a, b + c\n(a, b) = (a, b) + c\n', 'syntax error'],
    ['python', 'import old', 'import neo', 'lazy import old\n', 'newer than the grammar'],
    ['typescript', 'old($$$A)', '[$$$A, b]', 'x = old(a, // why\n);', 'comma'],
  ])('%s: %j to %j in %j', async (language, pattern, fix, source, words) => {
    const { text, report } = await fixed({ language, pattern, fix }, source);
    expect([text, report.summary.P1]).toEqual([source, 1]);
    expect(report.notices).toMatchObject([{ code: 'fix-refused', message: expect.stringContaining(words) }]);
  });

  test.each([
    ['typescript', 'log($$$)', '', 'x = a\nlog(1);\nlog(2);\n[b] = c', 'x = a\nlog(2);\n[b] = c'],
    ['python', 'log($$$)', '', 'if a:\n  log(1)\n  log(2)\nb()\n', 'if a:\n  log(2)\nb()\n'],
    [
      'typescript',
      'var $X = $V',
      'let $X = $V',
      'var a = 1; var b = 1; var b = 2;',
      'let a = 1; var b = 1; var b = 2;',
    ],
  ])('where it would be one too many: %s %j', async (language, pattern, fix, before, after) => {
    expect((await fixed({ language, pattern, fix }, before)).text).toBe(after);
  });

  test('only where it is unsafe', async () => {
    const rule = { language: 'typescript', pattern: 'old($X)', fix: 'var a = $X' };
    expect((await fixed(rule, 'old(1);\nf(old(2));\nold(3);')).text).toBe('var a = 1;\nf(old(2));\nvar a = 3;');
  });
});

test('an ast-grep rule fixes with its transforms, which are pasted as text', async () => {
  const transform = { NAME: { replace: { source: '$F', replace: '^get', by: '!is' } } };
  const rule = {
    language: 'typescript',
    rule: { pattern: '$F($$$A)' },
    constraints: { F: { regex: '^get' } },
    transform,
    fix: '$NAME($$$A)',
  };
  expect((await fixed(rule, 'a = getB(1, 2);')).text).toBe('a = !isB(1, 2);');
});

test('an ast-grep rule with several patterns drops no code either', async () => {
  const rule = {
    language: 'python',
    rule: { any: [{ pattern: 'same($A, $B, $$$)' }, { pattern: '$A is $B' }] },
    fix: '$A == $B',
  };
  expect((await fixed(rule, 'same(a, b, c)\na is b\na is b is c\n')).text).toBe('a == b\na == b\na is b is c\n');
});

test('a regex that deletes blanks leaves the line', async () => {
  expect((await fixed({ regex: '[ \\t]+$', fix: '' }, 'a  \n  \nb\n', 'a.md')).text).toBe('a\n\nb\n');
});

test('fixes far apart in one file each get their own parentheses', async () => {
  const filler = 'export const other = () => { /* note */ return { a: 1 }; };\n'.repeat(40);
  const file = (first, second) =>
    `${filler}export function f() {\r\n  return ${first} * 2;\r\n}\n${filler}const z = ${second};\n`;
  expect(
    (await fixed({ language: 'typescript', pattern: 'inc($X)', fix: '$X + 1' }, file('inc(a)', 'inc(b)'))).text,
  ).toBe(file('(a + 1)', 'b + 1'));
});

test('a regex fixes with its groups', async () => {
  expect(
    (await fixed({ regex: 'http://(\\w+)', fix: 'https://$1' }, 'see http://a\r\nand http://b\r\n', 'a.md')).text,
  ).toBe('see https://a\r\nand https://b\r\n');
});
