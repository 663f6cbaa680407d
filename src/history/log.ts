import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { LIMITS } from '../model/limits.ts';
import type { Notice } from '../model/report.ts';
import { ensure } from '../support/collections.ts';
import { plural, words } from '../support/text.ts';
import { askGit, findRepository, pathPrefixOf, streamGit } from '../workspace/git.ts';
import { readTextOnDisk } from '../workspace/listing.ts';

export interface Commit {
  author: string;
  /** Its place in the log, where the newest comes first. */
  order: number;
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
  'log -z --name-status --relative --no-merges --no-ext-diff --no-textconv --no-show-signature --no-color --no-notes --root --encoding=UTF-8',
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
  const listed = (readTextOnDisk(top, '.git-blame-ignore-revs') ?? '').split('\n');
  const ignored = new Set(listed.flatMap((line) => line.split('#')[0]?.trim().toLowerCase() || []));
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
  const rename = (from: string, to: string, path: string | undefined): void => {
    // A branch may have changed the file under its old name after the rename, and so comes first in the log.
    const later = today.has(from) ? undefined : history.byFile.get(from);
    if (later && path !== undefined && !existsSync(join(root, from))) {
      for (const each of later) each.files = each.files.map((file) => (file === from ? path : file));
      const all = new Set([...(history.byFile.get(path) ?? []), ...later]);
      history.byFile
        .set(
          path,
          [...all].sort((a, b) => a.order - b.order),
        )
        .delete(from);
    }
    today.set(to, undefined).set(from, path);
  };
  const take = (record: string): void => {
    if (status === undefined && record.trimStart().startsWith('\x01')) {
      finish();
      const space = record.indexOf(' ');
      const [id, author] = [record.slice(record.indexOf('\x01') + 1, space), record.slice(space + 1)];
      commit = { author, order: history.read, files: [], isIgnored: ignored.has(id), size: 0 };
      history.read++;
    } else if (status === undefined) status = record.trim() || undefined;
    else if (/^[RC]/.test(status) && former === undefined) former = record;
    else if (commit) {
      const path = today.has(record) ? today.get(record) : record;
      commit.size++;
      // A move alone changes nothing in the file.
      if (path !== undefined && status !== 'D' && status !== 'R100') commit.files.push(path);
      if (former !== undefined && status[0] === 'R') rename(former, record, path);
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
