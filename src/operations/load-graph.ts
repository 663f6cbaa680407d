import type { CallGraph } from '../functions/call-graph.ts';
import type { ModuleGraph } from '../graph/graph.ts';
import type { Notice } from '../model/report.ts';
import { isModulePath } from '../modules/families.ts';
import { noticesAbout } from '../pipeline/file-notices.ts';
import { callGraphOf, callGraphsOf } from '../pipeline/function-checks.ts';
import { graphOf } from '../pipeline/graph-checks.ts';
import type { Project } from '../pipeline/project.ts';
import type { FileRequest, ScannedFile } from '../pipeline/scan-files.ts';
import { scanFiles } from '../pipeline/scan-files.ts';
import { sparseNotices } from '../pipeline/sparse.ts';

/** The module graph alone, with notices about what it lacks. */
export async function loadGraph(project: Project): Promise<{ graph: ModuleGraph; notices: Notice[] }> {
  const { files, notices } = await scanModules(project, {});
  return { graph: await graphOf(project, project.workspace, files, notices), notices };
}

export async function loadCallGraph(project: Project): Promise<{ graph: CallGraph; notices: Notice[] }> {
  const { files, notices } = await scanModules(project, { wantsFunctions: true });
  return { graph: await callGraphOf(project, project.workspace, files, notices), notices };
}

/** The call graph in parts that have no call between them. */
export async function loadCallGraphs(
  project: Project,
): Promise<{ graphs: AsyncIterable<CallGraph>; notices: Notice[] }> {
  const { files, notices } = await scanModules(project, { wantsFunctions: true });
  return { graphs: callGraphsOf(project, files, notices), notices };
}

export async function scanModules(
  project: Project,
  wanted: Pick<FileRequest, 'wantsFunctions' | 'wantsSummary'>,
): Promise<{ files: ScannedFile[]; notices: Notice[] }> {
  const { workspace, isIgnored } = project;
  const paths = workspace.paths.filter((path) => isModulePath(path) && !isIgnored(path));
  const { files } = await scanFiles(
    project,
    workspace,
    paths.map((path) => ({ path, wantsModule: true, ...wanted })),
  );
  const notices = [
    ...files.flatMap(noticesAbout),
    ...sparseNotices(workspace, project.absent.filter(isModulePath), []),
  ];
  return { files, notices };
}
