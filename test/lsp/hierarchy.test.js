import { expect, test } from 'vitest';
import { project } from '../helpers/project.js';
import { openEditor } from './editor.js';

test('the call hierarchy goes both ways, and sees unsaved text', async () => {
  const editor = await openEditor(
    project({ 'a.ts': "import { b } from './b';\nexport function a() { b(); }\n", 'b.ts': 'export function b() {}\n' }),
  );
  editor.open('b.ts', 'export function b() { c(); }\nfunction c() {}\n');
  const ask = (method, params) => editor.connection.sendRequest(method, params);
  const [item] = await ask('textDocument/prepareCallHierarchy', {
    textDocument: { uri: editor.uri('b.ts') },
    position: { line: 0, character: 16 },
  });
  expect(await ask('callHierarchy/incomingCalls', { item })).toMatchObject([
    { from: { name: 'a', uri: editor.uri('a.ts') } },
  ]);
  expect(await ask('callHierarchy/outgoingCalls', { item })).toMatchObject([{ to: { name: 'c' } }]);
});

test('a name may have any letters, a call covers it, and nothing is answered after shutdown', async () => {
  const code = 'function größe() {}\nfunction main() { größe(); }\n';
  const editor = await openEditor(project({ 'a.js': code }));
  editor.open('a.js', code);
  const ask = (method, params) => editor.connection.sendRequest(method, params);
  const prepare = () =>
    ask('textDocument/prepareCallHierarchy', {
      textDocument: { uri: editor.uri('a.js') },
      position: { line: 1, character: 22 },
    });
  const [item] = await prepare();
  expect(await ask('callHierarchy/incomingCalls', { item })).toMatchObject([
    { fromRanges: [{ start: { character: 18 }, end: { character: 23 } }] },
  ]);
  await editor.shutDown();
  await expect(prepare()).rejects.toMatchObject({ code: -32600 });
});
