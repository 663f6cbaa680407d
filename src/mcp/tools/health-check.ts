import { z } from 'zod';
import { ForgeError } from '../../model/errors.ts';
import { isAtLeast, parseSeverity, SEVERITY_CHOICES } from '../../model/severity.ts';
import { checkHealth } from '../../operations/health.ts';
import { insideRoot, PATHS, STRINGS } from '../arguments.ts';
import { FINDING } from '../shapes.ts';
import type { Tool } from '../tool.ts';

const input = z.object({
  paths: PATHS,
  only: STRINGS.describe('Run only the rules and checks with these ids.'),
  min_severity: z.string().optional().describe('List only findings this severe or worse: P0, P1, P2 or P3.'),
  staged: z.boolean().optional().describe('Check what is staged in git.'),
  since: z.string().optional().describe('A git ref. List only the findings that are new since the merge base with it.'),
});

export const healthCheck: Tool<typeof input> = {
  name: 'forge_health_check',
  title: 'Check the project',
  description:
    "Runs the project's rules and the built-in checks, and lists the findings, the most severe first. Call it after " +
    'editing; since "HEAD" shows only what uncommitted changes brought. A broken plugin is a finding.',
  input,
  output: z.object({
    version: z.literal(1),
    findings: z.array(FINDING),
    summary: z.record(z.string(), z.number()).describe('Counts every finding, listed or not. The score is 0 to 100.'),
  }),
  paged: () => 'findings',
  options: ({ paths, only, staged, since }, root) => ({
    paths: paths?.map((path) => insideRoot(root, path) || '.'),
    only,
    staged,
    since,
  }),
  async answer(project, { min_severity: written = 'P3' }) {
    const least = parseSeverity(written);
    if (!least) throw new ForgeError(`"${written}" is not a severity.`, `Use ${SEVERITY_CHOICES}.`);
    const { report } = await checkHealth(project);
    return { ...report, findings: report.findings.filter(({ severity }) => isAtLeast(severity, least)) };
  },
};
