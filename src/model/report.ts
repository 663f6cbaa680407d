import type { Severity } from './severity.ts';

/** Lines and columns start at 1. Columns count UTF-16 units, and `endColumn` is exclusive. */
export interface Location {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** Replaces the text at a location. */
export interface Fix extends Location {
  text: string;
}

/** A place on the way to a finding. */
export interface TraceStep {
  file: string;
  line: number;
  column: number;
  /** The code there, on one line. */
  match: string;
}

export interface Finding extends Location {
  id: string;
  name: string;
  severity: Severity;
  message: string;
  /** Relative to the root, with forward slashes. */
  file: string;
  /** The matched code; empty when the finding is about a whole file. */
  match: string;
  /** Unique in its report, and unchanged by edits elsewhere in the file. */
  fingerprint: string;
  description?: string;
  suggestion?: string;
  url?: string;
  cwe?: number[];
  fix?: Fix;
  /** How a value, or a call, gets here. */
  trace?: TraceStep[];
}

/** Something that weakens the result, such as a file that was not fully checked. */
export interface Notice {
  code: string;
  message: string;
  file?: string;
}

/** A suppression or a baseline entry that keeps a finding out of the report. */
export interface Exception {
  kind: 'suppression' | 'baseline';
  id: string;
  file: string;
  /** Of the comment, or of the accepted finding. */
  line: number;
  reason?: string;
  /** The last day on which it counts, as YYYY-MM-DD. */
  until?: string;
}

export interface Summary extends Record<Severity, number> {
  /** The number of files checked. */
  files: number;
  /** From 0 to 100. */
  score: number;
  suppressed: number;
  baselined: number;
  fixable: number;
  /** The number of fixes applied; present only when fixing. */
  fixed?: number;
}

export interface Report {
  version: 1;
  findings: Finding[];
  notices: Notice[];
  summary: Summary;
  /** The exceptions that the branch adds; present only with `since`. */
  exceptions?: Exception[];
  /** The fixes as a patch for `git apply`; present only in a dry run. */
  patch?: string;
}
