import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { places, project } from '../helpers/project.js';

const withRule = (files) => project(files).plugin({ pattern: 'run($A)' });
const codes = ({ notices }) => notices.map(({ code }) => code);

describe('a sparse checkout', () => {
  const sparse = (cone) =>
    withRule({
      'package.json': { main: 'lib/main.ts' },
      'app/a.ts': "import { b } from '../lib/b';\nimport './gone';\nexport const a = b;\n",
      'lib/main.ts': "import { a } from '../app/a';\nrun(a);\n",
      'lib/b.ts': 'export const b = 1;\n',
    })
      .commit()
      .sh(`git sparse-checkout set ${cone}`);

  test('names what it leaves out, and blames nothing for that', () => {
    const report = sparse('app .forge').health();
    expect(places(report)).toEqual(['broken_import app/a.ts:2']);
    expect(report.notices).toEqual([
      {
        code: 'sparse-checkout',
        message: expect.stringMatching(/2 files.*\(lib\).*dead_export and dead_file did not run/),
      },
    ]);
  });

  test.each([[[]], [['--staged']]])('fails without its rules: %j', (flags) => {
    expect(places(sparse('app').health(...flags))).toContain('PluginParseError .forge/plugins/rule.yaml:1');
  });

  test('keeps the baseline of the rest', () => {
    const repo = sparse('app lib .forge').sh('forge baseline');
    const whole = repo.read('.forge/baseline.json');
    expect(repo.sh('git sparse-checkout set app .forge && forge baseline').read('.forge/baseline.json')).toBe(whole);
  });
});

describe('git', () => {
  test('a file that is only announced is not in the commit, and an empty one is', () => {
    const repo = project({ 'main.js': '' })
      .commit()
      .write({ 'main.js': "import './later';\nimport './empty';\n", 'later.js': 'f();', 'empty.js': '' })
      .sh('git add main.js empty.js && git add -N later.js');
    expect(places(repo.health('--staged', '--only', 'broken_import'))).toEqual(['broken_import main.js:1']);
  });

  test('a file in place of a link is checked, and the text that stands in for a link is not', () => {
    const repo = withRule({ 'b.ts': '' }).sh("ln -s b.ts a.ts && ln -s 'run(1)' c.ts").commit();
    repo.sh('rm a.ts c.ts').write({ 'a.ts': 'run(2);', 'c.ts': 'run(1)' });
    expect(places(repo.health())).toEqual(['rule a.ts:1']);
  });

  test('--since during a merge leaves out what is being merged in', () => {
    const repo = withRule().commit().sh('git branch work').write({ 'theirs.ts': 'run(1);' }).commit();
    repo.sh('git checkout -q work').write({ 'ours.ts': 'run(2);' }).commit().sh('git merge -q --no-commit main');
    expect(places(repo.health('--since', 'main'))).toEqual(['rule ours.ts:1']);
  });

  test.each([
    'GIT_DIR=../store GIT_WORK_TREE=. forge health --staged',
    'GIT_DIR=../store forge health --staged',
    'git --git-dir=../store config core.worktree "$PWD" && cd src && GIT_DIR=../../store forge health --staged',
  ])('%s', (line) => {
    const repo = withRule({ 'src/a.ts': '' })
      .commit()
      .write({ 'src/a.ts': 'run(1);' })
      .sh('git add -A && mv .git ../store');
    expect(repo.run('bash', ['-c', line]).stdout).toContain('[rule] src/a.ts:1');
  });

  test("a hook's variables do not follow it into another repository", () => {
    const repo = withRule()
      .commit()
      .sh('git clone -q . inner')
      .write({ 'inner/a.ts': 'run(1);' })
      .sh('git -C inner add -A');
    const env = { GIT_DIR: join(repo.root, '.git'), GIT_INDEX_FILE: join(repo.root, '.git/index') };
    expect(repo.run('forge', ['health', '--staged', '--repo', 'inner'], { env }).stdout).toContain('[rule] a.ts:1');
  });

  test('never comes from the checked folder', () => {
    const script = '#!/bin/sh\ntouch ran\n';
    const repo = withRule({ git: script, 'bin/git': script, 'a.ts': 'run(1);' }).sh('chmod +x git bin/git').commit();
    const { stdout } = repo.run('forge', ['health', '--format', 'json'], {
      env: { PATH: `.::${repo.root}/bin:${repo.env.PATH}` },
    });
    expect([codes(JSON.parse(stdout)), existsSync(join(repo.root, 'ran'))]).toEqual([[], false]);
  });
});

describe('what Forge itself leaves', () => {
  test('no report is checked, whatever the next run writes', () => {
    const repo = project({ 'a.ts': '// TODO' }).plugin({ regex: 'TODO' }).commit();
    const formats = { json: 'r.json', gitlab: 'q.json', sarif: 'r.sarif', html: 'r.html', text: 'r.txt' };
    for (const [format, file] of Object.entries(formats)) repo.forge('health', '--format', format, '--output', file);
    expect(places(repo.health())).toEqual(['rule a.ts:1']);
  });

  test('the temporary file of a killed fix is not checked, and the next fix removes it', () => {
    const repo = project({ 'a.txt': 'old', '.a.txt.forge-999999999-x.tmp': 'old' }).plugin({
      regex: 'old',
      fix: 'new',
    });
    expect(places(repo.health())).toEqual(['rule a.txt:1']);
    expect(readdirSync(repo.sh('forge health --fix').root).sort()).toEqual(['.forge', 'a.txt']);
  });
});

test.each([
  ['tsconfig.json', '{ "compilerOptions": [ }', 'a.ts', 'syntax-error'],
  ['tsconfig.json', '{ "extends": "./gone.json" }', 'a.ts', 'unsupported'],
  ['package.json', '{ "name": ', 'a.ts', 'syntax-error'],
  ['pyproject.toml', '[project', 'a.py', 'syntax-error'],
  ['Cargo.toml', '[package', 'src/lib.rs', 'syntax-error'],
])('%s with %j is a notice, even for one named file', (file, text, source, code) => {
  const imports = { 'a.ts': "import 'b';", 'a.py': 'import b', 'src/lib.rs': 'use b::c;' };
  expect(project({ [file]: text, [source]: imports[source] }).health(source).notices).toMatchObject([{ code, file }]);
});

test('settings that a sparse checkout leaves out give no false finding, and rules no clean run', () => {
  const repo = project({
    '.forge/team.yml': 'plugins: [{ path: tools }]',
    'tools/kept/a.yaml': { id: 'a', name: 'a', severity: 'P1', pattern: 'a()' },
    'tools/gone/b.yaml': { id: 'b', name: 'b', severity: 'P1', pattern: 'b()' },
    'base/tsconfig.json': { compilerOptions: { rootDirs: ['../app', '../made'] } },
    'app/tsconfig.json': { extends: '../base/tsconfig.json' },
    'app/index.ts': "import './table';\nimport '../lib/x.gen';\n",
    'made/table.ts': '',
    'lib/.gitignore': '*.gen.ts\n',
  });
  repo.commit().sh('git sparse-checkout set .forge app made tools/kept');
  expect(repo.health().findings).toMatchObject([
    { id: 'PluginParseError', message: expect.stringContaining('tools/gone') },
  ]);
});
