import type { Notice } from './report.ts';

export interface Hotspot {
  file: string;
  commits: number;
  findings: number;
  /** What the ranking goes by. */
  heat: number;
  /** With their part of its commits, from 0 to 1. */
  owners: { name: string; share: number }[];
  changesWith: { file: string; share: number }[];
}

export interface HotspotsAnswer {
  version: 1;
  /** How many commits count. */
  commits: number;
  files: Hotspot[];
  notices: Notice[];
}

export interface MapSymbol {
  name: string;
  kind: string;
  line: number;
  signature: string;
  /** The first line of its documentation. */
  doc?: string;
}

export interface MapFile {
  file: string;
  symbols: MapSymbol[];
}

export interface MapAnswer {
  version: 1;
  files: MapFile[];
  /** How many names a budget left out. */
  omitted: number;
  notices: Notice[];
}

export interface Suggestion {
  id: string;
  name: string;
  evidence: string;
  /** The plugin, ready to be saved. */
  yaml: string;
}

export interface SuggestAnswer {
  version: 1;
  rules: Suggestion[];
  notices: Notice[];
}
