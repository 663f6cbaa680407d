import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

/** Forge's folder among the user's caches. */
export function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const chosen = [XDG_CACHE_HOME, LOCALAPPDATA].find((folder) => folder && isAbsolute(folder));
  return join(chosen ?? join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache'), 'forge');
}
