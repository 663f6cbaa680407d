/** The run cannot be done. The message gives the cause, then the remedy. */
export class ForgeError extends Error {
  override readonly name: string = 'ForgeError';

  constructor(cause: string, remedy: string) {
    super(`${cause} ${remedy}`.trim());
  }
}

/** A place in a YAML or TOML document, as keys and list indexes. */
export type KeyPath = readonly (string | number)[];

/** One rule cannot work. It becomes a finding at the plugin's line, and the run goes on. */
export class PluginError extends Error {
  readonly id: 'PluginParseError' | 'PluginPatternError';
  readonly at: KeyPath;

  constructor(id: PluginError['id'], at: KeyPath, message: string) {
    super(message);
    this.id = id;
    this.at = at;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const SYSTEM_CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  ELOOP: 'it is a symbolic link',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

/** The cause of a file system error in plain words, without the absolute path that Node puts in its message. */
export function systemCause(error: unknown): string {
  return SYSTEM_CAUSES[(error as { code?: string } | undefined)?.code ?? ''] ?? messageOf(error);
}

/** The message of a `ForgeError`, for crossing to another thread or process, which its class does not. */
export interface Failure {
  failure: string;
}
