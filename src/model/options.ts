export interface HealthOptions {
  /** Where the search for the root starts, and what relative paths start from. By default `repo`, else the working directory. */
  cwd?: string;
  /** The project's root. */
  repo?: string;
  /** Report only these files and folders. */
  paths?: readonly string[];
  /** Run only these plugin files or folders, and no built-in checks. */
  plugins?: readonly string[];
  /** Run only the rules and checks with these ids. */
  only?: readonly string[];
  /** Check the content of the git index, and report on the staged files. */
  staged?: boolean;
  /** Report only findings that the merge base with this ref does not have. */
  since?: string;
  /** `false` reports baselined findings too. */
  baseline?: boolean;
  /** `false` neither reads nor writes the cache. */
  cache?: boolean;
  /** The number of threads. By default it follows the amount of work. */
  jobs?: number;
  /** Apply the rules' fixes, and report what remains. */
  fix?: boolean;
  /** With `fix`: write nothing, and put the changes in the report's `patch`. */
  dryRun?: boolean;
  /** Reports in LCOV, Cobertura or Go's format. A file or function that ran is not dead. */
  coverage?: readonly string[];
  signal?: AbortSignal;
}

/** What Forge's own front ends may ask for besides. */
export interface RunOptions extends HealthOptions {
  /** Unsaved content of source and plugin files, by root-relative path. */
  buffers?: ReadonlyMap<string, string>;
  /** The files to which reports will be written. */
  outputs?: readonly string[];
  /** The `paths` are the files that the pre-commit framework hands to a hook. */
  preCommit?: boolean;
  /** Those files, and the paths that have changed against each parent of the commit. */
  handed?: { files: ReadonlySet<string>; changes: readonly ReadonlySet<string>[] };
  /** Also load the Semgrep rules for languages of which the project has no file, to test them. */
  loadsAllRules?: boolean;
  /** Called once the files are listed, if there are many and nothing is known of them. */
  onColdStart?(): void;
  /** Called before threads start on a large run. */
  onLargeRun?(): void;
  /** Called when a round of scanning is over. */
  onScanned?(): void;
  onProgress?(done: number, total: number): void;
}
