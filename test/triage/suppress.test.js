import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findSuppressions } from '../../src/scan/suppressions.ts';
import { openSource } from '../../src/syntax/source.ts';
import { places, project } from '../helpers/project.js';
import { expectMatches } from '../helpers/rules.js';

test.each([
  ['a.ts', '// forge-ignore: rule -- trusted\nrun(1);\n«run(2)»;\nrun(3); // forge-ignore: other, rule\n«run(4)»;'],
  ['a.ts', '/* forge-ignore: rule */\nrun(1);\n/** forge-ignore:rule */ run(2);\n«run(3)»;'],
  ['a.ts', '// forge-ignore: rule\n// forge-ignore: other\nrun(1);'],
  ['a.ts', '// forge-ignore: rule\n\n«run(1)»;'],
  ['a.ts', '// never write forge-ignore: rule\n«run(1)»;\n`\n// forge-ignore: rule\n${«run(2)»}`;'],
  ['a.ts', '// forge-ignore\n«run(1)»;\n// forge-ignore: rules\n«run(2)»;'],
  ['a.ts', 'run(1);\n// forge-ignore-file: rule\nrun(2);'],
  ['a.tsx', '<a>\n  {/* forge-ignore: rule */}\n  {run(1)}\n  {«run(2)»}\n</a>;'],
  ['a.vue', '<script>\n// forge-ignore: rule\nrun(1);\n«run(2)»;\n</script>'],
  ['a.py', '# forge-ignore: rule\r\nrun(1)\r\nrun(2)  # forge-ignore: rule\r\n«run(3)»\r\n'],
  ['a.rs', 'fn f() {\n// forge-ignore: rule\nrun(1);\n«run(2)»;\n}'],
  ['a.go', 'package m\nfunc f() {\n//forge-ignore: rule\nrun(1)\n«run(2)»\n}'],
])('%s: %j', (file, marked) => expectMatches({ pattern: 'run($A)' }, marked, file));

test('in a file without a grammar, what looks like a comment counts', () =>
  expectMatches(
    { regex: 'run\\(\\d\\)' },
    '<!-- forge-ignore: rule -->\nrun(1)\nrun(2) # forge-ignore: rule\n«run(3)»\n',
    'a.txt',
  ));

test('in Markdown only an HTML comment does', () =>
  expectMatches(
    { regex: 'run\\(\\d\\)' },
    '<!-- forge-ignore: rule -->\nrun(1)\n«run(2)» // forge-ignore: rule\n',
    'a.md',
  ));

test('an unused suppression is a finding only if its rule ran, and a misspelt or empty one is a notice', () => {
  const repo = project({
    'a.ts': '// forge-ignore: rule, dead_file\nrun(1);\n// forge-ignore: ruel\n// forge-ignore\n',
  }).plugin({ pattern: 'run($A)' });
  const report = repo.health();
  expect(report).toMatchObject({
    findings: [{ id: 'unused_suppression', message: expect.stringContaining('dead_file') }],
    summary: { suppressed: 1 },
  });
  expect(report.notices.map(({ message }) => message)).toEqual([
    expect.stringContaining('Did you mean "rule"?'),
    expect.stringContaining('names no rule'),
  ]);
  expect(places(repo.health('--only', 'rule'))).toEqual([]);
  expect(places(repo.health('--only', 'unused_suppression'))).toEqual(['unused_suppression a.ts:1']);
});

test('in any text, a suppression has plain ids and covers its own line or a later one', () => {
  const pieces = [
    'forge-ignore',
    '-file',
    ':',
    ' ',
    'a',
    ',',
    '--',
    '//',
    '/*',
    '*/',
    '#',
    '\n',
    '\r',
    '"',
    '<!--',
    '-->',
    'x;',
  ];
  const property = fc.property(
    fc.constantFrom('.ts', '.py', '.md', '.vue'),
    fc.array(fc.constantFrom(...pieces), { maxLength: 20 }),
    (suffix, parts) => {
      for (const { ids, line, covers = line } of findSuppressions(
        openSource(suffix, `// forge-ignore: a\n${parts.join('')}`),
      )) {
        expect(covers).toBeGreaterThanOrEqual(line);
        for (const id of ids) expect(id).toMatch(/^[^\s,]+$/);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
