import type { ModuleGraph } from '../graph/graph.ts';
import { ensure } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { mappingOf } from '../support/foreign-files.ts';
import { foldersAbove, joinPath } from '../support/paths.ts';

const LOCKFILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock'];
const tables = new WeakMap<ModuleGraph, Map<string, Map<string, string[]>>>();

/** Marks a package that another brings along. It need not be declared, but its own peers do. */
const THROUGH = '>';

/** Tells the peer dependencies of a package and of all that it brings along, by the nearest lockfile or else by its installed manifest. */
export function peersInLockfile(graph: ModuleGraph, folder: string): (name: string) => string[] {
  const folders = [...new Set([folder, ...foldersAbove(folder)])];
  const lockfile = folders.flatMap((each) => LOCKFILES.map((name) => joinPath(each, name))).find(graph.workspace.has);
  const table = lockfile
    ? ensure(
        ensure(tables, graph, () => new Map()),
        lockfile,
        () => read(graph, lockfile),
      )
    : undefined;
  const installed = (name: string): string[] =>
    folders.flatMap((each) =>
      Object.keys(mappingOf(graph.readDocument(joinPath(each, `node_modules/${name}/package.json`)).peerDependencies)),
    );
  const seen = new Set<string>();
  return (name) => {
    if (!table?.size) return installed(name);
    const [pending, peers] = [[name], [] as string[]];
    for (const each of pending)
      for (const other of seen.size < seen.add(each).size ? (table.get(each) ?? []) : [])
        if (other.startsWith(THROUGH)) pending.push(other.slice(1));
        else peers.push(other);
    return peers;
  };
}

function read({ workspace, readDocument }: ModuleGraph, lockfile: string): Map<string, string[]> {
  const peers = new Map<string, string[]>();
  const add = (name: string, needed: readonly string[]): unknown =>
    needed.length > 0 && ensure(peers, name, () => []).push(...needed);
  if (lockfile.endsWith('.json') || lockfile.endsWith('bun.lock')) {
    for (const [key, entry] of Object.entries(mappingOf(readDocument(lockfile).packages))) {
      const namesOf = (field: string): string[] =>
        Object.keys(mappingOf(Array.isArray(entry) ? entry[2] : entry, field));
      add(key.replace(/^.*node_modules\//, ''), [
        ...namesOf('peerDependencies'),
        ...namesOf('dependencies').map((each) => THROUGH + each),
      ]);
    }
    return peers;
  }
  // These are megabytes of YAML that a program wrote line by line, and parsing them would take longer than the whole check.
  let [name, depth, mark] = ['', 0, ''];
  for (const line of (readText(workspace, lockfile) ?? '').split('\n')) {
    const indent = line.search(/\S/);
    if (depth > 0 && indent > depth)
      add(
        name,
        /^\s*['"]?([^'":\s]+)/
          .exec(line)
          ?.slice(1)
          .map((each) => mark + each) ?? [],
      );
    else if (/ (?:peerD|d)ependencies:\s*$/.test(line)) [depth, mark] = [indent, line.includes('peer') ? '' : THROUGH];
    else [name, depth] = [(indent <= 2 && /^\s*['"]?\/?(@?[^@\s]+)@/.exec(line)?.[1]) || name, 0];
  }
  return peers;
}
