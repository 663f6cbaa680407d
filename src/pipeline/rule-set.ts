import { BUILT_INS, OPT_IN, UNUSED_SUPPRESSION } from '../checks/table.ts';
import type { Settings } from '../config/settings.ts';
import { ForgeError } from '../model/errors.ts';
import type { RunOptions } from '../model/options.ts';
import type { Notice } from '../model/report.ts';
import type { Rule, RuleInfo } from '../model/rule.ts';
import type { Workspace } from '../model/workspace.ts';
import { BREAKAGE_INFO, type Breakage, isBreakage } from '../plugins/breakage.ts';
import { discoverPlugins, namedPlugins } from '../plugins/discover.ts';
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
  /** Every id that exists, whether it runs or not. Absent when only some plugins were loaded. */
  knownIds?: ReadonlySet<string>;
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

export function loadRuleSet(sources: Sources, notices: Notice[]): RuleSet {
  const { root, cwd, options, settings, workspace, compiler } = sources;
  const { plugins = [], only = [], buffers } = options;
  // Only a rule that runs can show that its suppressions are unused. Triage leaves its findings out.
  const needsAll = only.includes(UNUSED_SUPPRESSION);
  // Asking for a rule by name outweighs `disabled_checks`.
  const isAsked = (id: string, isOn: boolean): boolean =>
    only.includes(id) || ((only.length === 0 || needsAll || isBreakage(id)) && isOn);
  const isActive = (id: string, path: string): boolean => isAsked(id, !settings.disabling(id, path));
  const mayRun = (id: string, folder: string): boolean => isAsked(id, settings.mayRun(id, folder));
  const discoveries =
    plugins.length > 0
      ? [{ home: '', found: namedPlugins(root, cwd, plugins) }]
      : settings.configs.map((config) => ({
          home: config.home,
          found: discoverPlugins(root, config, buffers?.keys()),
        }));
  const loaded = discoveries.map(({ home, found }) => ({
    home,
    ...loadPlugins(found, {
      compiler,
      reserved: RESERVED,
      isActive: (id) => mayRun(id, home),
      buffers,
      paths: workspace.paths.filter((path) => isWithin(home, path) && !settings.isIgnored(path)),
      loadsAll: options.loadsAllRules,
    }),
  }));
  notices.push(...loaded.flatMap((each) => each.notices));
  const leftOut = plugins.length > 0 ? [] : settingsLeftOut(workspace, settings);
  const allBroken = [...leftOut, ...loaded.flatMap(({ broken }) => broken)];
  const all = loaded.flatMap(({ home, rules }) => rules.map((rule): Rule => (home ? { ...rule, home } : rule)));

  const knownIds = new Set([
    ...BUILT_IN_IDS,
    ...all.map(({ id }) => id),
    ...allBroken.flatMap(({ rule }) => rule ?? []),
    ...loaded.flatMap(({ skipped }) => skipped),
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
  if (plugins.length === 0) notices.push(...unknownMentions(settings, knownIds));

  const namesakes = groupBy(all, ({ id }) => id);
  const withExceptions = (rule: Rule): Rule => {
    const { id, home = '' } = rule;
    const inner = (namesakes.get(id) ?? []).flatMap((other) =>
      other.home && other.home !== home && isWithin(home, other.home) ? other.home : [],
    );
    const isOffAt = (path: string): boolean => !isActive(id, path) || inner.some((folder) => isWithin(folder, path));
    return settings.usual(inner.length > 0 || settings.isDisabledSomewhere(id) ? { ...rule, isOffAt } : rule, home);
  };
  const rules = all.filter(({ id, home = '' }) => mayRun(id, home)).map(withExceptions);
  const isEnabled = (id: string, path?: string): boolean =>
    !OPT_IN.includes(id) || namesakes.has(id) || only.includes(id) || settings.isEnabled(id, path);
  const isOn = ({ id }: RuleInfo): boolean => !namesakes.has(id) && mayRun(id, '') && isEnabled(id);
  const checks = plugins.length > 0 ? [] : BUILT_INS.filter(isOn).map((check) => settings.usual(check, ''));
  const byId = groupBy<string, RuleInfo & { home?: string }>([...BREAKAGE_INFO, ...checks, ...rules], ({ id }) => id);
  const isExplained = ({ file, line }: Breakage): boolean =>
    leftOut.some((each) => each.file === file && each.line === line);
  const isWanted = ({ id, rule }: Breakage, home: string): boolean =>
    rule === undefined || mayRun(rule, home) || only.includes(id);
  return {
    rules,
    checks,
    broken: [
      ...leftOut,
      ...loaded.flatMap(({ home, broken }) => broken.filter((each) => isWanted(each, home) && !isExplained(each))),
    ],
    infoFor(id, file) {
      const info = byId.get(id)?.findLast(({ home = '' }) => isWithin(home, file));
      return info && isActive(id, file) && isEnabled(id, file) ? settings.effective(info, file) : undefined;
    },
    knownIds: plugins.length === 0 && areIdsComplete ? knownIds : undefined,
    testFiles: new Set(loaded.flatMap(({ testFiles }) => testFiles)),
  };
}

function unknownMentions(settings: Settings, knownIds: ReadonlySet<string>): Notice[] {
  return uniqueBy(settings.statements(), ({ id, file }) => `${id} ${file}`)
    .filter(({ id }) => !knownIds.has(id))
    .map(({ id, file }) => ({
      code: 'unknown-id',
      file,
      message: `No rule or check has the id "${id}", so its setting has no effect.${didYouMean(id, knownIds)}`,
    }));
}
