import type { Severity } from './severity.ts';

export interface Registration {
  kind: 'path' | 'pack';
  value: string;
  /** The configuration file and line that name it. */
  file: string;
  line: number;
}

/** The team.yml and config.toml of one `.forge/`, merged. Its paths and globs start at `home`. */
export interface Config {
  /** The folder that holds the `.forge/`, and to which it applies. The root is the empty string. */
  home: string;
  severityOverrides: ReadonlyMap<string, Severity>;
  disabledChecks: ReadonlySet<string>;
  enabledChecks: ReadonlySet<string>;
  /** The exceptions that functions of libraries can raise, by the function's dotted name. */
  raises: ReadonlyMap<string, readonly string[]>;
  plugins: readonly Registration[];
  /** Globs. */
  ignoredPaths: readonly string[];
  /** Paths or globs. */
  entryPoints: readonly string[];
  /** For each id that an override or `disabled_checks` names, the file that does. */
  mentions: ReadonlyMap<string, string>;
}
