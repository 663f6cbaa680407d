import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { ForgeError, systemCause } from '../../model/errors.ts';
import type { RunOptions } from '../../model/options.ts';
import type { Report } from '../../model/report.ts';
import { isAtLeast, type Severity } from '../../model/severity.ts';
import { checkHealth, type Health } from '../../operations/health.ts';
import type { Project } from '../../pipeline/project.ts';
import type { FormatContext } from '../../report/format.ts';
import { PLAIN } from '../../report/format.ts';
import { inertLines } from '../../report/inert.ts';
import { FORMATS, type FormatName } from '../../report/table.ts';
import { formatFindings, formatNotices, formatSummary } from '../../report/text.ts';
import { startThreadsEarly } from '../../scan/pool.ts';
import { toList } from '../../support/collections.ts';
import { statOf } from '../../support/files.ts';
import type { Stopwatch } from '../../support/stopwatch.ts';
import { pathPrefixOf } from '../../workspace/git.ts';
import type { FurtherReport } from '../flags.ts';
import { optimiseLess } from '../optimiser.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { columns, log, paletteFor, print, printPatch, warn } from '../terminal.ts';

export interface HealthFlags extends ProjectFlags {
  plugin?: string[];
  only?: string[];
  format?: FormatName;
  watch?: boolean;
  output?: string;
  report?: FurtherReport[];
  preCommit?: boolean;
  failOn: Severity | 'none';
  failOnP0?: boolean;
  strict?: boolean;
  staged?: boolean;
  since?: string;
  baseline: boolean;
  fix?: boolean;
  dryRun?: boolean;
  timing?: boolean;
  minScore?: number;
  coverage?: string[];
}

const SLOWEST_RULES = 10;

/** `run` lets `forge ci` put its own steps around the check. */
export async function healthCommand(paths: string[], flags: HealthFlags, run = checkHealth): Promise<void> {
  const { plugin: plugins, only, staged, since, baseline, fix, dryRun, coverage, preCommit } = flags;
  const outputs = outputsOf(flags);
  const options: RunOptions = {
    paths,
    plugins,
    only,
    staged,
    since,
    baseline,
    fix,
    dryRun,
    outputs,
    coverage,
    preCommit,
  };
  if (flags.watch)
    return (await import('../watch.ts')).watchProject(flags, options, (project, health) =>
      present(project, health, flags),
    );
  if (paths.length === 0 && flags.jobs === undefined) options.onColdStart = startLargeRun;
  await present(...(await inProject(flags, options, async (opened) => [opened, await run(opened)] as const)), flags);
}

function outputsOf({ output, report = [] }: HealthFlags): string[] {
  const files = [...toList(output), ...report.map(({ file }) => file)];
  const twice = files.find((file, at) => files.slice(0, at).some((other) => resolve(other) === resolve(file)));
  if (twice !== undefined) throw new ForgeError(`Two reports would be written to ${twice}.`, 'Give each its own file.');
  return files;
}

function startLargeRun(): void {
  optimiseLess();
  startThreadsEarly();
}

/** Writes the report, and sets the exit code. */
async function present(project: Project, health: Health, flags: HealthFlags): Promise<void> {
  const { report, patch } = health;
  const {
    minScore = 0,
    format = process.stdout.isTTY && !flags.output && process.env.TERM !== 'dumb' ? 'pretty' : 'text',
  } = flags;
  const threshold = flags.failOnP0 ? 'P0' : flags.failOn;
  const failing = report.findings.filter(({ severity }) => threshold !== 'none' && isAtLeast(severity, threshold));
  const fatalNotices = flags.strict ? report.notices : [];
  const isTooLow = report.summary.score < minScore;
  process.exitCode = failing.length + fatalNotices.length > 0 || isTooLow ? 1 : 0;

  const isText = format === 'text' || format === 'pretty';
  const palette = flags.output ? PLAIN : await paletteFor(process.stdout);
  if (patch && isText) {
    if (flags.output) deliver(patch, flags.output);
    else printPatch(patch);
  } else if (flags.quiet && isText) {
    deliver(formatFindings(failing, palette) + formatNotices(fatalNotices, palette), flags.output);
  } else {
    deliver(await formatReport(project, health, format, palette), flags.output);
  }
  for (const further of flags.report ?? []) deliver(await formatReport(project, health, further.format), further.file);
  if (format === 'github') await appendJobSummary(report, project.root);
  // Where the report goes to a program, the person who runs it still learns how it went.
  if ((flags.output || format === 'gitlab' || (patch && isText)) && !flags.quiet) {
    const colours = await paletteFor(process.stderr);
    log(formatNotices(report.notices, colours) + formatSummary(report, colours));
  }
  if (isTooLow) warn(`The score is ${report.summary.score}, and --min-score asks for ${minScore}.`);
  project.stopwatch.lap('report');
  if (flags.timing) log(formatTiming(project.stopwatch));
}

async function formatReport(
  project: Project,
  { report, analysis, workspace }: Health,
  name: FormatName,
  palette = PLAIN,
): Promise<string> {
  const { root, options } = project;
  const { since } = options;
  const hotspots: FormatContext['hotspots'] = async () =>
    (await import('../../operations/hotspots.ts')).hotspotsFor(project, report.findings);
  const comparison: FormatContext['comparison'] = async () => {
    const { view, scores } = await (await import('../../operations/compare.ts')).compareWith(project, since ?? '');
    return { scores: await scores(), files: view({}), folders: view({ by: 'directory' }) };
  };
  const format = await FORMATS[name]();
  return format(report, {
    palette,
    view: {
      cwd: process.cwd(),
      width: Math.max(40, Math.min(120, process.stdout.columns || Number(process.env.COLUMNS) || 100)),
      showsAll: !!options.only?.length,
    },
    workspace,
    pathPrefix: pathPrefixOf(root),
    graph: analysis.graph,
    warn,
    hotspots,
    comparison: since === undefined ? undefined : comparison,
  });
}

async function appendJobSummary(report: Report, root: string): Promise<void> {
  const file = process.env.GITHUB_STEP_SUMMARY;
  if (!file) return;
  const { formatJobSummary } = await import('../../report/markdown.ts');
  try {
    const summary = formatJobSummary(report, pathPrefixOf(root), statOf(file)?.size ?? 0);
    if (summary === undefined) warn("The job summary is at GitHub's limit of 1 MiB, so this report is not in it.");
    else appendFileSync(file, summary);
  } catch (error) {
    warn(`The job summary cannot be written: ${systemCause(error)}.`);
  }
}

function deliver(content: string | Buffer, file: string | undefined): void {
  if (file === undefined || file === '-') {
    print(content);
    return;
  }
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  } catch (error) {
    throw new ForgeError(
      `${file} cannot be written: ${systemCause(error)}.`,
      'Name another file with --output or --report.',
    );
  }
}

function formatTiming({ phases, rules }: Stopwatch): string {
  const rows = (times: [string, number][]): string[][] =>
    times.map(([name, time]) => [`  ${inertLines(name)}`, `${time.toFixed(1).padStart(8)} ms`]);
  const slowest = [...rules].sort((a, b) => b[1] - a[1]).slice(0, SLOWEST_RULES);
  const byRule =
    slowest.length > 0 ? columns(rows(slowest)) : '  none had to search: all was cached or ruled out by its text\n';
  return `Time by phase\n${columns(rows([...phases]))}Slowest rules, without parsing, over all threads\n${byRule}`;
}
