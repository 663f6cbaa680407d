import { resolve } from 'node:path';
import { type Cache, openCache } from '../cache/cache.ts';
import { BUILT_INS } from '../checks/table.ts';
import { loadConfig } from '../config/load.ts';
import { findRoot } from '../config/root.ts';
import { extensionOf } from '../languages/table.ts';
import type { Config } from '../model/config.ts';
import { ForgeError } from '../model/errors.ts';
import type { RunOptions } from '../model/options.ts';
import type { Notice } from '../model/report.ts';
import type { Rule, RuleInfo } from '../model/rule.ts';
import type { Workspace } from '../model/workspace.ts';
import { BREAKAGE_INFO, type Breakage } from '../plugins/breakage.ts';
import { discoverPlugins, namedPlugins } from '../plugins/discover.ts';
import { loadPlugins } from '../plugins/load.ts';
import { createCompiler } from '../scan/compiler.ts';
import type { Compiler } from '../scan/detectors/detector.ts';
import { lazy } from '../support/collections.ts';
import { isWithin, relativePath } from '../support/files.ts';
import { globs, type PathTest } from '../support/globs.ts';
import { Stopwatch } from '../support/stopwatch.ts';
import { didYouMean } from '../support/text.ts';
import { withBuffers } from '../workspace/overlay.ts';
import { openIndex } from '../workspace/snapshot.ts';
import { openWorkTree } from '../workspace/work-tree.ts';

/** A project with its configuration and rules loaded. Severities are the effective ones. */
export interface Project {
  root: string;
  cwd: string;
  options: RunOptions;
  config: Config;
  workspace: Workspace;
  /** Whether `ignored_paths` leaves a file out. */
  isIgnored: PathTest;
  /** The plugin rules that run. */
  rules: readonly Rule[];
  /** The built-in checks that run. */
  checks: readonly RuleInfo[];
  broken: readonly Breakage[];
  /** All that can give a finding in this run, by id. */
  infos: ReadonlyMap<string, RuleInfo>;
  /** Every id that exists, whether it runs or not. Absent when only some plugins were loaded. */
  knownIds?: ReadonlySet<string>;
  /** About the configuration, the plugins and the listing of files. */
  notices: readonly Notice[];
  cache: Cache;
  compiler: Compiler;
  stopwatch: Stopwatch;
}

export function openProject(options: RunOptions = {}): Project {
  const stopwatch = new Stopwatch();
  const root = findRoot(resolve(options.cwd ?? '.'), options.repo);
  const cwd = resolve(options.cwd ?? (options.repo === undefined ? '.' : root));
  const notices: Notice[] = [];
  const config = loadConfig(root, notices);
  const cache = openCache(root, options.cache !== false);
  const compiler = createCompiler(cache.compiled);
  const isIgnored = ignoreTest(root, config, cache);
  stopwatch.lap('configuration');

  const listingNotices: Notice[] = [];
  const stored = options.staged ? openIndex(root) : openWorkTree(root, listingNotices);
  const workspace = options.buffers ? withBuffers(stored, options.buffers) : stored;
  notices.push(...listingNotices.filter(({ file }) => !file || !isIgnored(`${file}/-`)));
  stopwatch.lap('listing files');

  const { plugins = [], only = [] } = options;
  // Asking for a rule by name outweighs `disabled_checks`.
  const isActive = (id: string): boolean => (only.length > 0 ? only.includes(id) : !config.disabledChecks.has(id));
  const extensions = lazy(() => new Set(workspace.paths.map(extensionOf)));
  const reserved = [...BUILT_INS, ...BREAKAGE_INFO].map(({ id }) => id);
  const loaded = loadPlugins(
    plugins.length > 0
      ? namedPlugins(root, cwd, plugins)
      : discoverPlugins(root, config.plugins, options.buffers?.keys()),
    {
      compiler,
      reserved,
      isActive,
      buffers: options.buffers,
      hasFiles: ({ grammars }) => Object.keys(grammars).some((extension) => extensions().has(extension)),
    },
  );
  const knownIds = new Set([
    ...reserved,
    ...loaded.rules.map(({ id }) => id),
    ...loaded.broken.flatMap(({ rule }) => rule ?? []),
  ]);
  // A file that does not parse may hold the id that seems unknown.
  const areIdsComplete = loaded.broken.every(({ rule }) => rule !== undefined);
  const unknown = only.find((id) => !knownIds.has(id));
  if (unknown !== undefined && areIdsComplete) {
    throw new ForgeError(
      `No rule or check has the id "${unknown}".${didYouMean(unknown, knownIds)}`,
      '`forge rules` lists them.',
    );
  }
  if (plugins.length === 0) notices.push(...unknownMentions(config, knownIds));

  const effective = <I extends RuleInfo>(info: I): I => ({
    ...info,
    severity: config.severityOverrides.get(info.id) ?? info.severity,
  });
  const rules = loaded.rules.filter(({ id }) => isActive(id)).map(effective);
  const checks = plugins.length > 0 ? [] : BUILT_INS.filter(({ id }) => isActive(id)).map(effective);
  const breakages = BREAKAGE_INFO.filter(({ id }) => !config.disabledChecks.has(id)).map(effective);
  stopwatch.lap('plugins');
  return {
    root,
    cwd,
    options,
    config,
    workspace,
    isIgnored,
    rules,
    checks,
    broken: loaded.broken.filter(({ id, rule }) => rule === undefined || isActive(rule) || only.includes(id)),
    infos: new Map([...breakages, ...checks, ...rules].map((info) => [info.id, info])),
    knownIds: plugins.length === 0 && areIdsComplete ? knownIds : undefined,
    notices: [...notices, ...loaded.notices],
    cache,
    compiler,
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

function ignoreTest(root: string, { ignoredPaths }: Config, { folder }: Cache): PathTest {
  const isListed = globs(ignoredPaths);
  // Some CI services can only cache folders inside the checkout.
  const cacheFolder = folder && relativePath(root, folder);
  return (path) => isListed(path) || (!!cacheFolder && isWithin(cacheFolder, path));
}

function unknownMentions({ mentions }: Config, knownIds: ReadonlySet<string>): Notice[] {
  return [...mentions]
    .filter(([id]) => !knownIds.has(id))
    .map(([id, file]) => ({
      code: 'unknown-id',
      file,
      message: `No rule or check has the id "${id}", so its setting has no effect.${didYouMean(id, knownIds)}`,
    }));
}
