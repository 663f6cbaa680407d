import type { Severity } from './severity.ts';

export const PLUGINS_FOLDER = '.forge/plugins';

/** A line of a configuration file. */
export interface Setting {
  file: string;
  line: number;
}

export interface Registration extends Setting {
  kind: 'path' | 'pack' | 'package';
  value: string;
  /** The absolute folder from which a path or a package is looked for. */
  from: string;
  /** It stands in a file that is extended. */
  isInherited?: boolean;
}

/** An entry of `locked_checks`. */
export interface Lock extends Setting {
  id: string;
  /** What it does not bind: its own file, all that this extends, and the folder of plugins beside it. */
  trusted: readonly string[];
}

/** What one place in the configuration says of rules and checks, by id. A later layer wins. */
export interface Layer {
  /** The globs of an override. Absent for a layer that holds everywhere. */
  paths?: readonly string[];
  severities: ReadonlyMap<string, Setting & { severity: Severity }>;
  disabled: ReadonlyMap<string, Setting>;
  enabled: ReadonlyMap<string, Setting>;
}

/** The team.yml and config.toml of one `.forge/` and all that they extend, merged. Its globs start at `home`. */
export interface Config {
  /** The folder that holds the `.forge/`, and to which it applies. The root is the empty string. */
  home: string;
  /** The absolute paths of the files that it was read from. */
  files: readonly string[];
  layers: readonly Layer[];
  /** The exceptions that functions of libraries can raise, by the function's dotted name. */
  raises: ReadonlyMap<string, readonly string[]>;
  plugins: readonly Registration[];
  locks: readonly Lock[];
  /** Whether a suppression needs a reason. Absent if nothing here says. */
  requiresReason?: boolean;
  /** Globs. */
  ignoredPaths: readonly string[];
  /** The lists of globs in its own files, in which a slip would be the project's to mend. */
  globLists: readonly { file: string; key: string; globs: readonly string[] }[];
  /** Paths or globs. */
  entryPoints: readonly string[];
}
