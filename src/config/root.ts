import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { ForgeError } from '../model/errors.ts';
import { statOf } from '../support/files.ts';
import { findRepository } from '../workspace/git.ts';

/** The real path of the project's root. */
export function findRoot(cwd: string, repo?: string): string {
  const start = resolve(cwd, repo ?? '.');
  if (!statOf(start)?.isDirectory())
    throw new ForgeError(`${repo ?? cwd} is not a folder.`, 'Name the root of the project.');
  const here = realpathSync(start);
  if (repo !== undefined) return here;
  const top = findRepository(here)?.top;
  const home = statOf(homedir()) && realpathSync(homedir());
  for (let folder = here; ; folder = dirname(folder)) {
    if (folder !== home && statOf(join(folder, '.forge'))?.isDirectory()) return folder;
    if (folder === top || dirname(folder) === folder) return top ?? here;
  }
}
