import { expect, test } from 'vitest';
import { health } from '../dist/index.js';
import { places, project } from './helpers/project.js';
import { openEditor } from './lsp/editor.js';
import { connectAgent } from './mcp/client.js';

test('the command, the library, an agent and an editor get the same findings', async () => {
  const repo = project({
    'package.json': { main: 'src/main.ts' },
    'src/main.ts':
      "import './loop';\nimport './gone';\n'😀'; console.log(\n  1);\nconsole.log(2); // forge-ignore: log\n",
    'src/loop.ts': "import './main';\nexport const unused = 1; // forge-ignore: log\n",
    'src/old.ts': 'console.log(3);\n',
    'tools/job.py': 'print(1)\n',
    '.forge/team.yml': 'health_checks:\n  severity_overrides: { print: P0 }\n',
    '.forge/plugins/broken.yaml': 'id: broken\nname: Broken\nseverity: P1\npattern: f(\n',
  })
    .plugin({ id: 'log', severity: 'P2', pattern: 'console.log($X)', message: 'Logs $X', fix: 'log($X)' })
    .plugin({ id: 'print', language: 'python', pattern: 'print($$$)' })
    .commit();
  const report = repo.health();
  expect(places(report)).toEqual([
    'broken_import src/main.ts:2',
    'print tools/job.py:1',
    'PluginPatternError .forge/plugins/broken.yaml:4',
    'circular_dependency src/loop.ts:1',
    'log src/main.ts:3',
    'log src/old.ts:1',
    'dead_export src/loop.ts:2',
    'unused_suppression src/loop.ts:2',
    'dead_file src/old.ts:1',
  ]);

  expect(await health({ repo: repo.root, cache: false })).toEqual(report);
  expect(await (await connectAgent(repo)).ask('forge_health_check')).toEqual(report);

  const editor = await openEditor(repo);
  for (const file of new Set(report.findings.map((finding) => finding.file))) {
    const expected = report.findings
      .filter((finding) => finding.file === file)
      .map(({ id, message, severity, fingerprint, line, column, endLine, endColumn }) => ({
        code: id,
        message: expect.stringContaining(message),
        data: { severity, fingerprint },
        range: {
          start: { line: line - 1, character: column - 1 },
          end: { line: endLine - 1, character: endColumn - 1 },
        },
      }));
    expect(await editor.open(file).diagnostics(file)).toMatchObject(expected);
  }
});
