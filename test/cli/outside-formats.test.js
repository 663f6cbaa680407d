// Other tools' files, read as those tools read them.
import { expect, test } from 'vitest';
import { health } from '../../dist/index.js';
import { places, project } from '../helpers/project.js';
import { check, expectMatches } from '../helpers/rules.js';

const dead = async (files, options) => places(await health({ repo: project(files).root, cache: false, ...options }));
const semgrep = (files, fields) =>
  project({
    ...files,
    '.forge/plugins/r.yaml': { rules: [{ id: 'r', message: 'm', severity: 'ERROR', languages: ['js'], ...fields }] },
  });

test.each([
  ['FN:2,3,f<a, b>\nFN:4,f<a, b>\nFNDA:0,f<a, b>\nFNDA:2,f<a, b>', 2],
  ['FNL:0,2,3\nFNA:0,0,one\nFNA:0,1,alias\nFNL:1,4\nFNA:1,0,two', 4],
])('LCOV: %j', async (records, line) => {
  const files = {
    'package.json': { main: 'a.js' },
    'a.js': 'go();\nfunction one() {}\n\nfunction two() {}\n',
    'lcov.info': `SF:a.js\n${records}\n`,
  };
  expect(await dead(files, { only: ['dead_function'], coverage: ['lcov.info'] })).toEqual([
    `dead_function a.js:${line}`,
  ]);
});

test("Go's profile names a file by its module", async () => {
  const code = 'package main\n\nfunc main() {}\n\nfunc idle() {\n\tprintln()\n}\n';
  const files = {
    'api/go.mod': 'module example.com/till\n',
    'api/main.go': code,
    'api/till/main.go': code,
    'c.out': 'mode: set\nexample.com/till/main.go:5.13,7.2 1 1\n',
  };
  expect(await dead(files, { only: ['dead_function'], coverage: ['c.out'] })).toEqual([
    'dead_function api/till/main.go:5',
  ]);
});

test("git's log: a branch's commits follow a rename, in any encoding, without the ignored ones", () => {
  const on = (day) => `GIT_COMMITTER_DATE=2024-01-0${day}T12:00:00Z git`;
  const repo = project({ 'old.js': Array.from({ length: 20 }, (_, at) => `step${at}();\n`).join('') });
  repo.sh(
    `git init -q && git config user.name Büro && git config i18n.logOutputEncoding latin1 && git add . && ${on(1)} commit -qm a`,
  );
  repo.sh(`git branch side && git mv old.js new.js && ${on(2)} commit -qm b && git switch -q side`);
  repo.sh(`echo 'a();' >> old.js && ${on(3)} commit -qam c && echo 'b();' >> old.js && ${on(4)} commit -qam d`);
  repo.sh(
    `git switch -q main && ${on(5)} merge -q side -m e && echo " $(git rev-parse side)# layout" > .git-blame-ignore-revs`,
  );
  expect(JSON.parse(repo.forge('hotspots', '--format', 'json').stdout).files).toMatchObject([
    { file: 'new.js', commits: 2, owners: [{ name: 'Büro' }] },
  ]);
});

test('nosemgrep counts in comments, in any letter case', async () => {
  const code = 'f("a nosem b");\nf(x.nosem);\nf(); // NoSemGrep\n/* nosem: r -- why */\nf();\nf(); // nosemantics\n';
  expect(places(await check(semgrep({ 'a.js': code }, { pattern: 'f(...)' })))).toEqual([
    'r a.js:1',
    'r a.js:2',
    'r a.js:6',
  ]);
});

test.each([
  ['(\\))$', 'f(g(\na(0)\n), 1)'],
  ['(?m)(\\))$', 'f(g(\na(0, 1)\n), 1)'],
])('the anchors of the fix-regex %s', async (regex, text) => {
  const fixRegex = { regex, replacement: ', 1\\1' };
  const { findings } = await check(
    semgrep({ 'a.js': 'f(g(\na(0)\n));' }, { pattern: 'f(...)', 'fix-regex': fixRegex }),
  );
  expect(findings[0].fix.text).toBe(text);
});

test.each(['\\p{Greek}+', '[\\p{Greek}\\-]{2}', '\\"\\pL\\p{^Latin}\\"}', '\\P{ASCII}'])(
  'a property in %s',
  async (regex) => {
    expect(
      new Set(places(await check(semgrep({ 'a.js': 'x = {a: "ab"};\nx = {a: "αβ"};\n' }, { 'pattern-regex': regex })))),
    ).toEqual(new Set(['r a.js:2']));
  },
);

test('the dots of a relative import count', async () => {
  await expectMatches(
    { language: 'python', pattern: 'from ..a import $N' },
    'from .a import b\n«from ..a import b»\nfrom ...a import b\nfrom a import b\n',
  );
  await expectMatches(
    { language: 'python', pattern: 'from . import $N' },
    '«from . import b»\nfrom .. import b\nfrom .a import b\n',
  );
});

test.each([
  [
    'a.vue',
    '<template><p :a="b > c" @x="d = \'<script>\'">{{ a <b && "<script>" }}</p></template>\n<script lang=ts generic="T extends A<B>">«f(1)»</script>',
  ],
  [
    'a.vue',
    '<!-- <script>f(0)</script> -->\n<docs><script>f(0)</script></docs>\n<script src="./a.js" />\n<SCRIPT setup>«f(1)» // </div>\n</SCRIPT >',
  ],
  [
    'a.svelte',
    '<script context="module">«f(1)»</script>\n<script type="application/json">f(0)</script>\n<style>a > b {}</style>\n<script>«f(2)»</script>{a < b}',
  ],
])('the scripts of %s: %s', (file, marked) => expectMatches({ pattern: 'f($A)' }, marked, file));

test.each([
  ['node "my tools/a.js"', []],
  ['concurrently "tsc -w" "node \'my tools/a.js\'"', []],
  ['X=1 eslint \\\n "a;b" "my tools/a.js"', ['dead_file my tools/a.js:1']],
  ['true # node "my tools/a.js"', ['dead_file my tools/a.js:1']],
])('the script %j', async (start, expected) => {
  const files = {
    'package.json': { main: 'index.js', scripts: { start } },
    'index.js': '',
    'my tools/a.js': 'export {};',
  };
  expect(await dead(files, { only: ['dead_file'] })).toEqual(expected);
});

test.each([
  "const ui = join(__dirname, 'x', 'ui'); const alias = { /* why */ '@ui': ui }; export default { resolve: { alias } };",
  "export default { alias: [{ replacement: fileURLToPath(new URL('./x/ui', import.meta.url)), find: '@ui' }] };",
  "module.exports = (config) => { config.resolve.alias['@ui'] = `${root}/x/ui`; };",
  "module.exports = (config) => config.resolve.alias.set('~', 'y').set('@ui', resolve('x/ui'));",
])("a bundler's alias: %s", async (config) => {
  const files = {
    'package.json': { main: 'index.js' },
    'index.js': "import '@ui/a';",
    'x/ui/a.js': 'export {};',
    'y/ui/a.js': 'export {};',
    'vite.config.js': config,
  };
  expect(await dead(files, { only: ['dead_file'] })).toEqual(['dead_file y/ui/a.js:1']);
});

test('a script may change its folder, and an alias may be exact or a regular expression', async () => {
  const files = {
    'package.json': { main: 'a.js', scripts: { seed: 'cd backend && node seed.js', win: 'node zed\\m.js' } },
    'a.js': "import 'config';\nimport '@lib/c';",
    'webpack.config.js': "module.exports = { resolve: { alias: { config$: './src/settings.js' } } };",
    'vite.config.js': "export default { resolve: { alias: [{ find: /^@lib\\/(.*)$/, replacement: '/src/l/$1' }] } };",
    'index.html': '<script src="src/h%204.js"></script>',
  };
  for (const path of ['backend/seed', 'zed/m', 'src/settings', 'src/l/c', 'src/h 4', 'idle'])
    files[`${path}.js`] = 'go();';
  expect(await dead(files, { only: ['dead_file'] })).toEqual(['dead_file idle.js:1']);
});

test('a fix-regex that names a missing group is refused', () => {
  const repo = semgrep({ 'a.js': 'f(a);' }, { pattern: 'f(...)', 'fix-regex': { regex: 'a', replacement: '\\3' } });
  expect(repo.health('--fix').findings).toMatchObject([{ id: 'PluginPatternError' }]);
  expect(repo.read('a.js')).toBe('f(a);');
});

test("a suppression beside another tool's comment covers the next line", () => {
  const repo = project({ 'a.js': '/* forge-ignore: rule */ // eslint-disable-next-line\nf(a);' });
  expect(repo.plugin({ pattern: 'f($A)' }).health().findings).toEqual([]);
});
