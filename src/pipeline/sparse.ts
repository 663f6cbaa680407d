import type { Settings } from '../config/settings.ts';
import type { Notice } from '../model/report.ts';
import type { Workspace } from '../model/workspace.ts';
import { familyOf } from '../modules/families.ts';
import type { Breakage } from '../plugins/breakage.ts';
import { groupBy } from '../support/collections.ts';
import { isWithin } from '../support/files.ts';
import { folderOf, foldersAbove, joinPath } from '../support/paths.ts';
import { plural } from '../support/text.ts';

// What a sparse checkout keeps a run from seeing.

const SETTINGS_FILE = /^(?:(.*?)\/)??\.forge\/(?:plugins\/.*\.ya?ml|team\.ya?ml|config\.toml|baseline\.json)$/;
const MOST_NAMED = 5;

/** Without the `.forge/` that governs them, the files that are there would pass unchecked. */
export function settingsLeftOut({ paths, notCheckedOut }: Workspace, settings: Settings): Breakage[] {
  const files = [...notCheckedOut].filter((path) => SETTINGS_FILE.test(path));
  return [...registeredLeftOut(notCheckedOut, settings), ...foldersLeftOut(files, paths, notCheckedOut, settings)];
}

function registeredLeftOut(notCheckedOut: ReadonlySet<string>, { configs }: Settings): Breakage[] {
  return configs.flatMap(({ home, plugins }) =>
    plugins.flatMap(({ kind, value, file, line }): Breakage[] => {
      const top = kind === 'path' && joinPath(home, value.replaceAll('\\', '/').replace(/\/$/, ''));
      const absent = [...notCheckedOut].find(
        (path) => top && /\.ya?ml$/i.test(path) && (path === top || isWithin(top, path)),
      );
      const message = `The sparse checkout leaves out ${absent}, so its rules have no effect. Run \`git sparse-checkout add ${folderOf(absent ?? '')}\`.`;
      return absent ? [{ id: 'PluginParseError', file, line, message }] : [];
    }),
  );
}

function foldersLeftOut(
  files: readonly string[],
  paths: readonly string[],
  notCheckedOut: ReadonlySet<string>,
  settings: Settings,
): Breakage[] {
  return [...groupBy(files, (path) => SETTINGS_FILE.exec(path)?.[1] ?? '')].flatMap(([home, [file = '']]) => {
    const governs = (path: string): boolean =>
      isWithin(home, path) && !notCheckedOut.has(path) && !settings.isIgnored(path);
    if (!paths.some(governs)) return [];
    const message = `The sparse checkout leaves it out, so it has no effect. Run \`git sparse-checkout add ${joinPath(home, '.forge')}\`.`;
    return [{ id: 'PluginParseError', file, line: 1, message }];
  });
}

/** Whether some of these files could import anything, so that nothing can be called dead. */
export function hidesUses(absent: readonly string[]): boolean {
  return absent.some((path) => familyOf(path) === 'javascript' || familyOf(path) === 'python');
}

/** `asked` are the absent files that the run would have reported on. */
export function sparseNotices(
  { paths, notCheckedOut }: Workspace,
  asked: readonly string[],
  skipped: readonly string[],
): Notice[] {
  if (asked.length + skipped.length === 0) return [];
  const present = new Set(paths.filter((path) => !notCheckedOut.has(path)).flatMap(foldersAbove));
  const tops = [
    ...new Set(asked.map((path) => foldersAbove(path).findLast((folder) => folder && !present.has(folder)) ?? path)),
  ];
  const named =
    tops.slice(0, MOST_NAMED).join(', ') + (tops.length > MOST_NAMED ? ` and ${tops.length - MOST_NAMED} more` : '');
  const sentences = [
    asked.length > 0 && `Not checked: ${plural(asked.length, 'file')} that the sparse checkout leaves out (${named}).`,
    skipped.length > 0 &&
      `${skipped.join(' and ')} did not run, as the code outside the sparse checkout may use anything.`,
    'To check everything, run `git sparse-checkout disable`.',
  ];
  return [{ code: 'sparse-checkout', message: sentences.filter(Boolean).join(' ') }];
}
