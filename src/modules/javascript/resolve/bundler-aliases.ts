import { ensure } from '../../../support/collections.ts';
import { readText } from '../../../support/encoding.ts';
import { joinPath, nameOf } from '../../../support/paths.ts';
import type { Codebase } from '../../module-system.ts';

const CONFIG = /^(?:[\w.-]+\.config\.[cm]?[jt]s|webpack\.[\w.]+\.[cm]?[jt]s|\.babelrc(?:\.\w+)?)$/;
/** `name: …'folder'` or `find: 'name', replacement: …'folder'`, with any calls such as `path.resolve(` between. */
const ENTRY =
  /(?:\bfind:\s*['"]([^'"\n]{1,80})['"],\s*replacement|(?<![\w@~#$/-])([\w@~#$/-]{1,80})['"]?)\s*:[^'"`:{}[\]\n]{0,80}['"`]([\w./-]{1,200})['"`]/g;

/** Bundlers are configured in code, which Forge does not run, so what this finds is only a guess. */
export function bundlerAliases({ workspace, tree }: Codebase): (folder: string) => ReadonlyMap<string, string> {
  const known = new Map<string, Map<string, string>>();
  const read = (folder: string): Map<string, string> => {
    const aliases = new Map<string, string>();
    for (const file of tree.filesIn(folder).filter((each) => CONFIG.test(nameOf(each)))) {
      const text = /\balias\b.*/s.exec(readText(workspace, file) ?? '')?.[0] ?? '';
      for (const [, found, key = '', target] of text.matchAll(ENTRY)) {
        const name = (found ?? key).replace(/\/$/, '');
        if (!aliases.has(name)) aliases.set(name, joinPath(folder, `./${target}`));
      }
    }
    return aliases;
  };
  return (folder) => ensure(known, folder, () => read(folder));
}
