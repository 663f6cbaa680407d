import { expect, test } from 'vitest';
import { project } from '../helpers/project.js';
import { openEditor } from './editor.js';

const RULE = 'id: rule\nname: A rule\nseverity: P1\npattern: f($X)\n';
const withRule = (files) => project({ '.forge/plugins/rule.yaml': RULE, ...files });
const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });

test('marks exact ranges in text that is not saved, and follows edits', async () => {
  const repo = project({ 'a.ts': '' }).plugin({ pattern: 'f($X)', suggestion: 'Use g.', url: 'https://example.com/f' });
  const editor = await openEditor(repo);
  expect(await editor.open('a.ts', '\ufefff(0);\r\n"😀"; f(1);\r\n').diagnostics('a.ts')).toMatchObject([
    { range: range(0, 1, 5), severity: 1, code: 'rule', source: 'forge', message: 'A rule\nUse g.' },
    { range: range(1, 6, 10), codeDescription: { href: 'https://example.com/f' } },
  ]);
  await editor.type('a.ts', 'g', range(0, 1, 2)).shows('a.ts', ['rule:2']);
  await editor.close('a.ts').shows('a.ts', []);
  expect(repo.read('a.ts')).toBe('');
  expect(await editor.quit()).toBe(0);
});

test('an edit in one buffer can break an import in another', async () => {
  const editor = await openEditor(project({ 'a.ts': "import { b } from './b';\nb();\n" }));
  await editor.open('a.ts').shows('a.ts', ['broken_import:1']);
  await editor.open('b.ts', 'export function b() {}\n').shows('a.ts', []);
  await editor.type('b.ts', 'export function c() {}\n').shows('a.ts', ['broken_import:1']);
});

test('checks only the files that the command would', async () => {
  const repo = withRule({
    '.gitignore': 'dist\n',
    '.forge/team.yml': 'index:\n  ignored_paths: [vendor/]\n',
    'dist/a.js': '',
  }).commit();
  const editor = await openEditor(repo);
  const others = [
    'dist/a.js',
    'dist/new.js',
    'node_modules/x/a.js',
    'vendor/a.js',
    '.git/a.js',
    '../a.js',
    'untitled:1',
  ];
  for (const path of others) await editor.open(path, 'f(1);\n').shows(path, []);
  await editor.open('new/ä b.js', 'f(1);\n').shows('new/ä b.js', ['rule:1']);
});

test('finds the project without a folder, below the folder, and through a link', async () => {
  const repo = withRule().sh('ln -s project ../link');
  for (const folder of [undefined, '..', '../link']) {
    const editor = await openEditor(repo, { rootUri: folder ? `file://${repo.root}/${folder}` : null });
    await editor.open('../link/a.js', 'f(1);\n').shows('../link/a.js', ['rule:1']);
  }
});

test('shows errors inside a plugin, and applies it before it is saved', async () => {
  const plugin = '.forge/plugins/new.yaml';
  const editor = await openEditor(project({ 'a.js': 'f(1);\n' }));
  await editor.open('a.js').open(plugin, RULE.replace('f($X)', 'f(')).shows(plugin, ['PluginPatternError:4']);
  await editor.type(plugin, RULE).shows(plugin, []);
  await editor.shows('a.js', ['rule:1']);
});

test('reloads when .forge/ or a registered plugin changes on disk, without being told', async () => {
  const repo = project({ 'a.js': 'f(1);\ng(2);\n' }).commit();
  const editor = await openEditor(repo);
  await editor.open('a.js').shows('a.js', []);
  repo.write({ '.forge/plugins/deep/rule.yaml': RULE });
  await editor.shows('a.js', ['rule:1']);
  repo.write({ '.forge/plugins/deep/rule.yaml': 'id: [' });
  await editor.shows('.forge/plugins/deep/rule.yaml', ['PluginParseError:1']);
  repo
    .sh('rm -r .forge')
    .write({ 'tools/rule.yaml': RULE, '.forge/team.yml': 'plugins:\n  - path: tools/rule.yaml\n' });
  await editor.shows('.forge/plugins/deep/rule.yaml', []);
  await editor.shows('a.js', ['rule:1']);
  repo.write({ 'tools/rule.yaml': RULE.replace('f(', 'g(') });
  await editor.shows('a.js', ['rule:2']);
});

test('asks the editor for file events, and acts on them', async () => {
  const repo = project({ 'a.ts': "import './b';\n" });
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  const editor = await openEditor(repo, { capabilities });
  await editor.open('a.ts').shows('a.ts', ['broken_import:1']);
  expect(editor.requests).toEqual(['client/registerCapability']);
  repo.write({ 'b.ts': '' });
  editor.connection.sendNotification('workspace/didChangeWatchedFiles', {
    changes: [{ uri: editor.uri('b.ts'), type: 1 }],
  });
  await editor.shows('a.ts', []);
});

test('says when a file was not checked, and recovers', async () => {
  const repo = withRule({ '.forge/team.yml': 'version: "1"\nplugins: 3\n' });
  const editor = await openEditor(repo);
  await editor.open('a.js', 'f(1);\n').shows('a.js', ['not-checked:1']);
  await editor.shows('.forge/team.yml', ['configuration:2']);
  repo.write({ '.forge/team.yml': '' });
  await editor.shows('.forge/team.yml', []);
  await editor.type('a.js', `f(${'['.repeat(50_000)}${']'.repeat(50_000)})`).shows('a.js', ['too-deep:1']);
  await editor.type('a.js', 'f(1);\n').shows('a.js', ['rule:1']);
});
