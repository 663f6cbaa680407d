import { describe, expect, test } from 'vitest';
import { places, project } from '../helpers/project.js';
import { check } from '../helpers/rules.js';

const EXTENSIONS = { python: 'py', js: 'js', ts: 'tsx', go: 'go', rust: 'rs', regex: 'txt' };
const ruleOf = (language, fields) => ({ id: 'r', message: 'm', severity: 'ERROR', languages: [language], ...fields });
const withRules = (files, ...rules) => project({ ...files, '.forge/plugins/r.yaml': { rules } });

/** Each row's source has `←` on the lines at which a finding starts. */
function cases(rows) {
  test.each(rows)('%s: %j', async (language, fields, marked) => {
    const file = `a.${EXTENSIONS[language]}`;
    const rule = ruleOf(
      language,
      typeof fields === 'string' ? { pattern: fields } : Array.isArray(fields) ? { patterns: fields } : fields,
    );
    const report = await check(withRules({ [file]: `${marked.replaceAll(' ←', '')}\n` }, rule));
    const expected = marked.split('\n').flatMap((line, at) => (line.endsWith('←') ? `r ${file}:${at + 1}` : []));
    expect([...new Set(places(report))], JSON.stringify(report.findings[0])).toEqual(expected);
  });
}

describe('patterns', () =>
  cases([
    ['python', 'run(..., shell=True, ...)', 'run(a, shell=True) ←\nrun(a)'],
    ['python', 'run("...")', 'run("a") ←\nx = "b" if c else "d"\nrun(x) ←\nrun(f"{y}")\nrun(y)'],
    ['python', 'run("=~/^rm /")', 'run("rm x") ←\nrun("ls rm ")'],
    ['python', 'import a.b', 'from a import b ←\nimport a.b.c ←\nimport a'],
    ['python', '@route(...)\ndef $F(...):\n  ...', '@other ←\n@route\ndef f(): pass\ndef g(): pass'],
    ['python', 'f("...")', 'x = "a"\nf(x) ←\nfor x in y: f(x)'],
    ['python', 'if a:\n  ...', 'if b: pass\nelif a: pass ←'],
    ['go', 'func $F(..., $W Writer) { ... }', 'package m\nfunc (s *S) g(w Writer) {} ←\nfunc h() {}'],
    ['js', "import $C from 'c'\n...\n$C.run()", "import a, { b } from 'c' ←\na.run()"],
    ['js', '$X = load()', 'const a = load(); ←\nb = load(); ←\nc = other();'],
    ['js', 'f({ a: 1 })', 'f({ b: 2, a: 1 }); ←\nf({ a: 2 });'],
    ['js', 'f(...$ARGS)', 'f(...a); ←\nf(a);'],
    ['js', 'function $F(...) { ... risky(); ... }', 'const a = () => { if (b) risky(); }; ←\nfunction c() { safe(); }'],
    ['js', 'A | B', 'f(B | C | A); ←\nf(A | C);'],
    ['ts', '<a target="_blank" />', '<a href={b} target="_blank">c</a>; ←\n<a href={b} />;'],
    ['go', '($C : *sql.DB).Query(...)', 'package m\nfunc f(a *sql.DB, b Other) {\na.Query(q) ←\nb.Query(q)\n}'],
    [
      'go',
      '$X, $E = open(...)\nif $E != nil { ... }',
      'package m\nfunc f() {\nif a, e := open(); e != nil {} ←\nb, e := open()\n}',
    ],
    ['rust', 'Command::new(...). ... .spawn()', 'fn f() {\nCommand::new(a).arg(b).spawn(); ←\nother().spawn();\n}'],
  ]));

describe('operators', () =>
  cases([
    [
      'python',
      [
        { 'pattern-inside': '$F = open(...)\n...' },
        { pattern: '$F.read()' },
        { 'pattern-not-inside': 'try: ...\nfinally: ...' },
      ],
      'a.read()\na = open(p)\na.read() ←\nb.read()\ntry: a.read()\nfinally: pass',
    ],
    [
      'python',
      [{ pattern: 'f(...)' }, { 'pattern-not': 'f(1)' }, { 'pattern-not-regex': 'safe' }],
      'f(1)\nf(2) ←\nf(safe)',
    ],
    [
      'python',
      [{ pattern: 'f($X)' }, { 'metavariable-regex': { metavariable: '$X', regex: '(?i)KEY' } }],
      'f(key_a) ←\nf(a_key)',
    ],
    [
      'python',
      [{ pattern: 'f($X)' }, { 'metavariable-comparison': { comparison: '$X < 2 ** 11 and $X not in [7]' } }],
      'N = 1024\nf(N) ←\nf(7)\nf(4096)\nf(n)',
    ],
    [
      'python',
      [
        { pattern: 'f($X)' },
        { 'metavariable-pattern': { metavariable: '$X', patterns: [{ 'pattern-not': 'safe(...)' }] } },
      ],
      'f(a) ←\nf(safe(a))',
    ],
    [
      'python',
      [{ pattern: '$X.get()' }, { 'metavariable-type': { metavariable: '$X', type: 'Pool' } }],
      'a = Pool()\na.get() ←\nb.get()',
    ],
    ['python', [{ pattern: 'f($A, $B)' }, { 'focus-metavariable': '$B' }], 'f(a,\n  b) ←'],
    [
      'python',
      { match: { all: ['f($X)', { not: 'f(1)' }], where: [{ metavariable: '$X', regex: '\\d' }] } },
      'f(1)\nf(2) ←\nf(a)',
    ],
    ['python', { pattern: 'a().b()', options: { symbolic_propagation: true } }, 'x = a()\nx.b() ←\ny.b()'],
    ['regex', { 'pattern-regex': '(?x) \\A [[:alpha:]]+ (?i:key) # why' }, 'myKEY ←\nmykey'],
    ['python', 'f()', 'f()  # nosemgrep\n# nosemgrep: rules.r\nf()\nf()  # nosemgrep: other ←'],
  ]));

test.each([
  [{ patterns: [{ pattern: 'f($X)' }, { 'metavariable-analysis': { analyzer: 'entropy' } }] }, 'metavariable-analysis'],
  [{ 'pattern-regex': 'a++' }, 'possessive'],
  [{ pattern: 'f()', options: { novel: true } }, 'novel'],
  [{ pattern: 'f()', mode: 'join' }, 'join'],
  [{ patterns: [{ pattern: 'f($X)' }, { 'metavariable-comparison': { comparison: 'exit(1)' } }] }, 'exit'],
  [{ patterns: [{ 'pattern-not': 'f()' }] }, 'only narrow'],
  [{ pattern: 'f(' }, 'never closed'],
  [
    {
      mode: 'taint',
      'pattern-sources': [{ pattern: 'a', label: 'A' }],
      'pattern-sinks': [{ pattern: 'f(...)', requires: 'B' }],
    },
    'The labels are A',
  ],
])('%j is refused, and spares its neighbour', async (fields, cause) => {
  const repo = withRules(
    { 'a.py': 'f(1)\n' },
    ruleOf('python', { ...fields, id: 'odd' }),
    ruleOf('python', { pattern: 'f(...)' }),
  );
  expect((await check(repo)).findings).toMatchObject([
    { id: 'PluginPatternError', message: expect.stringContaining(cause) },
    { id: 'r' },
  ]);
});

test('a rule for another language is refused only once the project has such a file', async () => {
  const repo = withRules({ 'a.py': '' }, ruleOf('scala', { pattern: 'f(...)' }));
  expect(await check(repo)).toMatchObject({ findings: [], notices: [] });
  expect((await check(repo.write({ 'a.scala': '' }))).findings).toMatchObject([{ id: 'PluginPatternError' }]);
});

test('severity, message, cwe and paths carry over', async () => {
  const fields = {
    pattern: 'f($...ALL)',
    message: 'got $...ALL',
    severity: 'WARNING',
    metadata: { cwe: ['CWE-78: Shell'] },
    paths: { exclude: ['gen/old'] },
  };
  const { findings } = await check(
    withRules({ 'a.py': 'f(1, 2)\n', 'b/gen/old/c.py': 'f()\n' }, ruleOf('python', fields)),
  );
  expect(findings).toMatchObject([{ file: 'a.py', severity: 'P2', message: 'got 1, 2', cwe: [78] }]);
});

test.each([
  [{ pattern: 'old($...A)', fix: 'new($...A)' }, 'new(1, "http://a")\n'],
  [{ pattern: 'old($...A)', fix: 'old($...A, 2)' }, 'old(1, "http://a", 2)\n'],
  [{ pattern: 'old(...)', 'fix-regex': { regex: '(ht+p):', replacement: '\\1s:' } }, 'old(1, "https://a")\n'],
])('%j fixes', async (fields, after) => {
  const repo = withRules({ 'a.py': 'old(1, "http://a")\n' }, ruleOf('python', fields));
  await check(repo, { fix: true });
  expect(repo.read('a.py')).toBe(after);
});

test('the files beside a rule file test it, and are not checked', () => {
  const repo = withRules(
    { '.forge/plugins/r.py': '# ruleid: r\nf(1)\n# ok: r\nf(2)\n', '.forge/plugins/r.test.yaml': 'a: 1\n' },
    ruleOf('python', { pattern: 'f(1)' }),
  );
  expect(repo.forge('test')).toMatchObject({ status: 0, stdout: expect.stringContaining('1 passed') });
  expect(repo.write({ 'main.py': '#!/usr/bin/env python\n' }).health()).toMatchObject({ findings: [], notices: [] });
  repo.write({ '.forge/plugins/r.py': '# ruleid: r\nf(2)\nf(1)\n' });
  expect(repo.forge('test').stdout).toMatch(/r\.py:2\n.*got none[\s\S]*r\.py:3\n.*got one/);
});

describe('mode: taint', () => {
  const taint = async (fields, marked) => {
    const lines = marked.split('\n');
    const rule = { id: 'rule', languages: ['python'], severity: 'ERROR', message: 'm', mode: 'taint' };
    const ends = { 'pattern-sources': [{ pattern: 'source(...)' }], 'pattern-sinks': [{ pattern: 'sink(...)' }] };
    const repo = project({ '.forge/plugins/r.yaml': { rules: [{ ...rule, ...ends, ...fields }] }, 'a.py': marked });
    const { findings } = await check(repo);
    expect(findings.map(({ id, line }) => `${id} ${line}`)).toEqual(
      lines.flatMap((line, at) => (line.endsWith('#!') ? `rule ${at + 1}` : [])),
    );
  };
  const focused = (pattern, more) => ({ patterns: [{ pattern }, { 'focus-metavariable': '$X' }], ...more });

  test.each([
    [{}, 'a = source()\nsink(a.b + 1) #!\nsink(1 if a else 2)\ndef same(x):\n  return 1\nsink(same(a)) #!'],
    [{ 'pattern-sanitizers': [{ pattern: 'clean(...)' }] }, 'clean(sink(source()))\nsink(clean(source()))'],
    [{ 'pattern-sanitizers': [{ pattern: 'clean(...)', exact: true }] }, 'clean(sink(source())) #!'],
    [
      { 'pattern-sanitizers': [focused('check($X)', { 'by-side-effect': true })] },
      'a = source()\nsink(a) #!\ncheck(a)\nsink(a)',
    ],
    [{ 'pattern-sources': [focused('fill($X)', { 'by-side-effect': 'only' })] }, 'sink(fill(a))\nsink(a) #!'],
    [
      { 'pattern-propagators': [{ pattern: '$S.add($A)', from: '$A', to: '$S' }] },
      's.put(source())\nsink(s)\ns.add(source())\nsink(s) #!',
    ],
    [
      {
        'pattern-sources': [
          { pattern: 'source()', label: 'IN' },
          { pattern: 'quote(...)', label: 'SAFE', requires: 'IN' },
        ],
        'pattern-sinks': [{ pattern: 'sink(...)', requires: 'IN and not SAFE' }],
      },
      'sink(source()) #!\nsink(quote(source()))\nsink(quote(1))',
    ],
    [{ options: { taint_assume_safe_functions: true } }, 'sink(wrap(source()))\nsink(source()) #!'],
  ])('%j', taint);
});
