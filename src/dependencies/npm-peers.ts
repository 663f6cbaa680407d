import type { ModuleGraph } from '../graph/graph.ts';
import { ensure } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { mappingOf } from '../support/foreign-files.ts';
import { foldersAbove, joinPath } from '../support/paths.ts';

const LOCKFILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock'];
const tables = new WeakMap<ModuleGraph, Map<string, Map<string, string[]>>>();

/** Tells the peer dependencies of a package, by the nearest lockfile or else by its installed manifest. */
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
  return (name) => (table?.size ? (table.get(name) ?? []) : installed(name));
}

function read({ workspace, readDocument }: ModuleGraph, lockfile: string): Map<string, string[]> {
  const peers = new Map<string, string[]>();
  const add = (name: string, needed: readonly string[]): unknown =>
    needed.length > 0 && ensure(peers, name, () => []).push(...needed);
  if (lockfile.endsWith('.json') || lockfile.endsWith('bun.lock')) {
    for (const [key, entry] of Object.entries(mappingOf(readDocument(lockfile).packages)))
      add(
        key.replace(/^.*node_modules\//, ''),
        Object.keys(mappingOf(Array.isArray(entry) ? entry[2] : entry, 'peerDependencies')),
      );
    return peers;
  }
  // These are megabytes of YAML that a program wrote line by line, and parsing them would take longer than the whole check.
  let [name, depth] = ['', 0];
  for (const line of (readText(workspace, lockfile) ?? '').split('\n')) {
    const indent = line.search(/\S/);
    if (depth > 0 && indent > depth) add(name, /^\s*['"]?([^'":\s]+)/.exec(line)?.slice(1) ?? []);
    else if (line.trimEnd().endsWith(' peerDependencies:')) depth = indent;
    else [name, depth] = [(indent <= 2 && /^\s*['"]?\/?(@?[^@\s]+)@/.exec(line)?.[1]) || name, 0];
  }
  return peers;
}
