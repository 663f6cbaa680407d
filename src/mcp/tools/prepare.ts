import { join } from 'node:path';
import { z } from 'zod';
import { impactOf } from '../../graph/impact.ts';
import { partnersOf } from '../../history/hotspots.ts';
import { ForgeError } from '../../model/errors.ts';
import { checkHealth } from '../../operations/health.ts';
import { usualHistory } from '../../operations/hotspots.ts';
import { listRules } from '../../operations/list-rules.ts';
import { loadGraph } from '../../operations/load-graph.ts';
import type { Project } from '../../pipeline/project.ts';
import { selectFiles } from '../../pipeline/selection.ts';
import { statOf } from '../../support/files.ts';
import { withBuffers } from '../../workspace/overlay.ts';
import { insideRoot, PATH } from '../arguments.ts';
import { summariseRules } from '../describe-rule.ts';
import { FINDING, RULE } from '../shapes.ts';
import type { Tool } from '../tool.ts';

const input = z.object({ path: PATH });

export const prepare: Tool<typeof input> = {
  name: 'forge_prepare',
  title: 'Prepare to edit a file',
  description:
    'Call it before you edit or create a file. Gives the rules that apply to the file, its present findings, the ' +
    'files that depend on it or usually change with it, and the tests to run afterwards.',
  input,
  output: z.object({
    file: z.string(),
    exists: z.boolean(),
    rules: z
      .array(RULE)
      .describe('All that apply. If there are many, each is shortened, and forge_rules explains one in full.'),
    findings: z.array(FINDING).describe('Those in the file, and any broken plugin.'),
    dependents: z.array(z.string()).describe('The files that import it.'),
    transitive: z.array(z.string()).describe('The files that depend on it only through others.'),
    tests: z.array(z.string()).describe('The tests among both.'),
    changesWith: z
      .array(z.object({ file: z.string(), share: z.number() }))
      .describe('The files that were in this share of its commits.'),
  }),
  paged: () => 'findings',
  uncut: 'rules',
  async answer(project, { path }) {
    const file = insideRoot(project.root, path);
    const stats = statOf(join(project.root, file));
    if (stats?.isDirectory()) throw new ForgeError(`${path} is a folder.`, 'Name one file.');
    const [history, { report, analysis }] = await Promise.all([
      usualHistory(project),
      checkHealth(project, selectFiles(project, [file])),
    ]);
    const { direct, transitive, tests } = impactOf((await analysis.graph?.()) ?? (await loadGraph(project)).graph, [
      file,
    ]);
    const future = withFile(project, file);
    const isChecked = future.workspace.has(file) && !project.isIgnored(file);
    const message = 'It is not checked: it is ignored, in node_modules or a submodule, or a symbolic link.';
    return {
      file,
      exists: stats !== undefined,
      rules: summariseRules(
        listRules(future)
          .filter(({ id, files }) => files.includes(file) && project.infoFor(id, file))
          .map((rule) => project.settings.effective(rule, file)),
      ),
      findings: report.findings,
      dependents: direct,
      transitive,
      tests,
      changesWith: partnersOf(file, history?.byFile.get(file) ?? [], project.workspace.has),
      notices: isChecked ? report.notices : [{ code: 'not-checked', file, message }, ...report.notices],
    };
  },
};

/** The project as it will be once the file is saved. */
function withFile(project: Project, file: string): Project {
  return { ...project, workspace: withBuffers(project.workspace, new Map([[file, '']])) };
}
