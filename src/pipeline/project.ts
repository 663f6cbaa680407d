import { join, resolve } from 'node:path';
import { type Cache, cacheHome, openCache } from '../cache/cache.ts';
import { loadConfig } from '../config/load.ts';
import { findRoot } from '../config/root.ts';
import { Settings } from '../config/settings.ts';
import type { Coverage } from '../coverage/load.ts';
import { loadCoverage } from '../coverage/load.ts';
import type { RunOptions } from '../model/options.ts';
import type { Notice } from '../model/report.ts';
import type { Workspace } from '../model/workspace.ts';
import { goFileFinder } from '../modules/manifests/go.ts';
import { createCompiler } from '../scan/compiler.ts';
import type { Compiler } from '../scan/detectors/detector.ts';
import { isThere, isWithin, ownerOfTemporary, relativePath } from '../support/files.ts';
import type { PathTest } from '../support/globs.ts';
import { below } from '../support/paths.ts';
import { withRealFolders } from '../support/real-path.ts';
import { Stopwatch } from '../support/stopwatch.ts';
import { withBuffers } from '../workspace/overlay.ts';
import { openIndex } from '../workspace/snapshot.ts';
import { openWorkTree } from '../workspace/work-tree.ts';
import { underPreCommit } from './pre-commit.ts';
import type { RuleSet } from './rule-set.ts';
import { loadRuleSet } from './rule-set.ts';

/** A project with its configuration and rules loaded. Severities are the effective ones. */
export interface Project extends RuleSet {
  root: string;
  cwd: string;
  options: RunOptions;
  settings: Settings;
  workspace: Workspace;
  /** Whether a file is left out: by `ignored_paths`, as one of Forge's own, or because it is `absent`. */
  isIgnored: PathTest;
  /** The files that would be checked, but for a sparse checkout. */
  absent: readonly string[];
  /** About the configuration, the plugins and the listing of files. */
  notices: readonly Notice[];
  /** What `--coverage` says has run. */
  coverage: Coverage;
  cache: Cache;
  compiler: Compiler;
  stopwatch: Stopwatch;
}

const MANY_FILES = 500;

export function openProject(asked: RunOptions = {}): Project {
  const stopwatch = new Stopwatch();
  const root = findRoot(resolve(asked.cwd ?? '.'), asked.repo);
  const cwd = resolve(asked.cwd ?? (asked.repo === undefined ? '.' : root));
  const options = asked.preCommit ? underPreCommit(root, cwd, asked) : asked;
  const notices: Notice[] = [];
  const settings = new Settings(loadConfig(root, '', notices));
  const cache = openCache(root, options.cache !== false);
  const compiler = createCompiler(cache);

  stopwatch.lap('configuration');

  const listingNotices: Notice[] = [];
  const stored = options.staged ? openIndex(root) : openWorkTree(root, listingNotices);
  const workspace = options.buffers ? withBuffers(stored, options.buffers) : stored;
  const isOwn = ownFileTest(root, options);
  settings.addNested(root, workspace.paths, notices);
  const isLeftOut: PathTest = (path) => settings.isIgnored(path) || isOwn(path);
  // The index has the content of every file.
  const unreadable = options.staged ? new Set<string>() : workspace.notCheckedOut;
  const isIgnored: PathTest = (path) => isLeftOut(path) || unreadable.has(path);
  notices.push(...listingNotices.filter(({ file }) => !file || !isIgnored(`${file}/-`)));
  const isCold = (): boolean => !cache.folder || !isThere(join(cache.folder, 'scans'));
  if (options.onColdStart && workspace.paths.length > MANY_FILES && isCold()) options.onColdStart();
  stopwatch.lap('listing files');

  const sources = { root, cwd, options, settings, workspace, compiler };
  const ruleSet = loadRuleSet(sources, notices);
  stopwatch.lap('plugins');
  const absent = [...unreadable].filter((path) => !isLeftOut(path));
  return {
    ...sources,
    ...ruleSet,
    options: { ...options, only: options.only?.map(ruleSet.currentId) },
    isIgnored: (path) => isIgnored(path) || ruleSet.testFiles.has(path),
    absent,
    coverage: options.coverage?.length
      ? loadCoverage(options.coverage, cwd, workspace, goFileFinder(workspace))
      : new Map(),
    notices,
    cache,
    stopwatch,
  };
}

/** Opens a project, does the work, and keeps what was learnt on the way. */
export async function withProject<V>(options: RunOptions, work: (project: Project) => Promise<V> | V): Promise<V> {
  const project = openProject(options);
  const result = await work(project);
  project.cache.save(project.workspace.paths.length);
  project.stopwatch.lap('saving the cache');
  return result;
}

/** What Forge itself writes: its cache, whether or not this run uses it, its reports, and what a killed run left. */
function ownFileTest(root: string, { outputs = [] }: RunOptions): PathTest {
  const [cache = '', ...reports] = [cacheHome(root), ...outputs].map(
    (path) => path && relativePath(root, withRealFolders(resolve(path))),
  );
  // Some CI services can only cache folders inside the checkout, and that may be a folder with other things in it.
  const isCached: PathTest = (path) => isWithin(cache, path) && /^project-[0-9a-f]{16}\//.test(below(cache, path));
  return (path) => reports.includes(path) || isCached(path) || ownerOfTemporary(path) !== undefined;
}
