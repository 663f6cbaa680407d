import { BUILT_INS, OPT_IN, UNUSED_SUPPRESSION } from '../checks/table.ts';
import type { Settings } from '../config/settings.ts';
import { ForgeError } from '../model/errors.ts';
import type { RunOptions } from '../model/options.ts';
import type { Notice } from '../model/report.ts';
import type { Rule, RuleInfo } from '../model/rule.ts';
import { isAtLeast } from '../model/severity.ts';
import type { Workspace } from '../model/workspace.ts';
import { BREAKAGE_INFO, type Breakage, isBreakage } from '../plugins/breakage.ts';
import { discoverPlugins, namedPlugins, type PluginFile } from '../plugins/discover.ts';
import { aliasesOf } from '../plugins/ids.ts';
import { loadPlugins } from '../plugins/load.ts';
import type { Compiler } from '../scan/detectors/detector.ts';
import { groupBy, uniqueBy } from '../support/collections.ts';
import { isWithin } from '../support/files.ts';
import { didYouMean } from '../support/text.ts';
import { settingsLeftOut } from './sparse.ts';

/** What runs, and with which severity. */
export interface RuleSet {
  /** The plugin rules that run. Several folders may each have one of an id. */
  rules: readonly Rule[];
  /** The built-in checks that run. */
  checks: readonly RuleInfo[];
  broken: readonly Breakage[];
  /** The rule or check behind a finding in this file, with its severity there. Undefined if it is off there. */
  infoFor(id: string, file: string): RuleInfo | undefined;
  /** The id that a rule has today, for one that may be an alias. */
  currentId(id: string): string;
  /** Every id that exists, whether it runs or not. Absent when only some plugins were loaded. */
  knownIds?: ReadonlySet<string>;
  /** The files that the rules were read from, but for packs. */
  pluginFiles: readonly string[];
  /** The tests of Semgrep rule files. */
  testFiles: ReadonlySet<string>;
}

interface Sources {
  root: string;
  cwd: string;
  options: RunOptions;
  settings: Settings;
  workspace: Workspace;
  compiler: Compiler;
}

const BUILT_IN_IDS = [...BUILT_INS, ...BREAKAGE_INFO].map(({ id }) => id);
/** A plugin from before an opt-in check may have its id, and then takes its place. */
const RESERVED = BUILT_IN_IDS.filter((id) => !OPT_IN.includes(id));

/** The plugins of one `.forge/`, or those that `--plugin` names. */
type Loaded = ReturnType<typeof loadPlugins> & { home: string; files: readonly PluginFile[] };

export function loadRuleSet(sources: Sources, notices: Notice[]): RuleSet {
  const { options, settings, workspace } = sources;
  const isWhole = !options.plugins?.length;
  const loaded = loadAll(sources);
  const aliases = aliasesOf(
    loaded.flatMap(({ rules, drafts }) => [...rules, ...drafts]),
    BUILT_IN_IDS,
    notices,
  );
  const currentId = (id: string): string => aliases.get(id) ?? id;
  settings.rename(currentId);
  const only = options.only?.map(currentId) ?? [];
  // Only a rule that runs can show that its suppressions are unused. Triage leaves its findings out.
  const needsAll = only.includes(UNUSED_SUPPRESSION);
  // Asking for a rule by name outweighs `disabled_checks`.
  const isAsked = (id: string, isOn: boolean): boolean =>
    only.includes(id) || ((only.length === 0 || needsAll || isBreakage(id)) && isOn);
  const isActive = (id: string, path: string): boolean => isAsked(id, !settings.disabling(id, path));
  const mayRun = (id: string, folder: string): boolean => isAsked(id, settings.mayRun(id, folder));

  const verified = loaded.map(({ home, verify }) => ({ home, ...verify((id) => mayRun(id, home)) }));
  notices.push(...verified.flatMap((each) => each.notices));
  const leftOut = isWhole ? settingsLeftOut(workspace, settings) : [];
  const allBroken = [...leftOut, ...verified.flatMap(({ broken }) => broken)];
  const all = verified.flatMap(({ home, rules }) => rules.map((rule): Rule => (home ? { ...rule, home } : rule)));

  const knownIds = new Set([
    ...BUILT_IN_IDS,
    ...all.map(({ id }) => id),
    ...allBroken.flatMap(({ rule }) => rule ?? []),
    ...verified.flatMap(({ skipped }) => skipped),
  ]);
  // A file that does not parse may hold the id that seems unknown.
  const areIdsComplete = allBroken.every(({ rule }) => rule !== undefined);
  const unknown = only.find((id) => !knownIds.has(id));
  if (unknown !== undefined && areIdsComplete) {
    throw new ForgeError(
      `No rule or check has the id "${unknown}".${didYouMean(unknown, knownIds)}`,
      '`forge rules` lists them.',
    );
  }
  if (isWhole) notices.push(...unknownMentions(settings, knownIds, currentId));
  notices.push(...lockedAttempts(settings, [...BUILT_INS, ...BREAKAGE_INFO, ...all]));

  const namesakes = groupBy(all, ({ id }) => id);
  const withExceptions = (rule: Rule): Rule => {
    const { id, home = '' } = rule;
    const inner = (namesakes.get(id) ?? []).flatMap((other) =>
      other.home && other.home !== home && isWithin(home, other.home) ? other.home : [],
    );
    const isOffAt = (path: string): boolean => !isActive(id, path) || inner.some((folder) => isWithin(folder, path));
    return inner.length > 0 || settings.isDisabledSomewhere(id) ? { ...rule, isOffAt } : rule;
  };
  const rules = all.filter(({ id, home = '' }) => mayRun(id, home)).map(withExceptions);
  const isEnabled = (id: string, path?: string): boolean =>
    !OPT_IN.includes(id) || namesakes.has(id) || only.includes(id) || settings.isEnabled(id, path);
  const checks = BUILT_INS.filter(({ id }) => isWhole && !namesakes.has(id) && mayRun(id, '') && isEnabled(id));
  const byId = groupBy<string, RuleInfo & { home?: string }>([...BREAKAGE_INFO, ...checks, ...rules], ({ id }) => id);
  const isExplained = ({ file, line }: Breakage): boolean =>
    leftOut.some((each) => each.file === file && each.line === line);
  const isWanted = ({ id, rule }: Breakage, home: string): boolean =>
    rule === undefined || mayRun(rule, home) || only.includes(id);
  return {
    rules: rules.map((rule) => settings.usual(rule, rule.home ?? '')),
    checks: checks.map((check) => settings.usual(check, '')),
    broken: [
      ...leftOut,
      ...verified.flatMap(({ home, broken }) => broken.filter((each) => isWanted(each, home) && !isExplained(each))),
    ],
    infoFor(id, file) {
      const info = byId.get(id)?.findLast(({ home = '' }) => isWithin(home, file));
      return info && isActive(id, file) && isEnabled(id, file) ? settings.effective(info, file) : undefined;
    },
    currentId,
    knownIds: isWhole && areIdsComplete ? knownIds : undefined,
    pluginFiles: loaded.flatMap(({ files }) => files.flatMap(({ file, pack }) => (pack ? [] : file))),
    testFiles: new Set(loaded.flatMap(({ testFiles }) => testFiles)),
  };
}

function loadAll({ root, cwd, options, settings, workspace, compiler }: Sources): Loaded[] {
  const { plugins = [], buffers, loadsAllRules: loadsAll } = options;
  const discoveries =
    plugins.length > 0
      ? [{ home: '', found: namedPlugins(root, cwd, plugins) }]
      : settings.configs.map((config) => ({
          home: config.home,
          found: discoverPlugins(root, config, buffers?.keys()),
        }));
  const loaded: Loaded[] = [];
  for (const { home, found } of discoveries) {
    const outer = loaded.filter((each) => isWithin(each.home, home)).flatMap(({ rules }) => rules);
    const result = loadPlugins(found, {
      compiler,
      buffers,
      loadsAll,
      paths: workspace.paths.filter((path) => isWithin(home, path) && !settings.isIgnored(path)),
      reserved: RESERVED,
      lockAgainst(ids, { registeredIn }) {
        const lock = ids.map((id) => registeredIn && settings.lockAgainst(id, home, registeredIn)).find(Boolean);
        return lock ? `${lock.file}:${lock.line}` : undefined;
      },
      inherited: (id) => outer.find((rule) => rule.id === id) ?? BUILT_INS.find((check) => check.id === id),
    });
    loaded.push({ ...result, home, files: found.files });
  }
  return loaded;
}

function unknownMentions(
  settings: Settings,
  knownIds: ReadonlySet<string>,
  currentId: (id: string) => string,
): Notice[] {
  const locks = settings.configs.flatMap((config) => config.locks).map(({ id, file }) => ({ id: currentId(id), file }));
  return uniqueBy([...settings.statements(), ...locks], ({ id, file }) => `${id} ${file}`)
    .filter(({ id }) => !knownIds.has(id))
    .map(({ id, file }) => ({
      code: 'unknown-id',
      file,
      message: `No rule or check has the id "${id}", so its setting has no effect.${didYouMean(id, knownIds)}`,
    }));
}

function lockedAttempts(settings: Settings, infos: readonly RuleInfo[]): Notice[] {
  return settings.statements().flatMap(({ id, value, file, line, lockedBy }) => {
    const info = lockedBy && infos.find((each) => each.id === id);
    if (!info || value === 'on' || (value !== 'off' && isAtLeast(value, settings.floorOf(info)))) return [];
    const attempt = value === 'off' ? 'turned off' : `lowered to ${value}`;
    const message = `${id} cannot be ${attempt}, as ${lockedBy} locks it. Line ${line} has no effect: remove it.`;
    return { code: 'locked', file, message };
  });
}
