import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseSeverity, type Severity } from '../model/severity.ts';
import { FORMATS, type FormatName } from '../report/table.ts';

export function withProjectFlags(command: Command): Command {
  return command
    .option('--repo <dir>', "the project's root (default: the nearest folder with .forge/, else the git top level)")
    .option('--no-cache', 'neither read nor write the cache')
    .option('--jobs <n>', 'the number of threads (default: as the work needs)', wholeNumber(1, 64));
}

export function withHealthFlags(command: Command): Command {
  return withProjectFlags(command)
    .argument('[paths...]', 'report only on these files and folders')
    .option('--plugin <path>', 'run only this plugin file or folder, and no built-in checks (repeatable)', repeated)
    .option('--only <id>', 'run only this rule or check (repeatable)', repeated)
    .addOption(
      new Option('--format <format>', 'the form of the report (default: pretty on a terminal, else text)').choices(
        Object.keys(FORMATS),
      ),
    )
    .option('--output <file>', 'write the report to a file')
    .option('--report <format:file>', 'also write a report in this format to this file (repeatable)', furtherReport)
    .option('--fail-on <severity>', 'exit with 1 from this severity up: P0, P1, P2, P3 or none', threshold, 'P1')
    .addOption(new Option('--fail-on-p0', 'the same as --fail-on P0').conflicts('failOn'))
    .option('--min-score <n>', 'exit with 1 below this score', wholeNumber(0, 100))
    .option('--coverage <file>', 'an LCOV, Cobertura or Go report: what ran is not dead (repeatable)', repeated)
    .option('--strict', 'any notice fails the run')
    .option('--staged', 'check what is staged in git')
    .option('--since <ref>', 'report only findings that the merge base with this ref does not have')
    .option('--no-baseline', 'report baselined findings too')
    .option('--fix', "apply the rules' fixes, and report what remains")
    .option('--dry-run', 'with --fix: print a patch and write nothing')
    .option('--quiet', 'show only what fails the run, as plain text')
    .option('--timing', 'show the time of each phase and the slowest rules');
}

export function withSharedCacheFlags(command: Command): Command {
  return command
    .option('--team <id>', 'restore from and upload to r2://ID/<repository hash>')
    .option('--use-cache <url>', 'restore from s3://BUCKET/PREFIX, r2://BUCKET/PREFIX or file:///FOLDER')
    .option('--cache-to <url>', 'upload to such an address')
    .option('--with-search', 'accepted, and has no effect')
    .option('--with-git', 'accepted, and has no effect');
}

/** The first choice is the default. */
export function formatOption(...choices: string[]): Option {
  return new Option('--format <format>', 'the form of the output').choices(choices).default(choices[0]);
}

export function wholeNumber(least: number, most: number): (value: string) => number {
  return (value) => {
    if (/^\d+$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value);
    throw new InvalidArgumentError(`Use a whole number from ${least} to ${most}.`);
  };
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export interface FurtherReport {
  format: FormatName;
  file: string;
}

function furtherReport(value: string, earlier: FurtherReport[] = []): FurtherReport[] {
  const [, format = '', file] = /^([^:]*):(.+)$/s.exec(value) ?? [];
  if (file && Object.hasOwn(FORMATS, format)) return [...earlier, { format: format as FormatName, file }];
  throw new InvalidArgumentError(
    `Write FORMAT:FILE, as in sarif:forge.sarif. The formats are ${Object.keys(FORMATS).join(', ')}.`,
  );
}

function threshold(value: string): Severity | 'none' {
  const parsed = value.toLowerCase() === 'none' ? 'none' : parseSeverity(value);
  if (!parsed) throw new InvalidArgumentError('Use P0, P1, P2, P3 or none.');
  return parsed;
}
