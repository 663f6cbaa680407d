import { LIMITS } from '../model/limits.ts';
import type { Notice } from '../model/report.ts';
import { ensure } from '../support/collections.ts';
import { plural, words } from '../support/text.ts';
import { askGit, findRepository, pathPrefixOf, streamGit } from '../workspace/git.ts';
import { readTextOnDisk } from '../workspace/listing.ts';

export interface Commit {
  author: string;
  /** By the paths that they have today. */
  files: string[];
}

export interface History {
  /** How many commits count: not merges, bulk changes or those that `.git-blame-ignore-revs` lists. */
  counted: number;
  /** Those commits, newest first, for each file that they change. */
  byFile: Map<string, Commit[]>;
  /** How many were read, with those that were left out. */
  read: number;
  notices: Notice[];
}

export const USUAL_COMMITS = 1000;
/** A repository's configuration can name programs for signatures and diffs, and change what the log shows. */
const LOG = words(
  'log -z --name-status --relative --no-merges --no-ext-diff --no-textconv --no-show-signature --no-color --no-notes --root',
);

/** Undefined outside a git repository. */
export async function readHistory(root: string, most: number, signal?: AbortSignal): Promise<History | undefined> {
  const top = findRepository(root)?.top;
  if (top === undefined) return undefined;
  try {
    return await readLog(root, top, most, '-M', signal);
  } catch {
    if (!askGit(root, 'rev-parse', '--revs-only', 'HEAD')) return emptyHistory();
    // A partial clone may lack the old contents, which only renames with changes need. Any other failure comes again.
    const history = await readLog(root, top, most, '-M100%', signal);
    const message = 'This clone lacks some old files, so a file that was renamed and changed at once counts as new.';
    return { ...history, notices: [...history.notices, { code: 'shallow-clone', message }] };
  }
}

function emptyHistory(): History {
  return { counted: 0, byFile: new Map(), read: 0, notices: [] };
}

async function readLog(
  root: string,
  top: string,
  most: number,
  renames: string,
  signal?: AbortSignal,
): Promise<History> {
  const history = emptyHistory();
  const ignored = new Set(readTextOnDisk(top, '.git-blame-ignore-revs')?.match(/^[0-9a-f]{40,64}/gm));
  // Ids would be half of what has to be read.
  const format = `%x01${ignored.size > 0 ? '%H' : ''} %aN`;
  /** Today's path for each earlier one. A file that was deleted has none, even if another has its name today. */
  const today = new Map<string, string | undefined>();
  let commit: (Commit & { isIgnored: boolean; size: number }) | undefined;
  let status: string | undefined;
  let former: string | undefined;
  const finish = (): void => {
    if (!commit || commit.isIgnored || commit.size > LIMITS.bulkCommit) return;
    history.counted++;
    for (const file of commit.files) ensure(history.byFile, file, () => []).push(commit);
  };
  const take = (record: string): void => {
    if (status === undefined && record.trimStart().startsWith('\x01')) {
      finish();
      const space = record.indexOf(' ');
      const [id, author] = [record.slice(record.indexOf('\x01') + 1, space), record.slice(space + 1)];
      commit = { author, files: [], isIgnored: ignored.has(id), size: 0 };
      history.read++;
    } else if (status === undefined) status = record.trim() || undefined;
    else if (/^[RC]/.test(status) && former === undefined) former = record;
    else if (commit) {
      const path = today.has(record) ? today.get(record) : record;
      commit.size++;
      // A move alone changes nothing in the file.
      if (path !== undefined && status !== 'D' && status !== 'R100') commit.files.push(path);
      if (former !== undefined && status[0] === 'R') today.set(record, undefined).set(former, path);
      else if (status === 'A') today.set(record, undefined);
      status = former = undefined;
    }
  };
  const reading = streamGit(
    root,
    [...LOG, `--format=${format}`, renames, `--max-count=${most}`, 'HEAD', '--', ...(pathPrefixOf(root) ? ['.'] : [])],
    take,
    signal,
  );
  // This is asked while the log is being written, which takes longer than all else.
  const isShallow = askGit(root, 'rev-parse', '--is-shallow-repository') === 'true';
  await reading;
  finish();
  if (isShallow && history.read < most) {
    const message = `This clone is shallow, and has only ${plural(history.read, 'commit')}. Run \`git fetch --unshallow\` for the whole history.`;
    history.notices.push({ code: 'shallow-clone', message });
  }
  return history;
}
