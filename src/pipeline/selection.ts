import { resolve } from 'node:path';
import { ForgeError } from '../model/errors.ts';
import type { Notice } from '../model/report.ts';
import type { Violation } from '../model/violation.ts';
import { isThere, isWithin, leavesRoot, relativePath } from '../support/files.ts';
import type { PathTest } from '../support/globs.ts';
import { withRealFolders } from '../support/real-path.ts';
import { stagedPaths } from '../workspace/changes.ts';
import type { Project } from './project.ts';

/** Which files a run reports on. */
export interface Selection {
  has: PathTest;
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

/** What the named paths, `--staged` and `ignored_paths` leave. */
export function selectionOf(project: Project): Selection {
  const { options, workspace, isIgnored } = project;
  const named = new Set(options.paths?.map((path) => toRootPath(project, path)));
  const folders = [...named].filter((path) => !workspace.has(path));
  const isAskedFor: PathTest = (path) =>
    named.size === 0 || named.has(path) || folders.some((folder) => isWithin(folder, path));
  const isNamed: PathTest = (path) => isAskedFor(path) && !isIgnored(path);
  const staged = options.staged ? stagedPaths(project.root) : undefined;
  const has: PathTest = (path) => isNamed(path) && (staged?.has(path) ?? true);
  const isStaged: PathTest = (path) =>
    path.endsWith('/') ? [...(staged ?? [])].some((file) => file.startsWith(path)) : !!staged?.has(path);

  const unlisted = folders.filter(
    (folder) => !staged && folder && !workspace.paths.some((path) => isWithin(folder, path)),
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
  ];
  return {
    has,
    reports: ({ file, involves }) => has(file) || (!!staged && isNamed(file) && !!involves?.some(isStaged)),
    absent: project.absent.filter(isAskedFor),
    notices,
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
