import type { Coverage } from '../coverage/load.ts';
import type { Config } from '../model/config.ts';
import type { Notice } from '../model/report.ts';
import type { Workspace } from '../model/workspace.ts';
import type { ModuleFacts } from '../modules/facts.ts';
import { type Family, familyOf } from '../modules/families.ts';
import { findByEnding } from '../modules/javascript/resolve/files.ts';
import type { Link, Linker, ModuleSystem } from '../modules/module-system.ts';
import { ensure, groupBy } from '../support/collections.ts';
import { FileTree } from '../support/file-tree.ts';
import { isWithin } from '../support/files.ts';
import type { DocumentReader } from '../support/foreign-files.ts';
import { documentReader } from '../support/foreign-files.ts';
import { globs } from '../support/globs.ts';
import { below } from '../support/paths.ts';
import { SYSTEMS } from './systems.ts';

export interface Module {
  path: string;
  system: ModuleSystem;
  linker: Linker;
  /** Absent if the file was not parsed. What it imports and exports is then unknown. */
  facts?: ModuleFacts;
  /** In the order of the file. */
  links: readonly Link[];
}

export interface ModuleGraph {
  workspace: Workspace;
  tree: FileTree;
  readDocument: DocumentReader;
  /** Every file in a language that has modules, in the order of their paths. A link may also lead to an asset. */
  modules: ReadonlyMap<string, Module>;
  /** The files that `entry_points` selects. */
  configuredEntries: readonly string[];
  coverage?: Coverage;
}

/** Resolves every import. `facts` may lack files; imports of those still resolve. */
export function buildGraph(
  workspace: Workspace,
  facts: ReadonlyMap<string, ModuleFacts>,
  configs: readonly Config[],
  notices: Notice[],
): ModuleGraph {
  const readDocument = documentReader(workspace, notices);
  const notify = (file: string, message: string): void => {
    if (!notices.some((known) => known.file === file && known.message === message))
      notices.push({ code: 'unsupported', file, message });
  };
  const tree = new FileTree(workspace.paths);
  const byFamily = groupBy(facts, ([path]) => familyOf(path));
  const linkers = new Map<Family, Linker>();
  const modules = new Map<string, Module>();
  for (const path of workspace.paths) {
    const family = familyOf(path);
    if (!family) continue;
    const system = SYSTEMS[family];
    const linker = ensure(linkers, family, () =>
      system.open({ workspace, tree, readDocument, notify, modules: new Map(byFamily.get(family)) }),
    );
    const own = facts.get(path);
    const links: Link[] = [];
    for (const fact of own?.imports ?? []) {
      if (fact.isScript) links.push({ fact, targets: findByEnding({ tree }, fact.from, '') });
      else for (const link of linker.link(path, fact)) links.push(link);
    }
    modules.set(path, { path, system, linker, facts: own, links });
  }
  return {
    workspace,
    tree,
    readDocument,
    modules,
    configuredEntries: configs.flatMap((config) => selectEntries(workspace, config, notices)),
  };
}

function selectEntries(workspace: Workspace, { home, entryPoints }: Config, notices: Notice[]): string[] {
  // A path such as `app/[id].ts` is also a glob, which does not match itself.
  const select = (patterns: readonly string[]): string[] => {
    const matches = globs(patterns);
    return workspace.paths.filter(
      (path) => isWithin(home, path) && (patterns.includes(below(home, path)) || matches(below(home, path))),
    );
  };
  for (const pattern of entryPoints) {
    if (pattern.startsWith('!') || select([pattern]).length > 0) continue;
    const message = `The entry point "${pattern}"${home && ` of ${home}`} selects no file, so live code may be reported as dead. Correct or remove it.`;
    notices.push({ code: 'unknown-entry-point', message });
  }
  return entryPoints.length > 0 ? select(entryPoints) : [];
}
