import { describe, expect, test } from 'vitest';
import { places, project } from '../helpers/project.js';

const repoWith = (files) => project(files).plugin({ pattern: 'run($A)' });

describe('--staged', () => {
  test('reads the index, and only reports on what is staged', () => {
    const repo = repoWith({ 'old.ts': 'run(1);' }).commit();
    repo
      .write({ 'a.ts': '\nrun(2);', 'b.ts': '', 'c.ts': 'run(3);' })
      .sh('git add -A && rm c.ts')
      .write({ 'a.ts': '', 'b.ts': 'run(4);' });
    expect(places(repo.health('--staged'))).toEqual(['rule a.ts:2', 'rule c.ts:1']);
    expect(repo.read('b.ts')).toBe('run(4);');
  });

  test('works before the first commit, in a project below the top', () => {
    const repo = repoWith({ 'a.ts': 'run(1);' }).sh(
      'cd .. && git init -q && echo "run(2);" > b.ts && git add project b.ts',
    );
    expect(places(repo.health('--staged'))).toEqual(['rule a.ts:1']);
  });

  test('sees what a staged change breaks elsewhere, unless that is suppressed there', () => {
    const repo = repoWith({
      'a.ts': "import { x } from './x';\nimport './never';",
      'b.ts': "// forge-ignore: broken_import\nimport { x } from './x';",
      'x.ts': 'export const x = 1;',
    });
    repo.commit().sh('git rm -q --cached x.ts');
    expect(places(repo.health('--staged', '--only', 'broken_import'))).toEqual(['broken_import a.ts:1']);
  });

  test('outside git it is an error', () => {
    expect(repoWith({}).forge('health', '--staged')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('needs git'),
    });
  });
});

describe('--since', () => {
  const BODY = 'one();\ntwo();\nrun(1);\nthree();\n';
  const branched = () => repoWith({ 'a.ts': BODY }).commit().sh('git checkout -qb work');

  test('tells a new finding from an equal old one', () => {
    expect(
      places(
        branched()
          .write({ 'a.ts': `run(1);\n${BODY}` })
          .health('--since', 'main'),
      ),
    ).toEqual(['rule a.ts:1']);
  });

  test.each(['git mv a.ts b.ts && git commit -qm move', 'mv a.ts b.ts'])('follows a rename: %s', (move) => {
    expect(places(branched().sh(`${move} && echo "run(2);" >> b.ts`).health('--since', 'main'))).toEqual([
      'rule b.ts:5',
    ]);
  });

  test('compares with the merge base, and sees new findings in files that did not change', () => {
    const repo = repoWith({ 'a.ts': "import './b';\nrun(1);", 'b.ts': '' })
      .commit()
      .sh('git branch work')
      .write({ 'a.ts': '' })
      .commit();
    expect(places(repo.sh('git checkout -q work && rm b.ts').health('--since', 'main'))).toEqual([
      'broken_import a.ts:1',
    ]);
  });

  test('knows an old cycle whose first file was renamed', () => {
    const repo = repoWith({ 'a.ts': "import './b';", 'b.ts': "import './a';" }).commit().sh('git mv a.ts z.ts');
    expect(places(repo.write({ 'b.ts': "import './z';" }).health('--since', 'main'))).toEqual([]);
  });

  test('a bad ref is an error, and a shallow clone is told how to fetch', () => {
    const repo = branched().commit().commit().sh('git clone -q --depth 1 --no-single-branch "file://$PWD" ../shallow');
    expect(repo.forge('health', '--since', '--output=x')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no commit'),
    });
    const shallow = repo.forge('health', '--repo', '../shallow', '--since', 'origin/main');
    expect(shallow).toMatchObject({ status: 2, stderr: expect.stringContaining('git fetch --unshallow') });
  });
});
