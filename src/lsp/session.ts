import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Connection, Diagnostic, TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { messageOf } from '../model/errors.ts';
import type { Finding } from '../model/report.ts';
import type { Project } from '../pipeline/project.ts';
import { groupBy } from '../support/collections.ts';
import { type Checked, checkBuffers } from './check.ts';
import { type Place, placeOf } from './roots.ts';
import { Scheduler } from './scheduler.ts';
import { SettingsWatcher } from './watcher.ts';

/** A document as it was when a check began. */
interface Snapshot extends Place {
  uri: string;
  version: number;
  text: string;
}

export interface CheckedDocument extends Snapshot {
  project: Project;
  findings: readonly Finding[];
}

/** Keeps the editor's diagnostics up to date. All open files are checked together, as one may import another. */
export class Session {
  /** The URIs of the folders that the editor has open. */
  readonly folders = new Set<string>();
  readonly #connection: Connection;
  readonly #documents: TextDocuments<TextDocument>;
  readonly #scheduler = new Scheduler(() => this.#checkAll().catch((error) => this.#log([messageOf(error)])));
  readonly #watcher = new SettingsWatcher(() => this.refresh());
  #checked = new Map<string, CheckedDocument>();
  #marked = new Set<string>();
  #logged = new Set<string>();

  constructor(connection: Connection, documents: TextDocuments<TextDocument>) {
    this.#connection = connection;
    this.#documents = documents;
  }

  refresh(delay?: number): void {
    this.#scheduler.request(delay);
  }

  /** The findings for a document's present text. Undefined if it is not checked, or was edited meanwhile. */
  async current(uri: string): Promise<CheckedDocument | undefined> {
    await this.#scheduler.settle();
    const checked = this.#checked.get(uri);
    return checked && this.#isCurrent(checked) ? checked : undefined;
  }

  #isCurrent({ uri, text }: Snapshot): boolean {
    return this.#documents.get(uri)?.getText() === text;
  }

  async #checkAll(): Promise<void> {
    const documents = this.#documents.all();
    const diagnostics = new Map<string, Diagnostic[]>(documents.map(({ uri }) => [uri, []]));
    const snapshots = documents.flatMap((document): Snapshot[] => {
      const place = placeOf(document.uri, this.folders);
      return place ? [{ ...place, uri: document.uri, version: document.version, text: document.getText() }] : [];
    });
    const checked = new Map<string, CheckedDocument>();
    const log: string[][] = [];
    for (const [root, open] of groupBy(snapshots, (each) => each.root)) {
      const { project, findings, ...result } = await this.#check(root, open);
      for (const [path, list] of result.diagnostics) {
        // An editor knows an open file only by its own spelling of the URI.
        const uris = open.filter((each) => each.path === path).map(({ uri }) => uri);
        for (const uri of uris.length > 0 ? uris : [pathToFileURL(join(root, path)).href]) diagnostics.set(uri, list);
      }
      const byFile = groupBy(findings, ({ file }) => file);
      for (const each of open) {
        if (project) checked.set(each.uri, { ...each, project, findings: byFile.get(each.path) ?? [] });
      }
      log.push(result.log);
    }
    this.#checked = checked;
    this.#publish(diagnostics, snapshots);
    this.#log(log.flat());
  }

  async #check(root: string, open: readonly Snapshot[]): Promise<Checked> {
    this.#watcher.watchRoot(root);
    const result = await checkBuffers(root, new Map(open.map(({ path, text }) => [path, text])));
    if (result.project) this.#watcher.watchRegistered(result.project);
    return result;
  }

  #publish(diagnostics: ReadonlyMap<string, Diagnostic[]>, snapshots: readonly Snapshot[]): void {
    for (const uri of new Set([...diagnostics.keys(), ...this.#marked])) {
      const snapshot = snapshots.find((each) => each.uri === uri);
      // Ranges in a text that has changed since would be wrong, and another check is on its way.
      if (snapshot && !this.#isCurrent(snapshot)) continue;
      const list = diagnostics.get(uri) ?? [];
      if (list.length > 0) this.#marked.add(uri);
      else this.#marked.delete(uri);
      this.#connection.sendDiagnostics({ uri, version: snapshot?.version, diagnostics: list });
    }
  }

  /** Each line is logged when it first holds, and not again on every keystroke. */
  #log(lines: readonly string[]): void {
    for (const line of lines) if (!this.#logged.has(line)) this.#connection.console.warn(line);
    this.#logged = new Set(lines);
  }
}
