import type { Notice } from '../model/report.ts';
import type { Rule } from '../model/rule.ts';
import type { Document } from '../support/document.ts';
import type { PathTest } from '../support/globs.ts';
import type { Breakage } from './breakage.ts';
import type { PluginFile } from './discover.ts';

/** All that differs between Forge's own rules and those of another tool. `dialects.ts` lists them. */
export interface Dialect {
  /** Whether a YAML document is written in it. */
  recognises(value: unknown): boolean;
  read(document: Document, file: string, pack: string | undefined): Reading;
  /** Of all the files that were read, what applies to this project. */
  select?(batch: Batch, project: ProjectFiles): Batch;
  /** The id for a rule whose own is taken by one in another file. Without it, that is an error. */
  distinctId?(rule: Rule): string;
  /** The meaning of `include`, for which `isWanted` is set, and of `exclude`. */
  globs(written: readonly string[], isWanted: boolean): PathTest;
  /** Its rules are published in bulk for any project, so what looks like a slip here is none that a user could mend. */
  isPublished?: boolean;
  /** A fix is applied once, whether or not its result matches again. */
  fixesOnce?: boolean;
}

/** What a document or a file holds. It is plain data, and is cached. */
export interface Reading {
  rules: Rule[];
  broken: Breakage[];
  notices: Notice[];
  /** Rules with a fault, as far as they could be read. They never run, but their patterns may have further faults. */
  drafts: Rule[];
  /** The ids of rules that are sound, but are not for this project. */
  skipped: string[];
}

export interface Plugin extends Reading {
  source: PluginFile;
  dialects: Rule['dialect'][];
}

export interface Batch {
  plugins: Plugin[];
  /** Files that test a rule, and have findings on purpose. */
  testFiles: string[];
}

export interface ProjectFiles {
  paths: readonly string[];
  /** Rules are wanted for their own sake, even for languages of which the project has no file. */
  loadsAll?: boolean;
}

export function emptyReading(): Reading {
  return { rules: [], broken: [], notices: [], drafts: [], skipped: [] };
}

export function joinReadings(readings: readonly Reading[]): Reading {
  return {
    rules: readings.flatMap(({ rules }) => rules),
    broken: readings.flatMap(({ broken }) => broken),
    notices: readings.flatMap(({ notices }) => notices),
    drafts: readings.flatMap(({ drafts }) => drafts),
    skipped: readings.flatMap(({ skipped }) => skipped),
  };
}
