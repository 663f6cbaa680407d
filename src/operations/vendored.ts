import type { Workspace } from '../model/workspace.ts';
import { MANIFESTS } from '../modules/manifests/table.ts';
import { readText } from '../support/encoding.ts';
import { isWithin } from '../support/files.ts';
import { globProblem, globs } from '../support/globs.ts';
import { folderOf, foldersAbove, joinPath, nameOf } from '../support/paths.ts';

/** By a file that a tool leaves among its copies, how far above that file the copies start. */
const MARKERS: [file: RegExp, levels: number][] = [
  [/(?:^|\/)vendor\/(?:modules\.txt|autoload\.php)$/, 1],
  [/\/\.cargo-checksum\.json$/, 2],
  [/\/pyvenv\.cfg$/, 1],
];
const SURE_NAME = /(?:^|\/)(?:_vendor|_vendored|vendored|bower_components|\.yarn)$/;
/** A shop has vendors too, so these count only where a project keeps others' code, or with others' files in them. */
const LIKELY_NAME = /(?:^|\/)(?:vendors?|third[_-]?party|3rd[_-]?party)$/i;
const ASSETS = /(?:^|\/)(?:static|assets|public)(?:\/|$)/;
const FOREIGN_FILE = /(?:^|\/)(?:licen[cs]e|copying)(?:[.-][\w.-]+)?$|\.min\.(?:js|css)$/i;

/** Globs for the copies of other projects' code, which no house rule is about. */
export function vendoredPaths(workspace: Workspace): string[] {
  const { paths } = workspace;
  const marked = paths.flatMap((path) =>
    MARKERS.flatMap(([file, levels]) => (file.test(path) ? path.split('/').slice(0, -levels).join('/') : [])),
  );
  const holdsCopies = (folder: string): boolean => {
    const parent = folderOf(folder);
    const isBesideManifest =
      parent === '' || [...MANIFESTS.keys()].some((name) => workspace.has(joinPath(parent, name)));
    const isAtTop = isBesideManifest && !/^vendors$/i.test(nameOf(folder));
    return isAtTop || ASSETS.test(parent) || paths.some((path) => isWithin(folder, path) && FOREIGN_FILE.test(path));
  };
  const named = [...new Set(paths.flatMap(foldersAbove))].filter(
    (folder) => SURE_NAME.test(folder) || (LIKELY_NAME.test(folder) && holdsCopies(folder)),
  );
  const folders = [...new Set([...marked, ...named])].filter(Boolean).sort();
  const tops = folders.filter((folder) => !folders.some((other) => isWithin(other, folder) && other !== folder));
  const written = tops.map((folder) => `/${folder.replace(/[*?{}[\]\\]/g, '\\$&')}/`);
  const isCovered = globs(written);
  const declared = declaredAsVendored(workspace);
  const isNeeded = (glob: string): boolean => paths.filter(globs([glob])).some((path) => !isCovered(path));
  const added = declared.filter((glob) => !glob.startsWith('!') && isNeeded(glob));
  const isLeftOut = globs([...written, ...added]);
  const takesBack = (glob: string): boolean =>
    glob.startsWith('!') && paths.filter(globs([glob.slice(1)])).some(isLeftOut);
  return [...written, ...declared.filter((glob) => added.includes(glob) || takesBack(glob))];
}

/** What .gitattributes tells GitHub, with a `!` before what it takes back. */
function declaredAsVendored(workspace: Workspace): string[] {
  const text = (workspace.has('.gitattributes') && readText(workspace, '.gitattributes')) || '';
  return text.split(/\r?\n/).flatMap((line) => {
    const [first = '', ...attributes] = line.match(/"[^"]*"|\S+/g) ?? [];
    const glob = first.replace(/^"|"$/g, '');
    const setting = attributes.findLast((each) => each.includes('linguist-vendored'));
    // Some projects mark a whole language, to change the colours of their page.
    if (!setting || !/^[^#*].*\//.test(glob) || globProblem(glob)) return [];
    return /^[-!]|=false$/.test(setting) ? `!${glob}` : glob;
  });
}
