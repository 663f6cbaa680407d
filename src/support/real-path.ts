import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { statOf } from './files.ts';

/** Resolves the links among the folders of an absolute path, which need not exist. A link to a file is not followed. */
export function withRealFolders(absolute: string): string {
  const rest: string[] = [];
  for (let folder = absolute; folder !== dirname(folder); folder = dirname(folder)) {
    if (statOf(folder)?.isDirectory()) return join(realpathSync(folder), rest.reverse().join('/'));
    rest.push(basename(folder));
  }
  return absolute;
}
