import type { Fix, Location, TraceStep } from '../model/report.ts';
import type { FileKeys, KeyRequest } from './keys.ts';
import type { StoredModule } from './stored-module.ts';

/** A match of one search. */
export interface Hit extends Location {
  match: string;
  identity: string;
  /** What each named variable matched. */
  values: Record<string, string>;
  /** The aliases and constants through which it matched, in words. */
  via?: string;
  trace?: Omit<TraceStep, 'file'>[];
  fix?: Fix;
  fixRefusal?: string;
}

/** A `forge-ignore` or `ast-grep-ignore` comment. */
export interface Suppression extends Location {
  dialect: 'forge' | 'ast-grep' | 'semgrep';
  ids: string[];
  /** The line that it covers; absent when it covers the file. */
  covers?: number;
  /** As written, so it may be no date. */
  until?: string;
  reason?: string;
  text: string;
}

/** What the searches saw in one file. Every field is left out when it is empty, to keep the cache small. */
export interface Scan {
  /** By search key. */
  hits?: Record<string, Hit[]>;
  suppressions?: Suppression[];
  syntaxErrorLine?: number;
  /** It has the markers of a merge conflict, which explain any syntax error. */
  isConflicted?: boolean;
  /** The first line of a function that was too large to follow values through. */
  unfollowedLine?: number;
  /** Some hits were dropped at the limit. */
  isCut?: boolean;
}

export type Obstacle = 'binary' | 'too-deep' | 'crashed' | 'timed-out';

/** One file to scan. */
export interface Job {
  suffix: string;
  bytes: Uint8Array;
  /** Python: the dotted name of its package. */
  package?: string;
  /** Which searches to run; absent when only the module facts are wanted. */
  plan?: string;
  wantsModule: boolean;
  wantsFunctions?: boolean;
  wantsSummary?: boolean;
  wantsKeys?: KeyRequest;
}

export interface Outcome {
  scan?: Scan;
  module?: StoredModule;
  /** `FunctionFacts` as JSON. */
  functions?: string;
  /** Its public names as JSON. */
  summary?: string;
  keys?: FileKeys;
  obstacle?: Obstacle;
  /** The file could overflow this thread's stack or hold it for long, so it was not parsed here. */
  needs?: 'thread' | 'process';
  /** Keys of searches that had to be stopped. */
  stalled?: string[];
  /** Milliseconds by search key. */
  times?: Record<string, number>;
}
