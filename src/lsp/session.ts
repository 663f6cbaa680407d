import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Connection, Diagnostic, TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { messageOf } from '../model/errors.ts';
import type { Finding } from '../model/report.ts';
import type { Project } from '../pipeline/project.ts';
import { Resident } from '../pipeline/resident.ts';
import { ensure, groupBy } from '../support/collections.ts';
import { withRealFolders } from '../support/real-path.ts';
import { Scheduler } from '../support/scheduler.ts';
import { type Checked, checkBuffers } from './check.ts';
import { type Place, placeOf } from './roots.ts';

/** Changes that arrive together get one check. */
const PAUSE_MS = 2;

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
  readonly #scheduler = new Scheduler(() => this.#checkAll().catch((error) => this.#log([messageOf(error)])), PAUSE_MS);
  /** By root, the projects that have an open file. */
  readonly #residents = new Map<string, Resident>();
  #checked = new Map<string, CheckedDocument>();
  #marked = new Set<string>();
  #logged = new Set<string>();

  constructor(connection: Connection, documents: TextDocuments<TextDocument>) {
    this.#connection = connection;
    this.#documents = documents;
  }

  refresh(): void {
    this.#scheduler.request();
  }

  /** An editor may hear of changes that the system does not announce, as on a network drive. */
  changedOnDisk(uri: string): void {
    if (uri.startsWith('file:'))
      for (const resident of this.#residents.values()) resident.changed(withRealFolders(fileURLToPath(uri)));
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
    for (const [root, resident] of this.#residents) {
      if (snapshots.some((each) => each.root === root)) continue;
      resident.close();
      this.#residents.delete(root);
    }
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
    const isNew = !this.#residents.has(root);
    const resident = ensure(this.#residents, root, () => new Resident({ cwd: root, repo: root }, () => this.refresh()));
    const result = await checkBuffers(resident, new Map(open.map(({ path, text }) => [path, text])));
    if (isNew) resident.save();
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
