import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { health } from '../../dist/index.js';
import { cutPattern, cuttableNodes } from '../helpers/cut.js';
import { project } from '../helpers/project.js';
import { check } from '../helpers/rules.js';
import { ownSources, SAMPLES } from '../helpers/samples.js';

afterEach(() => vi.unstubAllEnvs());

async function exhaustively(repo) {
  vi.stubEnv('FORGE_EXHAUSTIVE', '1');
  const report = await check(repo);
  vi.unstubAllEnvs();
  return report;
}

test('the prefilter, the cache and the threads change no report', async () => {
  const files = { ...ownSources('fix'), 'a.py': SAMPLES.python, 'a.rs': SAMPLES.rust, 'a.go': SAMPLES.go };
  const grammars = { py: 'python', rs: 'rust', go: 'go', ts: 'TypeScript' };
  const nodes = Object.entries(files).flatMap(([path, source]) => {
    const grammar = grammars[path.split('.').at(-1)];
    return cuttableNodes(grammar, source).map((node) => ({ node, source, language: grammar.toLowerCase() }));
  });
  const rules = fc.array(fc.tuple(fc.constantFrom(...nodes), fc.infiniteStream(fc.boolean())), {
    minLength: 1,
    maxLength: 30,
    size: 'max',
  });
  const property = fc.asyncProperty(rules, async (cuts) => {
    const repo = project(files);
    for (const [index, [{ node, source, language }, coins]] of cuts.entries()) {
      repo.plugin({
        id: `r${index}`,
        language,
        pattern: cutPattern(node, source, () => coins.next().value).pattern,
        message: '$V0',
      });
    }
    const expected = await exhaustively(repo);
    vi.stubEnv('FORGE_CACHE_DIR', repo.env.FORGE_CACHE_DIR);
    for (const options of [{ jobs: 1 }, { jobs: 3 }, { cache: true }, { cache: true }])
      expect(await check(repo, options)).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 8, endOnFailure: true });
});

test('built-in checks give one answer too', async () => {
  const repo = project({ ...ownSources('syntax'), 'package.json': { main: 'table.ts' } });
  vi.stubEnv('FORGE_CACHE_DIR', repo.env.FORGE_CACHE_DIR);
  const expected = await health({ repo: repo.root, cache: false, jobs: 1 });
  expect(expected.findings.length).toBeGreaterThan(10);
  for (const options of [{ jobs: 3 }, {}]) expect(await health({ repo: repo.root, ...options })).toEqual(expected);
});

test('after any edits, the cached verdicts on the graph are those of a fresh run', async () => {
  const lines = [
    '',
    '// note',
    'export const a = 1;',
    '  export const b = 2, c = 3;',
    "import { a } from './x';",
    "import './y';",
    "import '@/x';",
    "import './out/z';",
  ];
  const source = fc.shuffledSubarray(lines, { maxLength: 4 }).map((each) => each.join('\n'));
  const edit = fc.oneof(
    fc.tuple(fc.constantFrom('main.ts', 'x.ts', 'y.ts'), source),
    fc.tuple(fc.constantFrom('main.ts', 'x.ts', 'y.ts'), fc.constant(undefined)),
    fc.tuple(fc.constant('package.json'), fc.constantFrom({ main: 'x.ts' }, { main: 'y.ts' })),
    fc.tuple(fc.constant('.gitignore'), fc.constantFrom('', 'out')),
    fc.tuple(
      fc.constant('node_modules/base/tsconfig.json'),
      fc.constantFrom({}, { compilerOptions: { paths: { '@/*': ['../../lost/*'] } } }),
    ),
  );
  const repo = project({
    'main.ts': "import './x';",
    'x.ts': lines[3],
    'y.ts': '',
    'tsconfig.json': { extends: 'base' },
  });
  vi.stubEnv('FORGE_CACHE_DIR', repo.env.FORGE_CACHE_DIR);
  for (const [path, content] of fc.sample(edit, { seed: 1, numRuns: 120 })) {
    repo.write({ [path]: content ?? `\n ${repo.read(path)}` });
    expect(await health({ repo: repo.root })).toEqual(await health({ repo: repo.root, cache: false }));
  }
});

test('nor does a trick of Python syntax', async () => {
  const tricks = fc.constantFrom(
    'run(1)',
    'x = "run(2)"  # run(3) (',
    'x = f"{run(4)}"',
    'x = """\ndef a():\n  run(5)\n"""',
    'x = (\nrun(6),\n)',
    'x = 1 + \\\nrun(7)',
    "x = '\\'('",
    'pass',
  );
  const frames = [
    'def f():',
    '@run(8)\n§async def f():',
    'class A:',
    'class B(run(9)):',
    'if run(0):',
    '@d\n§class C:',
  ];
  const statement = (depth, indent) => {
    const simple = tricks.map((line) => `${indent}${line}\n`);
    if (depth === 0) return simple;
    const body = fc.array(statement(depth - 1, `${indent}  `), { minLength: 1, maxLength: 3 });
    const compound = fc
      .tuple(fc.constantFrom(...frames), body)
      .map(([head, lines]) => `${indent}${head.replace('§', indent)}\n${lines.join('')}`);
    return fc.oneof(simple, compound, compound);
  };
  const sources = fc.sample(fc.array(statement(3, ''), { minLength: 3, maxLength: 3 }), { seed: 1, numRuns: 200 });
  const repo = project(
    Object.fromEntries(sources.map((parts, index) => [`${index}.py`, `${parts.join('')}# ${'-'.repeat(4000)}\n`])),
  );
  const { findings } = await exhaustively(
    repo.plugin({ pattern: ['run($A)', 'if run($A): $$$', 'class $C(run($A)): $$$'] }),
  );
  expect(findings.length).toBeGreaterThan(300);
  expect((await check(repo)).findings).toEqual(findings);
});

test('no trick of syntax hides a match from the parse of a hollowed file', async () => {
  const tricks = fc.constantFrom(
    'x = /[{"\'`/]/g;',
    'x = a / b / c; y = "}";',
    'if (a) /}/.test(b);',
    'x = (a) / 2 /* { */;',
    'x = `${{ a: `}${run(1)}` }.a} \\` { // `;',
    "x = '\\'{'; // it's {",
    '/* run(2) { */',
    'x = a++ / 2; y = { z: 1 / 2 };',
    'return /{/;',
    'x = a.return / 2; y = "/{";',
    'x = <a b="{">it\'s // {run(3)} </a>;',
    'x = a < b ? { c } : d > e;',
    'run /* why */ (4);',
    'run\n(function () { return { a: 5 }; });',
    'a.run({}); run({ b: { c } });',
    'x = a /*\n*/ ++b',
    'x = "run(6)";',
    'const a = { b: 7 }',
    'var a = run({ b: 8 });',
    'if (run({}))\nvar a = { b: 9 }',
    'x = `\nconst a ${run({ b: 10 })}`',
  );
  const { block } = fc.letrec((tie) => ({
    block: fc
      .array(fc.oneof({ maxDepth: 3 }, tricks, tie('nested')), { maxLength: 3 })
      .map((lines) => lines.join('\n')),
    nested: fc
      .tuple(
        fc.constantFrom(
          'function f() {\n§\n}',
          'class A { m() {\n§\n} n() {} }',
          'g({ h() {\n§\n} });',
          'run(() => {\n§\n});',
        ),
        tie('block'),
      )
      .map(([frame, body]) => frame.replace('§', () => body)),
  }));
  const sources = fc.sample(fc.array(block, { minLength: 3, maxLength: 3 }), { seed: 1, numRuns: 300 });
  const pad = `// ${'-'.repeat(1000)}\n`;
  const files = sources.map((blocks, index) => [
    `${index}.${index % 2 ? 'js' : 'ts'}`,
    pad + blocks.map((each, at) => (at === 1 ? `${each}\n` : `export function f() {\n${each}\n}\n`)).join(''),
  ]);
  const repo = project(Object.fromEntries(files)).plugin({
    pattern: ['run($A)', '$X.run({})', 'if (run($$$)) $A'],
    message: '$A',
  });
  const { findings } = await exhaustively(repo);
  expect(findings.length).toBeGreaterThan(300);
  expect((await check(repo)).findings).toEqual(findings);
});
