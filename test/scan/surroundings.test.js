import { expect, test } from 'vitest';
import { project } from '../helpers/project.js';

// Each case stands among other code, with brackets in its strings and comments.
const FILLERS = {
  go: (at) =>
    `func filler${at}(a int) string {\n\tb := "}" + \`{\` // {\n\treturn b + string('{') + other(a, ${at})\n}\n`,
  rs: (at) =>
    `fn filler${at}<'a>(a: &'a str) -> char {\n    let b = r#"}"{"#; /* { /* } */ */\n    other(a, b, ${at});\n    '{'\n}\n`,
  py: (at) => `def filler${at}(a):\n    """def ("""\n    b = f"{a!r:{${at}}}"  # (\n    return other(a, b)\n`,
};
const LONG = 'prepare(somethingThatIsLong, enoughForTheBody, toBeCutInto)';

test.each([
  ['go', { pattern: 'time.Sleep(5)' }, `const n = 5\nfunc f() {\n\t${LONG}\n\ttime.Sleep(n)\n}`, 1],
  ['go', { pattern: 'time.Sleep(5)' }, `const n = 5\nfunc f() {\n\tn := g()\n\t${LONG}\n\ttime.Sleep(n)\n}`, 0],
  ['go', { pattern: 'os.Exit($A)' }, `import (\n\tsystem "os"\n)\nfunc f() {\n\t${LONG}\n\tsystem.Exit(1)\n}`, 1],
  [
    'go',
    { pattern: 'stop()' },
    `func f() {\n\tswitch {\n\tcase a:\n\t\t${LONG}\n\t\tstop()\n\tdefault:\n\t\tstop()\n\t}\n}`,
    2,
  ],
  ['go', { pattern: 'if $C { stop() }' }, `func f() {\n\tif a {\n\t\t${LONG}\n\t\tstop()\n\t}\n}`, 0],
  ['go', { pattern: '// TODO $$$' }, `func f() {\n\t${LONG}\n\t// TODO later\n}`, 1],
  [
    'rs',
    { pattern: '$X.unwrap()' },
    `impl A {\n    fn g() {}\n    fn f() {\n        ${LONG};\n        assert!(a.unwrap());\n    }\n}`,
    1,
  ],
  ['rs', { pattern: 'std::process::exit($A)' }, `use std::process::*;\nfn f() {\n    ${LONG};\n    exit(1);\n}`, 1],
  [
    'rs',
    { pattern: 'std::process::exit($A)' },
    `fn f() {\n    use std::process::exit as quit;\n    ${LONG};\n    quit(1);\n}`,
    1,
  ],
  [
    'rs',
    { pattern: 'stop()', not_inside: 'fn $F() { guard(); $$$ }' },
    `fn f() {\n    guard();\n    ${LONG};\n    stop();\n}`,
    0,
  ],
  [
    'go',
    { pattern: 'stop()' },
    `func f() {\n\t${LONG} // one\n\t// two\n\tstop() /* three\n*/\n\t// four\n\tstop()\n}`,
    2,
  ],
  [
    'rs',
    { pattern: 'unsafe { $$$ }' },
    `mod m {\n  impl A {\n    /// One\n    fn f() { ${LONG}; unsafe { a() } }\n  }\n}`,
    1,
  ],
  [
    'rs',
    { pattern: 'impl A { $$$ }', has: 'stop()' },
    `impl A {\n    fn g() { ${LONG}; }\n    fn f() { ${LONG}; stop(); }\n}`,
    1,
  ],
  [
    'rs',
    { pattern: 'unsafe { $$$ }', inside: 'impl A { fn g() {} $$$ }' },
    `impl A {\n    fn g() {}\n    fn f() { ${LONG}; unsafe { a() } }\n}`,
    1,
  ],
  [
    'py',
    { pattern: '$A == None' },
    [...'abcdef']
      .map((name) => `def ${name}${name}():\n    ${name} = None\n    pass\n    return x == ${name}`)
      .join('\n'),
    6,
  ],
  ['rs', { pattern: '*$P = $V' }, `fn f() {\n    select! { ${LONG} }\n    let a = 1;\n    // Then\n    *b = a;\n}`, 1],
  ['rs', { pattern: '$A || $B' }, `fn f() {\n    if a || b { ${LONG}; }\n    let c = 1;\n    || c\n}`, 1],
  ['py', { pattern: 'stop()' }, 'class A:\n    @plain\n# @cached\n    def f():\n        stop()', 1],
  ['py', { pattern: 'sleep(60)' }, 'n = 60\ndef g():\n    global n\n    n = 1\ndef f():\n    sleep(n)', 0],
  ['py', { pattern: 'os.system($A)' }, 'def f():\n    from os import system as run\n    pass\n    run(a)', 1],
  ['py', { pattern: 'stop()' }, 'try:\n    a()\nexcept A:\n    b()\nelse:\n    c()\n    stop()', 1],
  ['py', { pattern: '# TODO $$$' }, 'def f():\n    # TODO later\n    pass', 1],
  ['py', { pattern: 'stop()', file_has: 'needle' }, 'stop()', 0],
  ['py', { pattern: 'stop()', file_has: '^# needle$' }, '# needle\r\nstop()', 1],
])('a search near its words gives what a search of every node gives: %s %j', (extension, rule, code, count) => {
  const fillers = Array.from({ length: 14 }, (_, at) => FILLERS[extension](at)).join('\n');
  const head = extension === 'go' ? 'package a\n' : '';
  const repo = project({ [`a.${extension}`]: `${head}${code}\n\n${fillers}` }).plugin({ language: extension, ...rule });
  const report = repo.health();
  expect([report.findings.length, report.notices]).toEqual([count, []]);
  expect(
    JSON.parse(repo.run('forge', ['health', '--format', 'json'], { env: { FORGE_EXHAUSTIVE: '1' } }).stdout),
  ).toEqual(report);
});

test('a file_has that runs for too long stops its rule, and says so', () => {
  const repo = project({ 'a.js': `stop(); // ${'a'.repeat(60)}!` }).plugin({ pattern: 'stop()', file_has: '(a+)+$' });
  expect(repo.health().findings).toMatchObject([{ id: 'PluginPatternError' }]);
});
