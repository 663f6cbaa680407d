import { expect, test } from 'vitest';
import { places, project } from '../helpers/project.js';
import { check } from '../helpers/rules.js';

const CODE = {
  'src/data/rows.js': "import 'lodash';\nimport 'preact';\nexport const rows = [];\n",
  'src/list/a.test.js': '',
  'server/main.js': "import { rows } from '../src/data/rows.js';\nconsole.log(rows);\n",
  'package.json': { dependencies: { lodash: '4' } },
  '.gitignore': 'servers/\n',
};
const withFields = (fields) =>
  project({ ...CODE, '.forge/plugins/r.yaml': `id: r\nname: A rule\nseverity: error\n${fields}\n` });

test.each([
  ['regex: "\\bconsole\\b"', 'use single quotes'],
  ['regex: /console/i', 'Write (?i)console'],
  ["regex: '\\\\bconsole'", 'backslashes doubled'],
  ['pattern: f($A)\nfilters: [{ variable: A, regex: /x/ }]', '`filters.regex` stands between slashes'],
  ['file: { name: /.*/ }', '`file.name` stands between slashes'],
  ['pattern: f($VALUE)\nmessage: No $VALEU', 'uses $VALEU, which no pattern binds. Did you mean "VALUE"?'],
  ['pattern: f($A)\nnot: f($B)\nmessage: No $B', 'uses $B'],
  ['imports: { deny: fs }\nmessage: No $MODULE', '`imports` binds no variables'],
  ['pattern: f()\ninclude: [src/, servr/]', 'Did you mean "server/"?'],
  [
    'pattern: f()\ninclude: Server/**',
    'checks nothing: its globs (include: Server/**) select no file. "Server/**" in `include` selects no file. Did you mean "server/**"?',
  ],
  ['pattern: f()\nexclude: "*.tset.js"', 'Did you mean "*.test.js"?'],
  ['pattern: f()\nexclude: src/list, server', 'Did you mean "{src/list,server}"?'],
  ['pattern: f()\ninclude: .js', 'Did you mean "*.js"?'],
  ['imports: { deny: src/dta/** }', 'Did you mean "src/data/**"?'],
  ['imports: { deny: src/**, allow: src/daat/** }', 'in `imports.allow` selects no file'],
  ['imports: { deny: lodahs }', 'Did you mean "lodash"?'],
  ['imports: { deny: src/data/rows }', 'Did you mean "src/data/rows.*"?'],
  ['imports: { deny: data/** }', 'Did you mean "**/data/**"?'],
  ['imports: { deny: "lodash, moment" }', 'Did you mean "[lodash, moment]"?'],
  ['dependencies: { deny: lodash@4 }', 'Did you mean "lodash"?'],
  ['dependencies: { deny: lodash }\ninclude: src/', 'select no manifest'],
  ['regex: log($A)', 'has a $ before a letter'],
  ['rule: { kind: comment, regex: /TODO/ }', 'between slashes'],
  ['pattern: f($A)\nfix: g($a)', 'Did you mean $A?'],
  ['pattern: f()\nreplace: g()', 'Did you mean "fix"?'],
])('%j is a notice', async (fields, words) => {
  expect((await check(withFields(fields))).notices).toMatchObject([
    { file: '.forge/plugins/r.yaml', message: expect.stringContaining(words) },
  ]);
});

test.each([
  'regex: /api/v1/',
  "regex: 'C:\\\\work'",
  "regex: '\\$HOME'\nmessage: Do not use $HOME, it costs $5",
  'regex: (?<NAME>log)\nmessage: No $NAME',
  'pattern: f()\ninside: function $F() { $$$ }\nmessage: Not in $F',
  'pattern: f()\ninclude: [src/, apps/]\nexclude: [dist/, servers/, "*.jsx"]',
  'imports: { deny: [react, lodash-es, src/gone/**] }',
])('%j is no slip', async (fields) => {
  expect((await check(withFields(fields))).notices).toEqual([]);
});

test.each([
  ['id: r\nseverity: severe\npattern: go()\nlanguage: cobol', [/1: `name` is missing/, /2: "severe"/, /4: .*"cobol"/]],
  [
    'id: r\nnmae: A\nseverity: P1\npatern: go(\nlanguage: pyton',
    [/2: .*"name"/, /4: .*"pattern"/, /4: .*not valid python/, /5: .*"python"/],
  ],
  [
    'id: R!\nname: A\nseverity: P1\npattern: f($A)\nnot: g(\nfix: $B + $C',
    [/1: `id`/, /5: .*`g\(`/, /6: .*\$B/, /6: .*\$C/],
  ],
  [
    'id: r\nname: A\nseverity: P1\nregex: (\ninside: f()\ninclude: 3\nwhen: a',
    [/4: .*not valid/, /5: `inside` has no meaning/, /7: `when` needs/],
  ],
])('all faults are named at once, and none that only follows from another: %j', async (text, faults) => {
  const { findings } = await check(project({ '.forge/plugins/r.yaml': text }));
  expect(findings).toHaveLength(1);
  expect(findings[0].message.split('\n')).toEqual([
    `The rule has ${faults.length} faults.`,
    ...faults.map((each) => expect.stringMatching(each)),
  ]);
});

test('a broken plugin whose error is disabled is a notice', () => {
  const repo = withFields('pattern: go(').write({
    '.forge/team.yml': 'health_checks: { disabled_checks: PluginPatternError }',
  });
  expect(repo.health()).toMatchObject({
    summary: { P1: 0 },
    notices: [{ code: 'broken-plugin', file: '.forge/plugins/r.yaml' }],
  });
});

test.each(['valid: other(((', 'invalid: "f(1); other((("'])('an example that does not parse fails: %s', (example) => {
  expect(withFields(`language: javascript\npattern: f($A)\nexamples: { ${example} }`).forge('test')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('syntax error'),
  });
});

test.each(['[...all]', '[[...slug]]', '[[lang]]', '[id]', '[user-id]', '[id=int]', '(shop)'])(
  'the folder %s can be named as it is spelt',
  async (name) => {
    const repo = project({ [`app/${name}/a.js`]: 'f();', 'app/shop/a.js': 'f();' }).plugin({
      pattern: 'f()',
      include: `app/${name}/**`,
    });
    expect(places(await check(repo))).toEqual([`rule app/${name}/a.js:1`]);
  },
);

test('Forge is the newest Semgrep', async () => {
  const rule = (id, bound) => ({ id, ...bound, message: id, severity: 'ERROR', languages: ['js'], pattern: 'f()' });
  const rules = [
    rule('old', { 'max-version': '1.40.0' }),
    rule('new', { 'min-version': '1.41.0' }),
    rule('any', { 'max-version': '99.0.0' }),
  ];
  expect(places(await check(project({ 'a.js': 'f();', '.forge/plugins/s.yaml': { rules } })))).toEqual([
    'any a.js:1',
    'new a.js:1',
  ]);
});

test('a rule or settings in the wrong place are named, and so is a slip in the globs of settings', () => {
  const stray = ['.forge/plugins/z', '.forge/rules/z.yaml', '.forge/teams.yml', '.forge/z.yaml'];
  const repo = project({
    ...CODE,
    ...Object.fromEntries(stray.map((path) => [path, 'id: z\n'])),
    '.forge/team.yml': 'index: { ignored_paths: scr/ }',
  });
  const { notices } = repo.health('--only', 'broken_import');
  expect(notices.map(({ file }) => file)).toEqual(stray.toSpliced(2, 0, '.forge/team.yml'));
  expect(notices[2].message).toContain('Did you mean "src/"?');
});

test("a filter's regex may be a block", async () => {
  const repo = withFields('pattern: console.log($A)\nfilters:\n  - variable: A\n    regex: |\n      ^rows$');
  expect(places(await check(repo))).toEqual(['r server/main.js:2']);
});
