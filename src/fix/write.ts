import {
  chmodSync,
  chownSync,
  lstatSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { ForgeError, systemCause } from '../model/errors.ts';
import type { Notice } from '../model/report.ts';
import { temporaryBeside } from '../support/files.ts';
import type { Change } from './change.ts';

/**
 * Writes all the changes or none, and returns those that it wrote. Every new file is complete on disk before the
 * first is swapped in. It is synchronous, so that no signal handler can run in the middle.
 */
export function writeChanges(root: string, changes: readonly Change[], notices: Notice[]): Change[] {
  const prepared = new Map<Change, string>();
  const written: Change[] = [];
  let current = '';
  const mayWrite = (change: Change): boolean => {
    current = change.path;
    const objection = objectionTo(join(root, change.path), change.before);
    if (objection) notices.push({ code: 'fix-refused', file: change.path, message: `Not fixed: ${objection}.` });
    return !objection;
  };
  try {
    for (const change of changes) {
      if (mayWrite(change)) prepared.set(change, prepare(join(root, change.path), change.after));
    }
    for (const [change, temporary] of prepared) {
      if (!mayWrite(change)) continue;
      renameSync(temporary, join(root, change.path));
      written.push(change);
    }
    return written;
  } catch (error) {
    const stuck = written.filter((change) => !restore(join(root, change.path), change.before)).map(({ path }) => path);
    const state = stuck.length === 0 ? 'No file was changed.' : `These keep their fixes: ${stuck.join(', ')}.`;
    throw new ForgeError(
      `${current} cannot be written: ${systemCause(error)}. ${state}`,
      'Mend that, and run --fix again.',
    );
  } finally {
    for (const temporary of prepared.values()) rmSync(temporary, { force: true });
  }
}

function objectionTo(path: string, expected: Buffer): string | undefined {
  try {
    if (realpathSync(path) !== path) return 'it lies behind a symbolic link, perhaps outside the project';
    return readFileSync(path).equals(expected) ? undefined : 'it changed after it was read. Run --fix again';
  } catch (error) {
    return systemCause(error);
  }
}

/** Writes the content beside the file, with the file's mode and owner. */
function prepare(path: string, content: Buffer): string {
  const temporary = temporaryBeside(path);
  const { mode, uid, gid } = lstatSync(path);
  try {
    writeFileSync(temporary, content, { flag: 'wx', mode: 0o600, flush: true });
    // Only root can give a file away, and only root's files would lock their owner out.
    if (process.getuid?.() === 0) chownSync(temporary, uid, gid);
    chmodSync(temporary, mode);
    return temporary;
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

function restore(path: string, content: Buffer): boolean {
  let temporary: string | undefined;
  try {
    temporary = prepare(path, content);
    renameSync(temporary, path);
    return true;
  } catch {
    if (temporary) rmSync(temporary, { force: true });
    return false;
  }
}
