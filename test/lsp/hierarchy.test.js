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
