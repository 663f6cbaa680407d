import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CLI } from '../helpers/project.js';

/** Starts `forge lsp` and speaks to it over stdio, as an editor that has the project's folder open. */
export async function openEditor(project, params = {}) {
  const editor = new Editor(project);
  onTestFinished(() => editor.server.exitCode ?? editor.quit());
  const initial = { processId: process.pid, rootUri: editor.uri('.'), capabilities: {}, ...params };
  await editor.connection.sendRequest('initialize', initial);
  await editor.connection.sendNotification('initialized', {});
  return editor;
}

class Editor {
  #documents = new Map();
  #published = new Map();
  /** The requests that the server made. */
  requests = [];

  constructor(project) {
    this.project = project;
    this.server = spawn(process.execPath, [CLI, 'lsp', '--stdio'], { cwd: project.home, env: project.env });
    this.connection = createProtocolConnection(this.server.stdout, this.server.stdin);
    this.connection.onNotification('textDocument/publishDiagnostics', (params) => {
      this.#published.set(params.uri, params.diagnostics);
    });
    this.connection.onRequest((method) => void this.requests.push(method));
    this.connection.listen();
  }

  uri(path) {
    return path.includes(':') ? path : pathToFileURL(join(this.project.root, path)).href;
  }

  open(path, text = this.project.read(path)) {
    const textDocument = { uri: this.uri(path), languageId: '', version: 1, text };
    this.#documents.set(path, TextDocument.create(textDocument.uri, '', 1, text));
    return this.#notify(path, 'didOpen', { textDocument });
  }

  /** Replaces a range, or without one the whole text. */
  type(path, text, range) {
    const document = this.#documents.get(path);
    const contentChanges = [{ text, range }];
    const { uri, version } = TextDocument.update(document, contentChanges, document.version + 1);
    return this.#notify(path, 'didChange', { textDocument: { uri, version }, contentChanges });
  }

  close(path) {
    return this.#notify(path, 'didClose', { textDocument: { uri: this.uri(path) } });
  }

  #notify(path, method, params) {
    this.#published.delete(this.uri(path));
    this.connection.sendNotification(`textDocument/${method}`, params);
    return this;
  }

  /** Waits for the first diagnostics since the file was last opened or changed. */
  async diagnostics(path) {
    await expect.poll(() => this.#published.has(this.uri(path)), { timeout: 30_000 }).toBe(true);
    return this.#published.get(this.uri(path));
  }

  /** Waits until the file's diagnostics are these, each as `code:line`. */
  async shows(path, expected) {
    const shown = () =>
      this.#published.get(this.uri(path))?.map(({ code, range }) => `${code}:${range.start.line + 1}`);
    await expect.poll(shown, { timeout: 30_000 }).toEqual(expected);
  }

  actions(path, line, only) {
    return this.connection.sendRequest('textDocument/codeAction', {
      textDocument: { uri: this.uri(path) },
      range: { start: { line: line - 1, character: 0 }, end: { line: line - 1, character: 999 } },
      context: { diagnostics: [], only },
    });
  }

  /** Applies an action and returns the new text. */
  apply(path, { edit }) {
    const text = TextDocument.applyEdits(this.#documents.get(path), edit.changes[this.uri(path)]);
    this.type(path, text);
    return text;
  }

  shutDown() {
    this.shutdown ??= this.connection.sendRequest('shutdown');
    return this.shutdown;
  }

  /** Resolves to the server's exit code. */
  async quit() {
    await this.shutDown();
    this.connection.sendNotification('exit');
    return (await once(this.server, 'exit'))[0];
  }
}
