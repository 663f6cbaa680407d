import { join } from 'node:path';
import type { Notice } from '../model/report.ts';
import { readText } from '../support/encoding.ts';
import { isThere, leavesRoot, relativePath } from '../support/files.ts';
import { joinPath } from '../support/paths.ts';
import { plural } from '../support/text.ts';
import { BASELINE_FILE } from '../triage/baseline.ts';
import { readTextOnDisk } from '../workspace/listing.ts';
import type { Project } from './project.ts';

const IN_FORGE_FOLDER = /(?:^|\/)\.forge\/(?:plugins\/.*\.ya?ml|team\.ya?ml|config\.toml)$/;
const MOST_NAMED = 5;

/** `--staged` takes rules, settings and baselines from the disk. If the commit has others, CI may not agree with it. */
export function unstagedSettings({ root, workspace: index, settings, pluginFiles, options }: Project): Notice[] {
  if (options.plugins?.length) return [];
  const homes = options.baseline === false ? [] : settings.configs.map(({ home }) => home);
  const used = new Set([
    ...homes.map((home) => joinPath(home, BASELINE_FILE)),
    ...settings.configs.flatMap(({ files }) => files.map((file) => relativePath(root, file))),
    ...pluginFiles,
    ...index.paths.filter(
      (path) => path.includes('.forge/') && IN_FORGE_FOLDER.test(path) && !settings.isIgnored(path),
    ),
  ]);
  // Git may change line ends on the way to the disk.
  const plain = (text: string | undefined): string | undefined => text?.replaceAll('\r\n', '\n');
  const differs = (file: string): boolean =>
    index.has(file) ? plain(readText(index, file)) !== plain(readTextOnDisk(root, file)) : isThere(join(root, file));
  const suspects = [...used].filter(
    (file) =>
      !leavesRoot(file) && !/(?:^|\/)node_modules\//.test(file) && !index.notCheckedOut.has(file) && differs(file),
  );
  // What git ignores, or finds behind a link or in a submodule, is not meant to be staged.
  const unlisted = index.unlisted(suspects.filter((file) => !index.has(file)));
  const files = suspects.filter((file) => !unlisted.has(file));
  return files.slice(0, MOST_NAMED).map((file, at) => {
    const more = at === MOST_NAMED - 1 && files.length > MOST_NAMED ? files.length - MOST_NAMED : 0;
    const others = more > 0 ? ` The same goes for ${plural(more, 'more file')}.` : '';
    const message = `It is not staged as it is on disk, so the commit may fail elsewhere although it passes here. Stage it with \`git add\`.${others}`;
    return { code: 'not-staged', file, message };
  });
}
