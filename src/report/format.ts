import type { ModuleGraph } from '../graph/graph.ts';
import type { Report } from '../model/report.ts';
import type { Severity } from '../model/severity.ts';
import type { Workspace } from '../model/workspace.ts';

export type Style = (text: string) => string;

export type Palette = Record<Severity | 'strong' | 'faint' | 'good', Style>;

/** What a format may need besides the report. */
export interface FormatContext {
  palette: Palette;
  /** The files that were checked, for showing code. */
  workspace: Workspace;
  /** Present when a check needed it. */
  graph?: ModuleGraph;
}

export type Format = (report: Report, context: FormatContext) => string;
