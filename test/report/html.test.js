import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeFolders } from '../../src/report/html/folders.ts';
import { project } from '../helpers/project.js';

function render(repo, ...args) {
  const { stdout: html, stderr } = repo.forge('health', '--format', 'html', ...args);
  expect(stderr).toBe('');
  return { html, data: JSON.parse(/<script id="data".*?>(.*?)<\/script>/.exec(html)[1]) };
}

test('is one file that loads nothing, is the same on every run, and reads without scripts', () => {
  const repo = project({ 'a.js': 'f(1);\n' }).plugin({ pattern: 'f($X)' });
  const { html, data } = render(repo);
  expect(html).toMatch(/^<!doctype html>/);
  expect(html).toContain("default-src 'none'");
  expect(html).not.toMatch(/https?:| src=|<link|@import/);
  expect(html).toContain('P1 [rule] a.js:1');
  expect(data.summary).toEqual(repo.health().summary);
  expect(render(repo).html).toBe(html);
});

test('shows a match among its neighbours, and cuts what is long', () => {
  const repo = project({
    'a.js': '1;\r\n2;\r\n3;\r\n"😀"; f(1); 4;\r\n5;\r\n',
    'b.js': `f([\n${'0,\n'.repeat(20)}]);\n`,
    'c.js': `${'g();'.repeat(9000)}f(1);${'g();'.repeat(9000)}`,
  }).plugin({ pattern: 'f($X)' });
  const [short, tall, wide] = render(repo).data.findings.map(({ code }) => code);
  expect(short).toEqual({ from: 2, rows: ['2;', '3;', ['"😀"; ', 'f(1)', '; 4;'], '5;'] });
  expect([tall.rows.length, tall.more]).toEqual([8, 14]);
  expect(wide.rows).toEqual([[expect.stringMatching(/^….{100}$/), 'f(1)', expect.stringMatching(/^.{99}…$/)]]);
});

test('shows the staged code when the index is checked', () => {
  const repo = project({ 'a.js': 'f("staged");\n' }).plugin({ pattern: 'f($X)' }).sh('git init -q && git add -A');
  const [{ code }] = render(repo.write({ 'a.js': 'f("later");\n' }), '--staged').data.findings;
  expect(code.rows).toEqual([['', 'f("staged")', ';']]);
});

test('holds nothing that a terminal or a CI runner would act on', () => {
  const text = 'f(`\x1b[2J ##[error]x\n::error::x <!--data--> $& </script>`)';
  const { html, data } = render(project({ 'a.js': text }).plugin({ pattern: 'f($X)', message: '$X' }));
  for (const active of ['\x1b', '##[', '\n::', '<!--']) expect(html).not.toContain(active);
  expect(data.findings[0].code.rows.map((row) => row.join(''))).toEqual(text.split('\n'));
});

test('draws a large project with few boxes, all within the frame, and keeps its cycle', () => {
  const files = {
    'constructor/a.js': "import '../__proto__/a.js';",
    '__proto__/a.js': "import '../constructor/a.js';",
  };
  for (let at = 0; at < 60; at++) {
    const targets = [at + 1, at + 7, at * 3 + 2].filter((to) => to < 60);
    files[`packages/number${at}/a.js`] = targets.map((to) => `import '../number${to}/a.js';`).join('\n');
  }
  const { top, height, boxes, arrows } = render(project(files)).data.picture;
  expect(boxes).toHaveLength(24);
  expect(boxes.reduce((sum, box) => sum + box.files, 0)).toBe(62);
  expect(boxes.filter(({ cycle }) => cycle).map(({ folder }) => folder)).toEqual(['__proto__', 'constructor']);
  expect(arrows.filter(({ cycle }) => cycle)).toHaveLength(2);
  expect(arrows.flatMap(({ points }) => points).filter(([, y]) => y < top || y > top + height)).toEqual([]);
});

test('merging folders loses no file', () => {
  const folder = fc.array(fc.constantFrom(...'abcde'), { maxLength: 4 }).map((parts) => parts.join('/') || '.');
  const node = fc.record({ id: folder, files: fc.integer({ min: 1, max: 50 }), cycle: fc.boolean() });
  const total = (nodes) => nodes.reduce((sum, { files }) => sum + files, 0);
  const losesNothing = fc.property(fc.uniqueArray(node, { selector: ({ id }) => id, size: 'medium' }), (nodes) => {
    const merged = mergeFolders({ nodes, edges: [] }).nodes;
    expect([total(merged), merged.length]).toEqual([total(nodes), Math.min(24, nodes.length)]);
  });
  fc.assert(losesNothing, { seed: 1 });
});

test('the report has a treemap where there is history', () => {
  const repo = project({ 'often.js': 'run(1);' }).plugin({ pattern: 'run($A)' });
  expect(repo.forge('health', '--format', 'html').stdout).not.toContain('"commits"');
  repo.commit().write({ 'often.js': 'run(2);' }).commit();
  expect(repo.forge('health', '--format', 'html').stdout).toMatch(/"commits": 2/);
});
