import { type ViewOptions, viewGraph } from '../../graph/view.ts';
import { ForgeError } from '../../model/errors.ts';
import { compareWith } from '../../operations/compare.ts';
import { loadGraph } from '../../operations/load-graph.ts';
import { toRootPath } from '../../pipeline/selection.ts';
import { mermaidObjection } from '../../report/diagram.ts';
import { GRAPH_FORMATS, type GraphFormat } from '../../report/graph-formats.ts';
import { inert } from '../../report/inert.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { logNotices, print, warn } from '../terminal.ts';

export async function graphCommand(
  flags: ProjectFlags & ViewOptions & { format: GraphFormat; since?: string },
): Promise<void> {
  if (flags.direction && flags.focus === undefined) {
    throw new ForgeError('--direction needs a place to start from.', 'Add --focus PATH.');
  }
  const { view, notices } = await inProject(flags, {}, async (project) => {
    const focus = flags.focus === undefined ? undefined : toRootPath(project, flags.focus);
    if (flags.since !== undefined) {
      const compared = await compareWith(project, flags.since);
      return {
        view: { version: 1, ...compared.view({ ...flags, focus }), notices: compared.notices },
        notices: compared.notices,
      };
    }
    const loaded = await loadGraph(project);
    return { view: viewGraph(loaded.graph, { ...flags, focus }), notices: loaded.notices };
  });
  if (flags.since !== undefined && view.edges.length === 0 && flags.format !== 'json')
    warn(`No import has changed since ${inert(flags.since)}.`);
  if (flags.focus !== undefined && flags.since === undefined && view.nodes.length === 0) {
    throw new ForgeError(
      `The graph has no module at ${flags.focus}.`,
      'Name a JavaScript, TypeScript, Python, Go or Rust file that is not ignored, or its folder.',
    );
  }
  const text = GRAPH_FORMATS[flags.format](view);
  print(text);
  const objection = flags.format === 'mermaid' && mermaidObjection(view.edges.length, text);
  if (objection) warn(`${objection} Narrow it with --by directory or --focus, or use --format dot.`);
  await logNotices(notices);
}
