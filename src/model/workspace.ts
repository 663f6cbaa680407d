/**
 * The files of a project, from one source: the work tree, the git index, a commit or an editor's buffers.
 * Paths are relative to the root, with forward slashes.
 */
export interface Workspace {
  readonly root: string;
  /** Every regular file, sorted. Those under `ignored_paths` are here too, since imports may lead to them. */
  readonly paths: readonly string[];
  /** Submodules and nested repositories, whose files are not listed. */
  readonly submodules: readonly string[];
  /** The listed files that a sparse checkout leaves off the disk. In the work tree they exist, but cannot be read. */
  readonly notCheckedOut: ReadonlySet<string>;
  has(path: string): boolean;
  /** Throws a file system error when the file cannot be read. */
  read(path: string): Buffer;
  /** What is known of a file's content without reading it. Throws like `read`. */
  probe(path: string): Probe;
  /** Announces files that are about to be read, so that a slow source can fetch them together. */
  prefetch(paths: readonly string[]): void;
  /**
   * Of the given paths, those that may exist although they are not listed: git-ignored (a build output), or at or
   * behind a symbolic link or a submodule. It may start git, so ask once for many paths.
   */
  unlisted(paths: readonly string[]): Set<string>;
  /** The file in an installed package that a tsconfig in `folder` extends. Packages are on disk for every source. */
  locateInstalledConfig(folder: string, specifier: string): string | undefined;
  readInstalled(path: string): string | undefined;
}

export interface Probe {
  size?: number;
  /** The git blob id of the content. */
  blobId?: string;
  /** Changes whenever the content does. Absent while a change could still go unnoticed. */
  stamp?: string;
}
