import { groupBy } from '../../support/collections.ts';
import { below, folderOf, nameOf } from '../../support/paths.ts';
import type { Codebase, Liveness, Root } from '../module-system.ts';

/** The go command skips the first three, and the others are there to be read or run by hand. */
const SUPPORT =
  /(?:^|\/)(?:testdata|vendor|[._][^/]*|examples?|samples?)\/|(?:^|\/)(?:docs?|tools?|gen|generate|magefile)\.go$/;

export function livenessOf({ tree, modules }: Codebase, isIgnored: (path: string) => boolean): Liveness {
  const nearestModule = tree.nearestWith('go.mod');
  const packageOf = (path: string): string => nearestModule(folderOf(path)) ?? '';
  const rootsOf = (home: string, paths: readonly string[]): Root[] => {
    const isSupport = (path: string): boolean => SUPPORT.test(below(home, path)) || isIgnored(path);
    const code = paths.filter((path) => !path.endsWith('_test.go') && !isSupport(path));
    const isInternal = (path: string): boolean => /(?:^|\/)internal\//.test(below(home, path));
    // A module that sets some packages apart as internal means the others to be imported.
    const isLibrary =
      !code.some((path) => modules.get(path)?.runs) ||
      code.some((path) => folderOf(path) === home && !modules.get(path)?.runs);
    const isPublic = (path: string): boolean =>
      !isInternal(path) && (isLibrary || (hasInternal && below(home, path).startsWith('pkg/')) || setsApart);
    const hasInternal = code.some(isInternal);
    const setsApart = hasInternal && !code.some((path) => below(home, path).startsWith('pkg/'));
    return paths.flatMap((path): Root[] =>
      !tree.named('go.mod').length || isSupport(path) ? [[path, 'support']] : isPublic(path) ? [[path, 'entry']] : [],
    );
  };
  return {
    packageOf,
    startedBy: () => [],
    roots: () => [...groupBy(modules.keys(), packageOf)].flatMap(([home, paths]) => rootsOf(home, paths)),
    // The files of a package are compiled together. A page of documentation does not use them.
    loadedWith: (path) =>
      nameOf(path) === 'doc.go'
        ? []
        : tree.filesIn(folderOf(path)).filter((file) => modules.has(file) && !file.endsWith('_test.go')),
  };
}
