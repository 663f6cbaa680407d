import type { Fix, Location, TraceStep } from './report.ts';
import type { Severity } from './severity.ts';

/** What a rule bounds, such as `lines`, with the values that pass their bounds. */
export type Size = Record<string, number>;

/** Files that import each other. Each has those that it imports, by their places among the keys. */
export type Cycle = Record<string, number[]>;

/** What a rule or a check saw, before triage turns it into a finding or drops it. */
export interface Violation extends Location {
  id: string;
  file: string;
  message: string;
  match: string;
  /** Tells it from other violations of its rule in its file, wherever it moves. Fingerprints and baselines use it. */
  identity: string;
  /** It is about the very code or text at its location, and not about a name, an import or a file. */
  matches?: 'code' | 'text';
  /** Up to two other ways to say what else it is about, for when a rename changes its `identity`. */
  subjects?: readonly string[];
  size?: Size;
  cycle?: Cycle;
  /** Other files, or folders with a final slash, whose change can cause it. `--staged` reports it if one is staged. */
  involves?: readonly string[];
  /** It is no more severe than this, whatever its rule is. */
  atMost?: Severity;
  /** It is void if a source file of this family, in this folder or below, has this regular expression. */
  unlessFound?: { family: string; folder: string; expression: string };
  trace?: TraceStep[];
  fix?: Fix;
  /** Why the rule's fix is not safe here. */
  fixRefusal?: string;
}

export function startOfLine(line: number): Location {
  return { line, column: 1, endLine: line, endColumn: 1 };
}
