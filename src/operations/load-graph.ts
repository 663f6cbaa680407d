import type { ModuleGraph } from '../graph/graph.ts';
import type { Notice } from '../model/report.ts';
import { isModulePath } from '../modules/families.ts';
import { noticesAbout } from '../pipeline/file-notices.ts';
import { graphOf } from '../pipeline/graph-checks.ts';
import type { Project } from '../pipeline/project.ts';
import { scanFiles } from '../pipeline/scan-files.ts';
import { sparseNotices } from '../pipeline/sparse.ts';

/** The module graph alone, with notices about what it lacks. */
export async function loadGraph(project: Project): Promise<{ graph: ModuleGraph; notices: Notice[] }> {
  const { workspace, isIgnored } = project;
  const paths = workspace.paths.filter((path) => isModulePath(path) && !isIgnored(path));
  const { files } = await scanFiles(
    project,
    workspace,
    paths.map((path) => ({ path, wantsModule: true })),
  );
  const notices = [
    ...files.flatMap(noticesAbout),
    ...sparseNotices(workspace, project.absent.filter(isModulePath), []),
  ];
  return { graph: await graphOf(project, workspace, files, notices), notices };
}
