import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { ForgeError, systemCause } from '../model/errors.ts';
import type { Workspace } from '../model/workspace.ts';
import { ensure, groupBy } from '../support/collections.ts';
import { decode } from '../support/encoding.ts';
import { relativePath } from '../support/files.ts';
import { nameOf } from '../support/paths.ts';
import { type Covered, readReport } from './formats.ts';

/** By path, for the files of which something ran. */
export type Coverage = ReadonlyMap<string, Omit<Covered, 'paths'>>;

/** `goFileAt` gives the path of a file that Go names by its module. */
export function loadCoverage(
  reports: readonly string[],
  cwd: string,
  workspace: Workspace,
  goFileAt: (name: string) => string | undefined,
): Coverage {
  const coverage = new Map<string, Omit<Covered, 'paths'>>();
  const byName = groupBy(workspace.paths, nameOf);
  for (const report of reports) {
    const files = read(report, resolve(cwd, report));
    const bases = [workspace.root, dirname(resolve(cwd, report)), dirname(dirname(resolve(cwd, report))), cwd];
    const placed = files.flatMap((file) => {
      const spellings = file.paths.map((path) => path.replace(/^file:\/\//, '').replaceAll('\\', '/'));
      const exact = spellings
        .flatMap((path) => bases.map((base) => relativePath(workspace.root, resolve(base, path))))
        .find(workspace.has);
      const path =
        spellings.map(goFileAt).find(Boolean) ??
        exact ??
        spellings.map((each) => byEnding(each, byName.get(nameOf(each)) ?? [])).find(Boolean);
      return path ? { path, file } : [];
    });
    if (placed.length === 0) {
      const example = files[0] ? ` It names ${files[0].paths.at(-1)}, for one.` : '';
      throw new ForgeError(
        `The coverage report ${report} names no file of the project.${example}`,
        'Name a report that was made from this code.',
      );
    }
    for (const { path, file } of placed.filter((each) => each.file.lines.length + each.file.functions.length > 0)) {
      const known = ensure(coverage, path, () => ({ lines: [], functions: [] }));
      [known.lines, known.functions] = [known.lines.concat(file.lines), known.functions.concat(file.functions)];
    }
  }
  return coverage;
}

function read(name: string, path: string): Covered[] {
  let text: string | undefined;
  try {
    text = decode(readFileSync(path))?.text;
  } catch (error) {
    throw new ForgeError(`The coverage report ${name} cannot be read: ${systemCause(error)}.`, 'Name a file.');
  }
  const files = readReport(text ?? '');
  if (files) return files;
  throw new ForgeError(
    `${name} is not a coverage report in LCOV, Cobertura or Go's format.`,
    'Write one with `--reporter=lcov` in nyc or c8, `coverage xml`, or `go test -coverprofile`.',
  );
}

/** A report from another machine has more before a path, as Go's has, and one from a package's folder has less. */
function byEnding(written: string, namesakes: readonly string[]): string | undefined {
  if (/(?:^|\/)(?:node_modules|site-packages)\//.test(written)) return undefined;
  const [longest] = namesakes.filter((path) => `/${written}`.endsWith(`/${path}`)).sort((a, b) => b.length - a.length);
  if (longest) return longest;
  // A Go module below the root shares only the end of its paths with its imports.
  const parts = written.split('/');
  for (let from = 0; from < Math.max(1, parts.length - 1); from++) {
    const [only, other] = namesakes.filter((path) => path.endsWith(`/${parts.slice(from).join('/')}`));
    if (only) return other ? undefined : only;
  }
  return undefined;
}
