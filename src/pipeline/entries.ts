import type { Entry, Keys } from '../model/entry.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import type { FileKeys, KeyRequest } from '../scan/keys.ts';
import { groupBy } from '../support/collections.ts';
import { digest, keyOf } from '../support/hash.ts';
import type { Project } from './project.ts';
import { scanFiles } from './scan-files.ts';

/** The entry as a baseline of version 1 has it, which takes no look at the file. */
export function bareEntry({ file, id, identity, size, cycle }: Violation): Entry {
  return { file, id, key: digest(identity, 12), size, cycle };
}

/** What each violation will be recognised by. Only the files that have one are parsed for it. */
export async function entriesFor(
  project: Project,
  workspace: Workspace,
  violations: readonly Violation[],
): Promise<Map<Violation, Entry>> {
  const byFile = groupBy(
    violations.filter(({ cycle }) => !cycle),
    ({ file }) => file,
  );
  const requests = [...byFile].map(([file, list]): [string, KeyRequest] => [
    file,
    { places: list.map(({ line, column, endLine, endColumn }) => ({ line, column, endLine, endColumn })) },
  ]);
  const answers = await ask(project, workspace, requests);
  const keys = new Map<Violation, Keys>();
  for (const [file, list] of byFile)
    for (const [at, violation] of list.entries())
      keys.set(violation, withSubject(violation, answers.get(file)?.keys[at]));
  return new Map(violations.map((violation) => [violation, { ...bareEntry(violation), keys: keys.get(violation) }]));
}

/** The `name` keys of all that each of these files defines. */
export async function namesIn(
  project: Project,
  workspace: Workspace,
  files: readonly string[],
): Promise<Map<string, ReadonlySet<string>>> {
  const requests = files.map((file): [string, KeyRequest] => [file, { places: [], wantsNames: true }]);
  const answers = await ask(project, workspace, requests);
  return new Map([...answers].map(([file, { names }]) => [file, new Set(names)]));
}

function withSubject({ matches, subjects = [], identity }: Violation, keys: Keys = {}): Keys {
  // What a regular expression takes of a statement changes with the statement's line breaks.
  if (matches === 'text' && keys.statement && keys.statement !== keyOf('')) return { ...keys, head: keys.statement };
  if (matches && keys.code !== undefined) return keys;
  // A check reports a name or an import, and the code around that may change freely.
  const [subject = identity, other = subject] = subjects;
  return { ...keys, code: keyOf(subject), head: keyOf(other) };
}

/** A file that cannot be read or parsed gives no answer. Its findings are known by their identity alone. */
async function ask(
  project: Project,
  workspace: Workspace,
  requests: readonly (readonly [string, KeyRequest])[],
): Promise<Map<string, FileKeys>> {
  const { files } = await scanFiles(
    project,
    workspace,
    requests.flatMap(([path, wantsKeys]) => (workspace.has(path) ? { path, wantsKeys, wantsModule: false } : [])),
  );
  return new Map(files.flatMap(({ path, keys }) => (keys ? [[path, keys]] : [])));
}
