// The tree that is copied from WebAssembly's memory is that of the library's cursor, and that of ast-grep.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { Language, Parser } from 'web-tree-sitter';
import { modelOf } from '../../src/semantic/model.ts';
import { descendants } from '../../src/syntax/node.ts';
import { AFTER, END, FIELD, START, STRIDE, SYMBOL } from '../../src/syntax/packed.ts';
import { openSource } from '../../src/syntax/source.ts';
import { parseCode, parseTree } from '../../src/syntax/tree-sitter.ts';
import { parsePacked, startWasm } from '../../src/syntax/wasm.ts';
import { PACKAGE_ROOT, places, project } from '../helpers/project.js';
import { SAMPLES } from '../helpers/samples.js';

const SHOP = join(PACKAGE_ROOT, 'test/fixtures/shop');
const filesOf = (extension) =>
  readdirSync(SHOP, { recursive: true })
    .filter((path) => path.endsWith(extension))
    .map((path) => readFileSync(join(SHOP, path), 'utf8'));

/** Real files, and the same with seeded damage, characters outside ASCII and long runs of blanks. */
function textsOf(grammar, extension) {
  const whole = [SAMPLES[grammar], ...filesOf(extension)];
  const insertion = fc.constantFrom('', '(', '}', '"', 'é😀', ' '.repeat(300), '\n'.repeat(20), '\r\n');
  const damaged = fc
    .sample(fc.tuple(fc.constantFrom(...whole), fc.nat(5000), fc.nat(9), insertion), {
      seed: 1,
      numRuns: 60,
      unbiased: true,
    })
    .map(
      ([text, at, length, added]) => text.slice(0, at % text.length) + added + text.slice((at % text.length) + length),
    );
  // The library hands a text over in pieces, and one may end within a character.
  const long = [0, 1].map((shift) => `${' '.repeat(shift)}\n"${'😀'.repeat(6000)}"\n${whole[0]}`);
  return { whole: ['', ...whole, ...long], damaged };
}

beforeAll(() => Promise.all([startWasm(), Parser.init()]));

describe.each([
  ['python', '.py'],
  ['go', '.go'],
  ['rust', '.rs'],
])('%s', (grammar, extension) => {
  const { whole, damaged } = textsOf(grammar, extension);

  test("the copy is the cursor's tree", async () => {
    const parser = new Parser().setLanguage(await Language.load(join(PACKAGE_ROOT, `dist/grammars/${grammar}.wasm`)));
    for (const text of [...whole, ...damaged]) {
      const expected = [];
      const cursor = parser.parse(text).walk();
      const visit = () => {
        const row = [cursor.nodeType, cursor.currentFieldName ?? undefined, cursor.startIndex, cursor.endIndex];
        expected.push(row);
        if (cursor.gotoFirstChild()) {
          do visit();
          while (cursor.gotoNextSibling());
          cursor.gotoParent();
        }
        row.push(expected.length);
      };
      visit();
      const { nodes, symbols } = parsePacked(grammar, text);
      const copied = Array.from({ length: nodes.length / STRIDE }, (_, index) => {
        const cell = (column) => nodes[index * STRIDE + column];
        const kind = symbols.kinds[cell(SYMBOL)] ?? 'ERROR';
        return [kind, symbols.roles[cell(FIELD)], cell(START), cell(END), cell(AFTER) / STRIDE];
      });
      expect(copied).toEqual(expected);
    }
  });

  test('code and patterns get the same tree', () => {
    for (const text of whole) {
      const [ours, theirs] = [parseCode(grammar, text, text, 0), parseTree(grammar, text)];
      const [nodes, twins] = [ours, theirs].map(({ root }) => [...descendants(root)]);
      const shapeOf = ({ kind, start, end, isNamed }) => [kind, start, end, isNamed];
      expect(nodes.map(shapeOf)).toEqual(twins.map(shapeOf));
      expect(nodes.filter(({ role }, at) => role && !twins[at].plays(role)).map(shapeOf)).toEqual([]);
      expect(ours.errors()).toEqual(theirs.errors());
    }
  });
});

test.each(['.py', '.go', '.rs', '.ts', '.js'])(
  'in %s, the words of a full name lead to each name for it',
  (extension) => {
    let count = 0;
    for (const text of filesOf(extension)) {
      const tree = openSource(extension, text).blocks[0].tree();
      const { names, scopes } = modelOf(tree);
      for (const node of descendants(tree.root)) {
        const paths = scopes.semantics.names.includes(node.kind) ? names.qualifiedNames(node) : [];
        for (const path of paths.filter((each) => each.at(-1).match(/^\w+$/))) {
          expect([...names.localNamesFor(path.at(-1))]).toContain(node.text);
          count++;
        }
      }
    }
    expect(count).toBeGreaterThan(3);
  },
);

test.each([
  ['py', 'class Box[T: int = int, *Ts = *tuple[int], **P = [int]]:\n    x = bad(1)'],
  ['py', 'type Pair[T = int] = tuple[T, T]\nbad(1)'],
  ['py', 'def f():\n    x = (a +  # why\n  # more\n  b.\nc)\n    bad(1)'],
  ['py', 'class A:\n    @plain\n# @cached\n    def f():\n        bad(1)'],
  ['py', 'lazy import json\nlazy from os import path\nlazy = bad(1)'],
  ['py', 'x = [*a for a in b], {**a for a in bad(1)}'],
  ['py', 'x = *[1], *(a), bad(1)'],
  ['go', 'package a\nfunc f() { g(new(bad(1)), new([]int), new(1+2), new(map[a]b{}), new("s")) }'],
  ['rs', 'fn f(a: u8) { match a { ..5 => bad(1), 5..=9 | ..=-1 => g(..5), [.., x] => {} } }'],
  ['rs', 'async fn f(#[case] #[future(awt)] a: u8) { let g = |#[allow(x)] b| bad(1); }'],
  ['rs', 'struct A<const N: usize = 3>;\nfn f() { g::<-1>(async || try!(a), &raw); m!(~a); bad(1); }'],
  ['rs', 'unsafe extern "C" { pub safe fn f(); unsafe static A: u8; }\nfn g() { bad(1); }'],
  ['rs', 'const trait A {}\nimpl<T: [const] A> const A for T {}\npub macro m($a:expr) { $a }\nfn g() { bad(1f16); }'],
])('current syntax is read, also where WebAssembly has no room: %s %j', (extension, code) => {
  const repo = project({ [`a.${extension}`]: `${code}\n` }).plugin({ language: extension, pattern: 'bad($A)' });
  repo.plugin({ id: 'raw', language: extension, rule: { kind: 'identifier', regex: '^bad$' } });
  const line = code.slice(0, code.indexOf('bad(')).split('\n').length;
  const limits = process.platform === 'linux' ? ['true', 'ulimit -v 4000000'] : ['true'];
  for (const limit of limits) {
    const command = `${limit}; forge health --only rule --only raw --no-cache --format json`;
    const report = JSON.parse(repo.run('bash', ['-c', command]).stdout);
    expect([places(report).sort(), report.notices]).toEqual([
      ['raw', 'rule'].map((id) => `${id} a.${extension}:${line}`),
      [],
    ]);
  }
});

test.each([
  ['py', 'def f(:\n    pass'],
  ['go', 'func f() { a := }'],
  ['rs', 'fn f() { let = ; }'],
])('a syntax error is a notice, however far it is from a match: %s', (extension, broken) => {
  const head = extension === 'go' ? 'package a\n' : '';
  const filler = { py: 'def g():\n    bad(1)\n', go: 'func g() { bad(1) }\n', rs: 'fn g() { bad(1); }\n' }[extension];
  const repo = project({ [`a.${extension}`]: `${head}${filler.repeat(100)}${broken}\n` });
  expect(repo.health('--only', 'broken_import').notices).toMatchObject([{ code: 'syntax-error' }]);
  repo.plugin({ language: extension, pattern: 'bad($A)' });
  expect(repo.health('--only', 'rule').notices).toMatchObject([{ code: 'syntax-error' }]);
});

test('parse --ast shows the tree that patterns see', () => {
  const repo = project({ 'a.rs': 'fn f() { m!(a.b()); }', 'a.go': 'package a\nvar x = f[int](1)\n' });
  expect(repo.forge('parse', 'a.rs', '--ast').stdout).toMatch(/macro_arguments .*\n +call_expression/);
  expect(repo.forge('parse', 'a.go', '--ast').stdout).toMatch(/call_expression .*\n +function: identifier/);
});

test('a template is the same however its string is put together', () => {
  const repo = project({
    'a.py': [
      '"id = " + a',
      'f"id = {a}"',
      '"id = %s" % a',
      '"id" " = {}".format(a)',
      '"id = %d" % a',
      '"id = {{a}}".format()',
      'a',
    ]
      .map((value) => `run(${value})\n`)
      .join(''),
    'a.js': "const key = 'id';\nrun(`${key} = ${a}`);\nrun('id = ${a}');",
    'a.go': 'package a\nfunc f() { run(fmt.Sprintf("%[2]s = %[1]v", a, "id")) }',
    'a.rs': 'fn f() { run(&format!("id = {a}"));\nrun(std::format!("id = {}", a).as_str()); }',
  }).plugin({ pattern: 'run($A)', filters: [{ variable: 'A', template: '^id = \\$\\{a\\}$' }] });
  expect(places(repo.health('--only', 'rule')).map((place) => place.slice(7))).toEqual(
    'go:2 js:2 py:1 py:2 py:3 py:4 rs:1 rs:2'.split(' '),
  );
});

test('a host name or an address in a message is no link in Markdown', () => {
  const repo = project({ 'a.js': 'bad("www.example.com https://example.com a@example.com");' });
  const { stdout } = repo.plugin({ pattern: 'bad($A)', message: 'Not $A' }).forge('health', '--format', 'markdown');
  expect(stdout).toContain('www<!---->.example.com https:<!---->//example.com a&#64;<!---->example.com');
});
