import type { ModuleGraph } from '../graph/graph.ts';
import { owningModule, readGoManifest } from '../modules/manifests/go.ts';
import { ensure } from '../support/collections.ts';
import { isWithin } from '../support/files.ts';
import { folderOf, joinPath } from '../support/paths.ts';
import { escapeRegex } from '../support/text.ts';
import { type Audit, declaredIn, isOwnManifest, packageImports, type Suspect } from './audit.ts';

export function auditGo(graph: ModuleGraph): Audit {
  const { tree, workspace } = graph;
  const [nearest, nearestWork] = [tree.nearestWith('go.mod'), tree.nearestWith('go.work')];
  const visible = new Map<string, string[]>();
  /** In a workspace, each module sees the others and what they require. */
  const modulesSeenFrom = (home: string): string[] => {
    const work = nearestWork(home);
    const members = [home, ...(work === undefined ? [] : readGoManifest(workspace, work, 'go.work').uses)];
    return members
      .map((each) => readGoManifest(workspace, each, 'go.mod'))
      .flatMap(({ module = '', requires }) => [module, ...requires.map(({ name }) => name)]);
  };
  const unusedIn = (manifest: string): Suspect[] => {
    const home = folderOf(manifest);
    const imported = packageImports(graph, 'go').flatMap(({ module, link }) =>
      nearest(folderOf(module.path)) === home ? link.package : [],
    );
    const { module = '', requires, tools } = readGoManifest(workspace, home, 'go.mod');
    const all = [module, ...requires.map(({ name }) => name)];
    const used = new Set([...new Set([...imported, ...tools])].map((each) => owningModule(all, each)));
    const mentionOf = (name: string): string => {
      const nested = all.filter((other) => other.startsWith(`${name}/`)).map((other) => `(?!${escapeRegex(other)}\\b)`);
      return `(?:go:generate .*|")${nested.join('')}${escapeRegex(name)}(?![\\w.-])`;
    };
    return declaredIn(graph, manifest)
      .filter(({ name }) => !used.has(name))
      .map(({ name, line }) => ({ manifest, name, line, mention: mentionOf(name) }));
  };
  return {
    unused: () => tree.named('go.mod').filter(isOwnManifest).flatMap(unusedIn),
    unlisted({ path }, specifier) {
      const home = nearest(folderOf(path));
      // Only the standard library has no dot in the first part of its paths.
      if (home === undefined || !/^[^/]+\.[^/]+/.test(specifier)) return undefined;
      const isDeclared = ensure(visible, home, () => modulesSeenFrom(home)).some(
        (each) => each !== '' && isWithin(each, specifier),
      );
      return isDeclared ? undefined : { name: specifier, manifest: joinPath(home, 'go.mod') };
    },
  };
}
