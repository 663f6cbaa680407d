import { expect, test } from 'vitest';
import { places, project } from '../helpers/project.js';

const rule = (id, fields) => ({ id, name: id, severity: 'P1', ...fields });

test('a .forge/ below the root gives what a run from its folder gives', () => {
  const inner = {
    '.forge/team.yml': {
      plugins: [{ path: 'rules' }, { pack: 'typescript' }],
      health_checks: { severity_overrides: { dead_export: 'P0' }, disabled_checks: ['ts-debugger'] },
      index: { ignored_paths: ['/gen'] },
      entry_points: ['src/start.ts'],
    },
    '.forge/plugins/calls.yaml': rule('calls', {
      pattern: 'run($A)',
      include: '/src',
      examples: { invalid: 'run(1)' },
    }),
    '.forge/plugins/files.yaml': rule('files', { file: { required: ['README.md', 'src'] } }),
    'rules/layers.yaml': rule('layers', { imports: { deny: 'src/db.ts' } }),
    'src/start.ts': "import './db';\nrun(1);\ndebugger;\n",
    'src/db.ts': 'export const spare = 1;\n',
    'gen/made.ts': "import './gone';\n",
  };
  const repo = project({
    ...Object.fromEntries(Object.entries(inner).map(([path, content]) => [`a/${path}`, content])),
    'b/src/other.py': 'run(2)\n',
  }).commit();
  const shown = (report, prefix) =>
    report.findings.map(({ severity, id, file }) => `${severity} ${id} ${prefix}${file}`);
  expect(shown(repo.health(), '')).toEqual([
    'P0 dead_export a/src/db.ts',
    'P1 files a/README.md',
    'P1 layers a/src/start.ts',
    'P1 calls a/src/start.ts',
  ]);
  expect(shown(repo.health('--repo', 'a'), 'a/')).toEqual(shown(repo.health(), ''));
  expect(repo.forge('test').status).toBe(0);
  expect(repo.sh('forge baseline --repo a').health().findings).toEqual([]);
  expect(repo.forge('baseline').stdout).toContain('accepts 0 findings');
});

test('of two rules with one id, and of two settings, the nearest wins', () => {
  const repo = project({
    '.forge/team.yml': { health_checks: { severity_overrides: { rule: 'P2' } } },
    'a/.forge/plugins/r.yaml': rule('rule', { pattern: 'walk($A)', name: 'Inner' }),
    'b/.forge/team.yml': { health_checks: { severity_overrides: { rule: 'P3' } } },
    'c/.forge/team.yml': { health_checks: { disabled_checks: ['rule'] } },
    'c/quiet.py': 'run(1)  # forge-ignore: rule\n',
    ...Object.fromEntries(['a', 'b', 'c', 'd'].map((folder) => [`${folder}/x.py`, 'run(1)\nwalk(2)\n'])),
  }).plugin({ pattern: 'run($A)' });
  expect(repo.health().findings.map(({ severity, name, file, line }) => `${severity} ${name} ${file}:${line}`)).toEqual(
    ['P2 Inner a/x.py:2', 'P2 A rule d/x.py:1', 'P3 A rule b/x.py:1'],
  );
});

test('a broken one is reported, unless its folder is ignored', () => {
  const repo = project({ 'a/.forge/plugins/r.yaml': 'id: [' });
  expect(places(repo.health())).toEqual(['PluginParseError a/.forge/plugins/r.yaml:1']);
  expect(places(repo.write({ '.forge/team.yml': { index: { ignored_paths: ['a/'] } } }).health())).toEqual([]);
});
