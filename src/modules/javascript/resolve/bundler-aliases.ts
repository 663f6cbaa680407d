import { ensure, uniqueBy } from '../../../support/collections.ts';
import { mappingOf } from '../../../support/foreign-files.ts';
import { joinPath, nameOf } from '../../../support/paths.ts';
import type { Codebase } from '../../module-system.ts';

const CONFIG = /^(?:[\w.-]+\.config\.[cm]?[jt]s|webpack\.[\w.]+\.[cm]?[jt]s|\.babelrc\.[cm]?js)$/;
const BABEL_JSON = /^(?:\.babelrc(?:\.json)?|babel\.config\.json)$/;

/** Bundlers are configured in code, which Forge does not run, so what this finds is only a guess. */
export function bundlerAliases({
  tree,
  modules,
  readDocument,
}: Codebase): (folder: string) => ReadonlyMap<string, string> {
  const known = new Map<string, Map<string, string>>();
  const aliasesIn = (file: string): [string, unknown][] => {
    if (CONFIG.test(nameOf(file))) return modules.get(file)?.aliases ?? [];
    const options = BABEL_JSON.test(nameOf(file)) ? [readDocument(file).plugins].flat(2) : [];
    return options.flatMap((each) => Object.entries(mappingOf(each, 'alias')));
  };
  const read = (folder: string): Map<string, string> => {
    const entries = uniqueBy(tree.filesIn(folder).flatMap(aliasesIn), ([name]) => name);
    return new Map(entries.map(([name, path]) => [name, joinPath(folder, `./${path}`)]));
  };
  return (folder) => ensure(known, folder, () => read(folder));
}
