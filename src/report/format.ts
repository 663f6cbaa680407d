import type { ModuleGraph } from '../graph/graph.ts';
import type { GraphView } from '../graph/view.ts';
import type { Hotspot } from '../model/insight.ts';
import type { Report } from '../model/report.ts';
import type { Severity } from '../model/severity.ts';
import type { Workspace } from '../model/workspace.ts';

type Style = (text: string) => string;

export type Palette = Record<Severity | 'strong' | 'faint' | 'good' | 'bad', Style>;

export const PLAIN: Palette = {
  P0: String,
  P1: String,
  P2: String,
  P3: String,
  strong: String,
  faint: String,
  good: String,
  bad: String,
};

/** What a format may need besides the report. */
export interface FormatContext {
  palette: Palette;
  /** How the reader sees the report. */
  view: {
    /** The folder from which paths are shown. */
    cwd: string;
    /** In columns. */
    width: number;
    /** Whether rules were asked for by name, so that all their findings are wanted. */
    showsAll: boolean;
  };
  /** The files that were checked, for showing code. */
  workspace: Workspace;
  /** CI services read paths from the top of the repository, which may lie above the root: empty, or `folder/`. */
  pathPrefix: string;
  /** Tells the person who runs Forge that the report had to be cut. */
  warn(message: string): void;
  /** Builds the module graph. Absent when the run read no modules. */
  graph?(): Promise<ModuleGraph>;
  /** Reads the history. Empty without one. */
  hotspots(): Promise<Hotspot[]>;
  /** Compares the project with the merge base. Present with `--since`. */
  comparison?(): Promise<{ scores: [before: number, after: number]; files: GraphView; folders: GraphView }>;
}

export type Format = (report: Report, context: FormatContext) => string | Promise<string>;
