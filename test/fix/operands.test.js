// Each form of expression is put into each kind of place by a fix, and the language's own parser judges the result: it
// has to be what the same expression in parentheses gives.
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { parseSync } from 'oxc-parser';
import { expect, test } from 'vitest';
import { project } from '../helpers/project.js';

const SEED = Number(process.env.FORGE_SEED ?? 1);
const list = (text) => text.trim().split(/\s*¦\s*/);
const run = (command, args, input, env) =>
  execFileSync(command, args, { input, encoding: 'utf8', maxBuffer: 2 ** 28, env: { ...process.env, ...env } });

const DUMP_PYTHON = `
import ast, json, sys
class Flatten(ast.NodeTransformer):
    def visit_BoolOp(self, node):
        first = self.generic_visit(node).values[0]
        if isinstance(first, ast.BoolOp) and first.op is node.op:
            node.values[:1] = first.values
        return node
def dump(code):
    try:
        compile(code, "a.py", "exec")
        return ast.dump(Flatten().visit(ast.parse(code)))
    except SyntaxError:
        return None
print(json.dumps([dump(code) for code in json.load(sys.stdin)]))`;

/** `§` stands for an expression. `judge` gives each function's tree, without parentheses. */
const LANGUAGES = {
  python: {
    file: 'a.py',
    forms:
      list(`a ¦ 1 ¦ 1.5 ¦ "s" ¦ 's' "t" ¦ -§ ¦ ~§ ¦ not § ¦ § + § ¦ § * § ¦ § ** § ¦ § | § ¦ § < § ¦ § in § ¦ § and §
      ¦ § or § ¦ § if § else § ¦ lambda: § ¦ b := § ¦ await § ¦ (yield §) ¦ (§, §) ¦ (§,) ¦ [§] ¦ {§: §} ¦ {§} ¦ §.b ¦ §[0]
      ¦ g(§) ¦ (i for i in §) ¦ §\n    + §`),
    places:
      list(`§ ¦ x = § ¦ x = §, ¦ x = (§,) ¦ x += § ¦ x: § = 1 ¦ return § ¦ return *§, 1 ¦ yield § ¦ assert §, § ¦ raise § from §
      ¦ [*§] ¦ {**§} ¦ {*§} ¦ g(*§) ¦ g(**§) ¦ g(k=§) ¦ g(§) ¦ x[§] ¦ x[§:§] ¦ {§: §} ¦ §.b ¦ §[0] ¦ §() ¦ -§ ¦ not § ¦ await §
      ¦ § - § ¦ § ** § ¦ § < § ¦ § is § ¦ § and § ¦ § or § ¦ § if § else § ¦ lambda: § ¦ lambda k=§: 1 ¦ [§ for i in x]
      ¦ [i for i in §] ¦ [i for i in x if §] ¦ f"{§}" ¦ f"{§!r}" ¦ if §: pass ¦ while §: pass ¦ for i in §: pass
      ¦ with § as i: pass ¦ with §: pass ¦ del §.b ¦ §.b = 1 ¦ (b := §) ¦ x = 1if§else 2`),
    wrap: (statement, name) => `async def ${name}():\n    ${statement.replace(/^return/, 'yield 1\n    x =')}\n`,
    judge: (functions) => JSON.parse(run('python3', ['-W', 'ignore', '-c', DUMP_PYTHON], JSON.stringify(functions))),
  },
  go: {
    file: 'a.go',
    head: 'package a\n',
    forms:
      list(`a ¦ 1 ¦ "s" ¦ -§ ¦ +§ ¦ !§ ¦ ^§ ¦ *§ ¦ &a ¦ <-§ ¦ § + § ¦ § * § ¦ § == § ¦ § && § ¦ § || § ¦ §.b ¦ §[0] ¦ g(§)
      ¦ T{§} ¦ p.T{§} ¦ &T{} ¦ []T{§} ¦ a.(T) ¦ func() T { return § } ¦ §+\n§`),
    places:
      list(`x = § ¦ x := § ¦ return § ¦ g(§) ¦ g(§...) ¦ x = §.b ¦ x = §[0] ¦ x = §() ¦ x = §.(T) ¦ x = -§ ¦ x = +§ ¦ x = &§
      ¦ x = *§ ¦ x = <-§ ¦ g(0, §-§) ¦ g(0, §+§) ¦ g(0, §/§) ¦ g(0, §&§) ¦ g(0, §<§) ¦ x = § == § ¦ x = § && § ¦ § <- § ¦ §.b = 1
      ¦ §.b++ ¦ x = T{§: §} ¦ x = a[§:§] ¦ if § {} ¦ if x := §; x {} ¦ for § {} ¦ for range § {} ¦ switch § {}
      ¦ switch §.(type) {} ¦ switch { case §: } ¦ go §() ¦ defer §.b()`),
    wrap: (statement, name) => `func ${name}() {\n\t${statement}\n}\n`,
    judge: (functions) =>
      JSON.parse(
        run('go', ['run', `${import.meta.dirname}/dump.go`], JSON.stringify(functions), { GOFLAGS: '-mod=mod' }),
      ),
  },
  rust: {
    file: 'a.rs',
    forms:
      list(`a ¦ 1 ¦ 1. ¦ "s" ¦ -§ ¦ !§ ¦ *§ ¦ &§ ¦ &mut § ¦ § + § ¦ § * § ¦ § < § ¦ § == § ¦ § && § ¦ § || § ¦ §..§ ¦ §..
      ¦ ..§ ¦ a = § ¦ § as u8 ¦ §.b ¦ §.b() ¦ §[0] ¦ §? ¦ (§,) ¦ [§] ¦ T { b: § } ¦ || § ¦ return § ¦ return ¦ { § } ¦ unsafe { § }
      ¦ if a { § } else { § } ¦ match a { _ => § } ¦ loop {} ¦ m! {} ¦ m!()`),
    places:
      list(`§; ¦ § ¦ let x = §; ¦ let [x] = § else { return }; ¦ a = §; ¦ a(§); ¦ §.b ¦ §.b() ¦ §[0] ¦ §() ¦ §? ¦ -§ ¦ &§
      ¦ § - § ¦ § * § ¦ a(§<§) ¦ a(§&§) ¦ a(§|§) ¦ § << § ¦ § == § ¦ § && § ¦ §..§ ¦ § as u8 ¦ (§,) ¦ T { b: §, ..§ } ¦ || § ¦ return §
      ¦ if § {} ¦ if let 1 = § {} ¦ while § {} ¦ for x in § {} ¦ match § {} ¦ match a { _ => § - 1, } ¦ match a { _ if § => 1 }`),
    wrap: (statement, name) => `fn ${name}(a: u8) {\n    ${statement}\n}\n`,
    judge(functions) {
      const head = '#![feature(let_else)]\nstruct T { b: u8 }\nmacro_rules! m { () => { 0 } }\n';
      const flags = ['-Zunpretty=hir', '--edition=2021', '--crate-type=lib', '-Awarnings', '-'];
      const printed = run('rustc', flags, head + functions.join(''), { RUSTC_BOOTSTRAP: '1' });
      return printed
        .replace(/\s+/g, ' ')
        .split(/(?=fn f\d)/)
        .slice(1);
    },
  },
  javascript: {
    file: 'a.js',
    forms:
      list(`a ¦ 1 ¦ "s" ¦ /r/ ¦ -§ ¦ +§ ¦ typeof § ¦ await § ¦ yield § ¦ a++ ¦ --a ¦ § + § ¦ § ** § ¦ § in § ¦ § && § ¦ § ?? §
      ¦ § ? § : § ¦ a = § ¦ (§, §) ¦ () => § ¦ function () {} ¦ class {} ¦ { b: § } ¦ [§] ¦ §.b ¦ §?.b ¦ g(§) ¦ new A ¦ new A(§) ¦ \`t\``),
    places:
      list(`§; ¦ x = §; ¦ return §; ¦ g(...§); ¦ §.b; ¦ §[0]; ¦ §(); ¦ §\`t\`; ¦ new (§.b)(); ¦ -§; ¦ await §; ¦ g(§-§); ¦ g(§+§);
      ¦ g(§/§); ¦ § ** §; ¦ § || §; ¦ § ?? §; ¦ § ? § : §; ¦ x = () => §; ¦ \`\${§}\`; ¦ for (x = §; ; ); ¦ for (x of §); ¦ class B extends § {}`),
    wrap: (statement, name) => `async function* ${name}() {\n  ${statement}\n}\n`,
    judge: (functions) =>
      functions.map((code) => {
        const { program, errors } = parseSync('a.js', code, { preserveParens: false, showSemanticErrors: true });
        const withoutPlaces = (key, value) => (['start', 'end', 'directive'].includes(key) ? undefined : value);
        return errors.length > 0 ? null : JSON.stringify(program, withoutPlaces);
      }),
  },
};

/** Every form in every place, with plain operands, and then some forms with others in them. */
function casesOf({ forms, places }) {
  const fill = (text, inner) => text.replaceAll('§', () => inner);
  const plain = places.flatMap((place) => forms.map((form) => [place, fill(form, 'a')]));
  const parts = [places, forms, forms].map((each) => fc.constantFrom(...each));
  const nested = fc
    .sample(fc.tuple(...parts), { seed: SEED, numRuns: 300, unbiased: true })
    .map(([place, outer, inner]) => [place, fill(outer, `(${fill(inner, 'a')})`)]);
  return [...plain, ...nested].map(([place, form]) => [fill(place, `identity(${form})`), fill(place, `(${form})`)]);
}

test.each(Object.entries(LANGUAGES))(
  'a fix keeps an operand whole in %s',
  (language, spec) => {
    const { file, head = '', wrap, judge } = spec;
    const all = casesOf(spec).map((pair, at) => pair.map((statement) => wrap(statement, `f${at}`)));
    const trees = judge(all.map(([, meant]) => meant));
    const cases = all.flatMap(([given], at) => (trees[at] ? { given, tree: trees[at] } : []));
    const chunks = Array.from({ length: Math.ceil(cases.length / 10) }, (_, at) => cases.slice(at * 10, at * 10 + 10));
    const separator = language === 'python' ? '# next\n' : '// next\n';
    const repo = project(
      Object.fromEntries(
        chunks.map((chunk, at) => [`${at}${file}`, head + chunk.map(({ given }) => separator + given).join('')]),
      ),
    );
    repo.plugin({ language, pattern: 'identity($V)', fix: '$V' }).health('--fix', '--only', 'rule');
    const fixed = chunks.flatMap((_, at) => repo.read(`${at}${file}`).split(separator).slice(1));
    // A fix that was refused has left its call, which stands for parentheses here.
    const judged = judge(fixed.map((code) => code.replaceAll('identity(', '(')));
    expect(fixed.filter((_, at) => judged[at] !== cases[at].tree)).toEqual([]);
    expect(fixed.filter((code) => code.includes('identity')).length).toBeLessThan(cases.length / 10);
  },
  180_000,
);
