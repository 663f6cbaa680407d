import { resolve } from 'node:path';
import { ForgeError } from '../model/errors.ts';
import type { Notice } from '../model/report.ts';
import type { Violation } from '../model/violation.ts';
import { isThere, isWithin, leavesRoot, relativePath } from '../support/files.ts';
import type { PathTest } from '../support/globs.ts';
import { withRealFolders } from '../support/real-path.ts';
import { stagedPaths } from '../workspace/changes.ts';
import type { Project } from './project.ts';
import { unstagedSettings } from './unstaged.ts';

/** Which files a run reports on. */
export interface Selection {
  has: PathTest;
  /** It is known to have every file that is not ignored. */
  isAll?: boolean;
  reports(violation: Violation): boolean;
  /** The files that it would have, but for a sparse checkout. */
  absent: readonly string[];
  notices: Notice[];
}

export function selectFiles(project: Project, paths: Iterable<string>): Selection {
  const chosen = new Set(paths);
  const has: PathTest = (path) => chosen.has(path) && !project.isIgnored(path);
  return { has, reports: ({ file }) => has(file), absent: [], notices: [] };
}

export function selectAll({ isIgnored, absent }: Project): Selection {
  const has: PathTest = (path) => !isIgnored(path);
  return { has, isAll: true, reports: ({ file }) => has(file), absent, notices: [] };
}

/** What the named paths, `--staged` and `ignored_paths` leave. */
export function selectionOf(project: Project): Selection {
  const { options, workspace, isIgnored } = project;
  const named = new Set(options.paths?.map((path) => toRootPath(project, path)));
  const folders = [...named].filter((path) => !workspace.has(path));
  const isAskedFor: PathTest = (path) =>
    named.size === 0 || named.has(path) || folders.some((folder) => isWithin(folder, path));
  const isNamed: PathTest = (path) => isAskedFor(path) && !isIgnored(path);
  const change = changeOf(project);
  const has: PathTest = (path) => isNamed(path) && (change?.has(path) ?? true);

  const unlisted = folders.filter(
    (folder) => !change && folder && !workspace.paths.some((path) => isWithin(folder, path)),
  );
  const notices = [
    ...unlisted
      .filter((path) => !isIgnored(path) && !workspace.submodules.includes(path))
      .map((file) => ({
        code: 'not-checked',
        file,
        message: 'Nothing was checked here: it is empty, ignored by git, in node_modules or a symbolic link.',
      })),
    ...workspace.submodules
      .filter((path) => has(path) && !isIgnored(`${path}/-`))
      .map((file) => ({
        code: 'submodule',
        file,
        message: 'Not checked: it is a repository of its own. Run Forge inside it, or add it to ignored_paths.',
      })),
    ...(options.staged ? unstagedSettings(project) : []),
  ];
  return {
    has,
    isAll: named.size === 0 && !change,
    reports: (violation) => has(violation.file) || (isNamed(violation.file) && !!change?.causes(violation)),
    absent: options.handed ? [] : project.absent.filter(isAskedFor),
    notices,
  };
}

/** What a hook is about. */
interface Change {
  has: PathTest;
  /** Whether it may be the cause of a violation in another file. */
  causes(violation: Violation): boolean;
}

function changeOf({ root, options: { staged, handed }, workspace }: Project): Change | undefined {
  const changes = handed?.changes ?? (staged ? stagedPaths(root) : undefined);
  if (!changes) return undefined;
  // pre-commit hands over no deleted file. Any other that it keeps back is excluded.
  const counts: PathTest = (path) => !handed || handed.files.has(path) || !workspace.has(path);
  const isIn = (changed: ReadonlySet<string>, path: string): boolean =>
    path.endsWith('/')
      ? [...changed].some((file) => file.startsWith(path) && counts(file))
      : changed.has(path) && counts(path);
  // In a merge, what one side has as it is comes from that side, and is not the merge's doing.
  const differs = (paths: readonly string[]): boolean =>
    changes.every((changed) => paths.some((path) => isIn(changed, path)));
  const isExcluded: PathTest = (path) => !counts(path) && changes.every((changed) => changed.has(path));
  return {
    has: (path) => (handed && !staged ? handed.files.has(path) : differs([path])),
    causes: ({ file, involves }) => !!involves && !isExcluded(file) && differs([file, ...involves]),
  };
}

/** The root-relative form of a path that a user named: from the working directory, or else from the root. */
export function toRootPath(
  { root, cwd, workspace }: Pick<Project, 'root' | 'cwd' | 'workspace'>,
  named: string,
): string {
  const candidates = [resolve(cwd, named), resolve(root, named)].map((absolute) => {
    const path = relativePath(root, withRealFolders(absolute));
    return {
      path,
      exists: isThere(absolute) || workspace.has(path) || workspace.paths.some((each) => isWithin(path, each)),
    };
  });
  const inside = candidates.find(({ path, exists }) => exists && !leavesRoot(path));
  if (inside) return inside.path;
  if (candidates.some(({ exists }) => exists)) {
    throw new ForgeError(`${named} is outside the project at ${root}.`, 'Name its project with --repo.');
  }
  throw new ForgeError(`${named} does not exist.`, 'Name a file or a folder of the project.');
}
