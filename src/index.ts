import { checkHealth } from './health.ts';
import type { HealthOptions } from './model/options.ts';
import type { Report } from './model/report.ts';
import { withProject } from './pipeline/project.ts';

export { ForgeError } from './model/errors.ts';
export type { HealthOptions } from './model/options.ts';
export type { Finding, Fix, Notice, Report, Summary } from './model/report.ts';
export type { Severity } from './model/severity.ts';

/**
 * Checks a project and resolves to the report that `forge health --format json` prints.
 * Rejects with a `ForgeError` when the run cannot be done.
 */
export async function health(options: HealthOptions = {}): Promise<Report> {
  return (await withProject(options, checkHealth)).report;
}
