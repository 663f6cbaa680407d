import type { Finding, Notice, Summary } from '../../model/report.ts';
import type { Severity } from '../../model/severity.ts';

/** All that the page shows. It travels inside the file as JSON. */
export interface PageData {
  project: string;
  version: string;
  summary: Summary;
  notices: Notice[];
  /** What all findings of a rule share is stored once. */
  rules: PageRule[];
  findings: PageFinding[];
  /** Absent when the run built no module graph. */
  picture?: Picture;
  /** Absent without a history. */
  treemap?: Treemap;
}

export interface Treemap {
  width: number;
  height: number;
  tiles: Tile[];
}

/** A folder, or a file in the folder before it. */
export interface Tile {
  path: string;
  x: number;
  y: number;
  width: number;
  height: number;
  file?: { commits: number; findings: number; weight: number };
}

export interface PageRule extends Pick<Finding, 'id' | 'name' | 'severity' | 'description' | 'suggestion' | 'cwe'> {
  /** Only ever an http or https address. */
  link?: string;
}

export interface PageFinding extends Pick<Finding, 'id' | 'message' | 'file' | 'line' | 'column' | 'trace'> {
  severity: Severity;
  code?: Excerpt;
  /** What the rule's fix puts in place of the match. */
  fix?: string;
}

export interface Excerpt {
  /** The number of the first row's line. */
  from: number;
  rows: Row[];
  /** The number of matched lines after the last row. */
  more?: number;
}

/** A line of context, or one that holds a part of the match. */
export type Row = string | [before: string, match: string, after: string];

/** The module graph by folder, laid out. */
export interface Picture {
  top: number;
  width: number;
  height: number;
  boxes: Box[];
  arrows: Arrow[];
  /** The number of weak arrows that were left out. */
  omitted: number;
}

export interface Box {
  /** The root is the empty string. */
  folder: string;
  label: string;
  files: number;
  cycle: boolean;
  /** Of its top left corner. */
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Arrow {
  /** Indexes into the boxes. */
  from: number;
  to: number;
  imports: number;
  cycle: boolean;
  /** All its imports are lazy or type-only. */
  isDeferred: boolean;
  points: [x: number, y: number][];
}
