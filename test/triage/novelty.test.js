import fc from 'fast-check';
import { expect, test } from 'vitest';
import { health } from '../../dist/index.js';
import { places, project } from '../helpers/project.js';

const ANY = { language: 'typescript', pattern: ': any' };
const OLD = 'export function old(a: any) {\n  return a;\n}\n';
const FRESH = 'export function fresh(token: any) {\n  return [token];\n}\n';
const ROUTE = { language: 'typescript', pattern: 'app.post($$$)' };
const route = (path, body) => `app.post('${path}', (c) => {\n  ${body};\n});\n`;
const steps = (count) => 'step();\n'.repeat(count);

const accepted = (rule, files) => project(files).plugin(rule).sh('forge baseline').commit();

/** Stages a change, in which null deletes a file. A full run, the hook and `--since` have to find the same. */
async function newAfter(repo, files, id = 'rule') {
  for (const [file, text] of Object.entries(files))
    text === null ? repo.sh(`rm ${file}`) : repo.write({ [file]: text });
  repo.sh('git add -A');
  const found = [];
  for (const options of [{}, { staged: true }, { since: 'HEAD', baseline: false }]) {
    const { findings } = await health({ repo: repo.root, cache: false, ...options });
    found.push(
      findings
        .filter((each) => each.id === id || each.id.startsWith('Plugin'))
        .map(({ file, line }) => `${file}:${line}`),
    );
  }
  expect(found.slice(1)).toEqual([found[0], found[0]]);
  return found[0];
}

test.each([
  [
    'a.ts',
    'load($$$)',
    `load("a", (x) => (x.id), { "k": 0XFF }, new A(), a && (b && c));`,
    `load('a', x => x.id, { k: 0xff, }, new A, a && b && c)`,
  ],
  ['a.ts', 'load($$$)', 'load(a as A | B, `x${ y }`);', 'load(\n  // why\n  a as\n    | A\n    | B,\n  `x${y}`,\n);'],
  ['a.tsx', 'load($$$)', 'load(<a b="c">one two <b /></a>);', `load(\n<a b='c'>\n one\n two{' '}\n <b />\n</a>\n);`],
  [
    'a.py',
    'load($$$)',
    `load('it\\'s', u'b' 'c', f'{x["k"]}', (yield), 1.0E3)`,
    `load(\n  "it's",  # why\n  "bc",\n  f"{x['k']}",\n  (yield),\n  1.0e3,\n)`,
  ],
  ['a.py', 'return $A', 'def f():\n  return (a, b)', 'def f():\n\treturn a, b'],
  [
    'a.go',
    'load($$$)',
    'package a\nfunc f() { load((a), b+c, T{x: 1}) }',
    'package a\nfunc f() {\n\tload(\n\t\ta,\n\t\tb + c,\n\t\tT{\n\t\t\tx: 1,\n\t\t},\n\t)\n}',
  ],
  [
    'a.rs',
    'load($$$)',
    'fn f() { load(|x| x + 1, vec![a, b]); }',
    'fn f() {\n load(\n |x| { x + 1 },\n vec![\n a, b,\n ],\n );\n}',
  ],
])('%s: a formatter leaves %s old: %s', async (file, pattern, before, after) => {
  const repo = accepted({ pattern }, { [file]: `${before}\n` });
  expect(repo.health().summary.baselined).toBeGreaterThan(0);
  expect(await newAfter(repo, { [file]: `${after}\n` })).toEqual([]);
});

test.each([
  ['load("a")', 'load(a)'],
  ['load("a")', 'load("b")'],
  ['load((a + b) * c)', 'load(a + b * c)'],
  ['load(a())', 'load(a)'],
  ['load(a, -b)', 'load(a - b)'],
  ['load({ a: 1 })', 'load({ a: 2 })'],
  ['load((a) => 1)', 'load((b) => 1)'],
])('%s is not %s', async (before, after) => {
  expect(await newAfter(accepted({ pattern: 'load($$$)' }, { 'a.ts': before }), { 'a.ts': after })).toEqual(['a.ts:1']);
});

test('a body is free, and the rest of the match is not', async () => {
  const repo = accepted(ROUTE, { 'a.ts': route('/a', 'one()') });
  expect(await newAfter(repo, { 'a.ts': route('/a', 'two()') })).toEqual([]);
  expect(await newAfter(repo, { 'a.ts': route('/b', 'one()') + route('/a', 'two()') })).toEqual(['a.ts:1']);
  expect(await newAfter(repo, { 'a.ts': route('/b', 'one()') })).toEqual(['a.ts:1']);
});

test('wherever a copy is added, it is the one that is reported', async () => {
  const lines = ['function f() {', 'a();', 'b();', 'load();', 'c();', 'd();', 'e();', 'load();', 'g();', 'h();', '}'];
  const repo = accepted({ pattern: 'load()' }, { 'a.ts': lines.join('\n') });
  for (const at of [0, 1, 2, 5, 6, 9, 10, 11])
    expect(await newAfter(repo, { 'a.ts': lines.toSpliced(at, 0, 'load();').join('\n') })).toEqual([`a.ts:${at + 1}`]);
});

test('a second parameter is the new one, though it comes first', async () => {
  const repo = accepted(ANY, { 'a.ts': 'function f(\n  a: any,\n) {}\n' });
  expect(await newAfter(repo, { 'a.ts': 'function f(\n  b: any,\n  a: any,\n) {}\n' })).toEqual(['a.ts:2']);
});

test('a renamed definition is old, also where the finding is at its name', async () => {
  expect(await newAfter(accepted(ANY, { 'a.ts': OLD }), { 'a.ts': FRESH + OLD.replace('old', 'neo') })).toEqual([
    'a.ts:1',
  ]);
  const long = (name, last) => `def ${name}(a):\n    one()\n    two()\n    ${last}()\n`;
  const repo = accepted({ function: { max_lines: 2 } }, { 'a.py': long('f', 'three') });
  expect(await newAfter(repo, { 'a.py': long('g', 'four') })).toEqual([]);
  expect(await newAfter(repo, { 'a.py': 'def g(b):\n    x()\n    y()\n' })).toEqual(['a.py:1']);
});

test.each([
  ['ts', '', 'class A {\n  run() { load(1); }\n}\n'],
  ['ts', '', "test('it loads', () => { load(1); });\n"],
  ['py', '', '@cached\ndef run():\n    load(1)\n'],
  ['go', 'package a\n', 'func (s *S) Run() { load(1) }\n'],
  ['rs', '', 'impl S { fn run() { load(1); } }\n'],
])('%s: a definition takes its entry to another file, and a copy does not: %s%s', async (ext, head, code) => {
  const [a, b] = [`a.${ext}`, `b.${ext}`];
  const repo = accepted({ pattern: 'load($$$)' }, { [a]: head + code, [b]: `${head}\n` });
  expect(await newAfter(repo, { [b]: head + code })).toEqual([expect.stringContaining(b)]);
  expect(await newAfter(repo, { [a]: head })).toEqual([]);
});

test('an entry that has moved is not free for new code, where the hook sees only one of the two files', async () => {
  const repo = accepted(ANY, { 'a.ts': OLD, 'b.ts': '' }).write({ 'a.ts': '', 'b.ts': OLD }).commit();
  expect(await newAfter(repo, { 'b.ts': `// moved\n${OLD}` })).toEqual([]);
  expect(await newAfter(repo.commit(), { 'a.ts': FRESH })).toEqual(['a.ts:1']);
  expect(
    places(repo.sh('git reset -q --hard').write({ '0.ts': OLD }).sh('git add -A').health('--staged', '--only', 'rule')),
  ).toEqual(['rule 0.ts:1']);
});

test('a mended definition does not excuse its namesake', async () => {
  const repo = accepted(ANY, { 'a.ts': OLD })
    .write({ 'a.ts': OLD.replace('any', 'string') })
    .commit();
  expect(await newAfter(repo, { 'b.ts': OLD })).toEqual(['b.ts:1']);
});

test('a deleted file excuses no other definition, even beside one that moved', async () => {
  const repo = accepted(ANY, { 'a.ts': OLD + OLD.replace('old', 'other').replace('return a', 'throw a'), 'b.ts': '' });
  expect(await newAfter(repo, { 'a.ts': null, 'b.ts': FRESH + OLD })).toEqual(['b.ts:1']);
});

test('a renamed file keeps what is outside its definitions, and what is about the whole file', async () => {
  const text = Array.from({ length: 40 }, (_, at) => `step(${at});\n`).join('');
  const long = accepted({ include: '*.ts', file: { max_lines: 3 } }, { 'a.ts': text });
  expect(await newAfter(long, { 'a.ts': null, 'lib/b.ts': text })).toEqual([]);
  expect(await newAfter(long, { 'lib/b.ts': steps(9) })).toEqual(['lib/b.ts:1']);
  const top = accepted({ pattern: 'load()' }, { 'a.py': 'one()\nload()\n' });
  expect(await newAfter(top, { 'a.py': null, 'b.py': 'one()\nload()\ntwo()\n' })).toEqual([]);
});

test('a finding that passes its accepted size is new, says so, and is not accepted by --prune', async () => {
  const repo = accepted({ include: '*.js', file: { max_lines: 3 } }, { 'a.js': steps(6) });
  expect(await newAfter(repo, { 'a.js': steps(5) })).toEqual([]);
  expect(await newAfter(repo, { 'a.js': steps(7) })).toEqual(['a.js:1']);
  expect(repo.sh('forge baseline --check && forge baseline --prune').health().findings[0].message).toContain(
    'grown from 6 lines',
  );
  expect(places(repo.write({ 'a.js': steps(6) }).health())).toEqual([]);
  expect(
    places(
      repo
        .write({ 'a.js': steps(4) })
        .sh('forge baseline --prune')
        .write({ 'a.js': steps(5) })
        .health(),
    ),
  ).toEqual(['rule a.js:1']);
});

test('only what a rule bounds makes a function worse', async () => {
  const repo = accepted({ function: { max_params: 1, max_complexity: 1 } }, { 'a.py': 'def f(a, b):\n    pass\n' });
  expect(await newAfter(repo, { 'a.py': 'def f(a, b):\n    one()\n    two()\n' })).toEqual([]);
  expect(await newAfter(repo, { 'a.py': 'def f(a, b, c):\n    pass\n' })).toEqual(['a.py:1']);
  expect(await newAfter(repo, { 'a.py': 'def f(a, b):\n    if a:\n        pass\n' })).toEqual(['a.py:1']);
});

test('a cycle stays old when it falls apart or a file is renamed, and not when it gains an import', async () => {
  const importing = (...names) => names.map((name) => `import './${name}.js';\n`).join('');
  const files = {
    'a.js': importing('b'),
    'b.js': importing('a', 'c'),
    'c.js': importing('d'),
    'd.js': importing('c', 'a'),
  };
  const repo = accepted({ pattern: 'none()' }, files);
  const cycles = (changes) => newAfter(repo.sh('git reset -q --hard'), changes, 'circular_dependency');
  expect(await cycles({ 'd.js': importing('c') })).toEqual([]);
  expect(
    await cycles({ 'a.js': null, 'z.js': importing('b'), 'b.js': importing('z', 'c'), 'd.js': importing('c', 'z') }),
  ).toEqual([]);
  expect(await cycles({ 'd.js': importing('c', 'b') })).toEqual(['a.js:1']);
  expect(repo.health().findings[0].message).toContain('The import of b.js in d.js is new');
});

test('a merge is checked for what neither side has', () => {
  const repo = project({ 'lib.ts': 'export const a = 1;\n', note: 'a' }).plugin(ANY).commit();
  repo.sh('git switch -qc topic').write({ 'ours.ts': "import { a } from './lib';\nlet b: any;\n" }).commit();
  repo
    .sh('git switch -q main && rm lib.ts')
    .write({ 'theirs.ts': `import './gone';\n${OLD}` })
    .commit();
  repo.sh('git switch -q topic && git merge -q --no-commit main');
  expect(places(repo.health('--staged'))).toEqual(['broken_import ours.ts:1']);
});

test('any order of definitions, in any files and any layout, is old', async () => {
  const bodies = ['load(1)', 'load(1)', 'load(2)', 'load(a, "b")', 'if (a) { load(1) }'];
  const definitions = bodies.map((body, at) => `function f${at}(a) { ${body} }`);
  const repo = accepted({ pattern: 'load($$$)' }, { 'a.js': definitions.join('\n'), 'b.js': '', 'c.js': '' });
  const gaps = fc.array(fc.constantFrom('', ' ', '\n', '/* why */'), { minLength: 7, maxLength: 7 });
  const homes = fc.array(fc.constantFrom('a.js', 'b.js', 'c.js'), { minLength: 5, maxLength: 5 });
  const property = fc.asyncProperty(
    fc.shuffledSubarray(definitions, { minLength: 5 }),
    homes,
    gaps,
    async (order, files, gap) => {
      const laidOut = order.map((code) => code.replace(/[(){},]/g, (mark, at) => mark + gap[at % 7]));
      for (const file of ['a.js', 'b.js', 'c.js'])
        repo.write({ [file]: laidOut.filter((_, at) => files[at] === file).join('\n') });
      const { summary } = await health({ repo: repo.root, only: ['rule'], cache: false });
      expect(summary).toMatchObject({ P1: 0, baselined: 5 });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a mended or suppressed finding excuses none in another definition', async () => {
  const repo = accepted(ANY, { 'a.ts': OLD });
  expect(await newAfter(repo, { 'a.ts': OLD.replace('any', 'string') + FRESH })).toEqual(['a.ts:4']);
  const calling = (name, comment = '') => `function ${name}() {\n  load();${comment}\n}\n`;
  const calls = accepted({ pattern: 'load()' }, { 'a.ts': calling('f') });
  expect(await newAfter(calls, { 'a.ts': calling('f', ' // forge-ignore: rule') + calling('g') })).toEqual(['a.ts:5']);
  expect(await newAfter(calls, { 'a.ts': `function f() {}\n${calling('g')}` })).toEqual([]);
});

test('edits add up over commits, while the baseline stays as it is', async () => {
  const code = (name, last) => `export function ${name}(x) {\n  one();\n  load(x);\n  two();\n  ${last}();\n}\n`;
  const rest = 'export const k = 1;\n';
  const repo = accepted({ pattern: 'load($$$)' }, { 'a.ts': code('f', 'three') + rest, 'c.ts': '' });
  for (const change of [
    { 'a.ts': null, 'b.ts': code('f', 'three') + rest },
    { 'b.ts': code('g', 'three') + rest },
    { 'b.ts': code('g', 'four') + rest },
  ])
    expect(await newAfter(repo.commit(), change)).toEqual([]);
  expect(await newAfter(repo.commit(), { 'b.ts': rest, 'c.ts': code('g', 'four') })).toEqual([]);
});

test('a method may move up into a class of another file', async () => {
  const method = '    def find(self):\n        load(1)\n';
  const repo = accepted(
    { pattern: 'load($$$)' },
    { 'a.py': `class A(Base):\n${method}`, 'b.py': 'class Base:\n    pass\n' },
  );
  expect(
    await newAfter(repo, { 'a.py': 'class A(Base):\n    pass\n', 'b.py': `class Base:\n${method}        more()\n` }),
  ).toEqual([]);
});

test('a file of the same name is not the same file', async () => {
  const repo = accepted({ pattern: 'load($$$)' }, { 'a/index.ts': 'one();\nload(x);\n' });
  expect(
    await newAfter(repo, { 'a/index.ts': null, 'b/index.ts': 'two();\nfor (x of all) {\n  load(x);\n}\n' }),
  ).toEqual(['b/index.ts:3']);
});

test('in markup, the elements beside a copy tell it from the original', async () => {
  const page = (first) => `f(<div>\n${first}<p>a</p>\n<br />\n<p>b</p>\n</div>);\n`;
  expect(await newAfter(accepted({ pattern: '<br />' }, { 'a.tsx': page('') }), { 'a.tsx': page('<br />\n') })).toEqual(
    ['a.tsx:2'],
  );
});

test('a regular expression may take less of a statement that is wrapped', async () => {
  const repo = accepted({ regex: 'load.*' }, { 'a.ts': 'load(a, b);\n' });
  expect(await newAfter(repo, { 'a.ts': 'load(\n  a,\n  b,\n);\n' })).toEqual([]);
  expect(await newAfter(repo, { 'a.ts': 'load(a, c);\n' })).toEqual(['a.ts:1']);
});

test('a denied import stays old when either file moves', async () => {
  const importer = (path) => `import { q } from '${path}';\nq();\n`;
  const repo = accepted(
    { imports: { deny: 'db/**' } },
    { 'a.ts': importer('./db/b'), 'db/b.ts': 'export const q = 1;' },
  );
  expect(
    await newAfter(repo, { 'db/b.ts': null, 'db/c.ts': 'export const q = 1;', 'a.ts': importer('./db/c') }),
  ).toEqual([]);
  expect(await newAfter(repo.sh('git reset -q --hard'), { 'a.ts': null, 'web/a.ts': importer('../db/b') })).toEqual([]);
});
