import { resolve } from 'node:path';
import type { ModuleGraph } from '../../graph/graph.ts';
import { impactOf, isWanted } from '../../graph/impact.ts';
import { ForgeError } from '../../model/errors.ts';
import { loadGraph } from '../../operations/load-graph.ts';
import type { Project } from '../../pipeline/project.ts';
import { toRootPath } from '../../pipeline/selection.ts';
import { formatImpact } from '../../report/graph-text.ts';
import { inertJson } from '../../report/inert.ts';
import { isThere, relativePath } from '../../support/files.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { logNotices, print } from '../terminal.ts';

export async function impactCommand(named: string[], flags: ProjectFlags & { format: 'text' | 'json' }): Promise<void> {
  let ofFunctions = false;
  const { impact, notices } = await inProject(flags, {}, async (project) => {
    const symbols = named.filter(
      (each) => /\.\w+#./.test(each) && !isThere(resolve(project.cwd, each)) && !project.workspace.has(each),
    );
    if (symbols.length > 0) {
      if (symbols.length < named.length)
        throw new ForgeError('Files and functions give different answers.', 'Name only files, or only path#name.');
      ofFunctions = true;
      const answer = await (await import('../../operations/calls.ts')).impactOfSymbols(project, symbols);
      return { impact: { version: 1, ...answer }, notices: answer.notices };
    }
    const loaded = await loadGraph(project);
    const files = named.flatMap((each) => filesNamed(project, loaded.graph, each));
    return { impact: impactOf(loaded.graph, files), notices: loaded.notices };
  });
  print(flags.format === 'json' ? inertJson(impact) : formatImpact(impact, ofFunctions));
  await logNotices(notices);
}

function filesNamed(project: Project, graph: ModuleGraph, named: string): string[] {
  // The paths often come from `git diff --name-only`, which also lists deleted files.
  const written = relativePath(project.root, resolve(project.cwd, named));
  if (!project.workspace.has(written) && !graph.tree.hasFolder(written) && isWanted(graph, written)) return [written];
  const path = toRootPath(project, named);
  return graph.tree.hasFolder(path) ? graph.tree.filesUnder(path) : [path];
}
