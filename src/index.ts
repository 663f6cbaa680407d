import type { HealthOptions } from './model/options.ts';
import type { Report } from './model/report.ts';

export { ForgeError } from './model/errors.ts';
export type { HealthOptions } from './model/options.ts';
export type { Exception, Finding, Fix, Notice, Report, Summary } from './model/report.ts';
export type { Severity } from './model/severity.ts';

/**
 * Checks a project and resolves to the report that `forge health --format json` prints.
 * Rejects with a `ForgeError` when the run cannot be done.
 */
export async function health(options: HealthOptions = {}): Promise<Report> {
  const [{ withProject }, { checkHealth }] = await Promise.all([
    import('./pipeline/project.ts'),
    import('./operations/health.ts'),
  ]);
  return (await withProject(options, checkHealth)).report;
}
