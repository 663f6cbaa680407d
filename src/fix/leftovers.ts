import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ownerOfTemporary, statOf } from '../support/files.ts';
import { folderOf, joinPath } from '../support/paths.ts';

/** A process's id is used again in time, and no run takes this long to write. */
const LONGEST_WRITE_MS = 3600 * 1000;

/** Removes the temporary files of a run that was killed: those that are listed, and those beside the files to write. */
export function removeLeftovers(root: string, listed: readonly string[], toWrite: readonly string[]): void {
  const beside = [...new Set(toWrite.map(folderOf))].flatMap((folder) => {
    try {
      return readdirSync(join(root, folder)).map((name) => joinPath(folder, name));
    } catch {
      // Writing there fails too, and says why.
      return [];
    }
  });
  for (const path of [...listed, ...beside]) {
    const owner = ownerOfTemporary(path);
    if (owner === undefined) continue;
    const age = Date.now() - (statOf(join(root, path))?.mtimeMs ?? 0);
    if (age > LONGEST_WRITE_MS || !isRunning(owner)) rmSync(join(root, path), { force: true });
  }
}

function isRunning(id: number): boolean {
  try {
    // This process has none yet, so it only shares the id.
    return id !== process.pid && process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
