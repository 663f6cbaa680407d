import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { env, median } from './measure.mjs';

const EDITS = 21;

/** The median time in seconds from an edit to its answer. `edit` resolves when that has come. */
async function timeEdits(edit) {
  const times = [];
  for (let turn = 0; turn < EDITS; turn++) {
    await setTimeout(100);
    const started = performance.now();
    await edit(turn);
    times.push((performance.now() - started) / 1000);
  }
  return median(times);
}

export async function editUnderWatch(cli, cwd, file) {
  const child = spawn(process.execPath, [cli, 'health', '--watch', '--format', 'pretty'], {
    cwd,
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const answer = async () => {
    while (!String(await once(child.stderr, 'data')).includes('Watching'));
  };
  const text = readFileSync(join(cwd, file), 'utf8');
  await answer();
  const seconds = await timeEdits((turn) => {
    writeFileSync(join(cwd, file), text + '\n'.repeat(turn + 1));
    return answer();
  });
  child.kill();
  writeFileSync(join(cwd, file), text);
  return seconds;
}

export async function editInEditor(cli, cwd, file) {
  const child = spawn(process.execPath, [cli, 'lsp'], { cwd, env });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const [uri, text] = [pathToFileURL(join(cwd, file)).href, readFileSync(join(cwd, file), 'utf8')];
  const tell = (method, params) =>
    new Promise((done) => {
      connection.onNotification('textDocument/publishDiagnostics', done);
      connection.sendNotification(`textDocument/${method}`, params);
    });
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: pathToFileURL(cwd).href, capabilities: {} });
  await tell('didOpen', { textDocument: { uri, languageId: '', version: 0, text } });
  const seconds = await timeEdits((turn) =>
    tell('didChange', {
      textDocument: { uri, version: turn + 1 },
      contentChanges: [{ text: text + '\n'.repeat(turn + 1) }],
    }),
  );
  connection.dispose();
  child.kill();
  return seconds;
}
