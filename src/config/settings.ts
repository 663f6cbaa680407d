import type { Config, Layer, Lock, Setting } from '../model/config.ts';
import type { Notice } from '../model/report.ts';
import type { RuleInfo } from '../model/rule.ts';
import { isAtLeast, type Severity } from '../model/severity.ts';
import { isWithin, statOf } from '../support/files.ts';
import { globs, type PathTest } from '../support/globs.ts';
import { below, folderOf } from '../support/paths.ts';
import { loadConfig } from './load.ts';

interface Placed extends Layer {
  home: string;
  holdsAt: PathTest;
}

/** The configuration of the root and of each `.forge/` below it. Where several apply, the nearest wins. */
export class Settings {
  /** Each comes after those of the folders around it. */
  readonly configs: Config[] = [];
  readonly #ignoreTests: PathTest[] = [];

  #layers: Placed[] = [];
  #currentId = (id: string): string => id;

  constructor(top: Config) {
    this.#add(top);
  }

  /** Loads the `.forge/` of each folder that holds one of these files and is not ignored. */
  addNested(root: string, paths: readonly string[], notices: Notice[]): void {
    const folders = new Set(['']);
    for (const path of paths)
      for (let each = folderOf(path); !folders.has(each); each = folderOf(each)) folders.add(each);
    // The disk decides, as it does for the root: a `.forge/` need not be staged, and may be a link.
    const homes = [...folders].filter((folder) => folder && statOf(`${root}/${folder}/.forge`)?.isDirectory());
    for (const home of homes.sort()) {
      if (!this.isIgnored(`${home}/-`) && !`/${home}/`.includes('/.forge/')) this.#add(loadConfig(root, home, notices));
    }
  }

  #add(config: Config): void {
    const { home, ignoredPaths } = config;
    const isListed = globs(ignoredPaths);
    this.configs.push(config);
    for (const layer of config.layers) {
      const isNamed = layer.paths && globs(layer.paths, true);
      this.#layers.push({
        ...layer,
        home,
        holdsAt: (path) => isWithin(home, path) && (!isNamed || isNamed(below(home, path))),
      });
    }
    if (ignoredPaths.length > 0) this.#ignoreTests.push((path) => isWithin(home, path) && isListed(below(home, path)));
  }

  /** Once the rules are known: what is said under an old id is said of today's, and no lock is got round that way. */
  rename(currentId: (id: string) => string): void {
    this.#currentId = currentId;
    const renamed = <S>(settings: ReadonlyMap<string, S>): Map<string, S> =>
      new Map([...settings].map(([id, setting]) => [currentId(id), settings.get(currentId(id)) ?? setting]));
    this.#layers = this.#layers.map((layer) => ({
      ...layer,
      severities: renamed(layer.severities),
      enabled: renamed(layer.enabled),
      disabled: new Map(
        [...renamed(layer.disabled)].filter(([id, { file }]) => !this.lockAgainst(id, layer.home, file)),
      ),
    }));
  }

  /** The lock on an id that binds a configuration file, or the folder of plugins, of the `.forge/` in `home`. */
  lockAgainst(id: string, home: string, file: string): Lock | undefined {
    return this.configs
      .flatMap((config) => (config.locks.length > 0 && isWithin(config.home, home) ? config.locks : []))
      .find((lock) => this.#currentId(lock.id) === id && !lock.trusted.includes(file));
  }

  requiresReason(path: string): boolean {
    const says = ({ home, requiresReason }: Config): boolean => requiresReason !== undefined && isWithin(home, path);
    return this.configs.findLast(says)?.requiresReason ?? false;
  }

  isIgnored(path: string): boolean {
    return this.#ignoreTests.some((test) => test(path));
  }

  /** The setting that turns an id off at a path, if one does. A later layer that enables it or gives it a severity undoes that. */
  disabling(id: string, path: string): Setting | undefined {
    return this.#layers.findLast((layer) => speaksOf(layer, id) && layer.holdsAt(path))?.disabled.get(id);
  }

  /** Whether an id may be on anywhere in a folder. */
  mayRun(id: string, folder: string): boolean {
    const last = this.#layers.findLastIndex((layer) => !layer.paths && layer.disabled.has(id) && layer.holdsAt(folder));
    return last < 0 || this.#layers.slice(last).some((layer) => speaksOf(layer, id) && !layer.disabled.has(id));
  }

  isDisabledSomewhere(id: string): boolean {
    return this.#layers.some(({ disabled }) => disabled.has(id));
  }

  /** Whether an opt-in check is turned on at a path, or without one anywhere. */
  isEnabled(id: string, path?: string): boolean {
    return this.#layers.some(({ enabled, holdsAt }) => enabled.has(id) && (path === undefined || holdsAt(path)));
  }

  /** With the severity that it has at a path. */
  effective<I extends RuleInfo>(info: I, path: string): I {
    return this.#withSeverity(info, ({ holdsAt }) => holdsAt(path));
  }

  /** With the severity that it has in a folder, but for overrides. */
  usual<I extends RuleInfo>(info: I, folder: string): I {
    return this.#withSeverity(info, ({ paths, holdsAt }) => !paths && holdsAt(folder));
  }

  /** The severity below which no setting that a lock binds can take it. */
  floorOf({ id, severity }: RuleInfo): Severity {
    const trusted = this.#layers.flatMap(({ paths, home, severities }) => {
      const setting = paths || home ? undefined : severities.get(id);
      return setting && !this.lockAgainst(id, home, setting.file) ? setting : [];
    });
    return trusted.at(-1)?.severity ?? severity;
  }

  /** The last layer wins, unless a lock binds it and it would lower what the others say. */
  #withSeverity<I extends RuleInfo>(info: I, counts: (layer: Placed) => boolean): I {
    let [severity, least] = [info.severity, info.severity];
    for (const layer of this.#layers) {
      const setting = layer.severities.get(info.id);
      if (!setting || !counts(layer)) continue;
      if (!this.lockAgainst(info.id, layer.home, setting.file)) least = setting.severity;
      severity = isAtLeast(setting.severity, least) ? setting.severity : least;
    }
    return severity === info.severity ? info : { ...info, severity };
  }

  /** All that is said of rules and checks, in the order in which it applies. */
  statements(): Statement[] {
    return this.configs.flatMap(({ home, layers }) =>
      layers.flatMap(({ paths, severities, enabled, disabled }) => {
        const where = paths?.map((glob) => (home ? `${home}/${glob}` : glob)) ?? (home ? [`${home}/`] : undefined);
        const said = (written: string, value: Statement['value'], { file, line }: Setting): Statement => {
          const id = this.#currentId(written);
          const lock = value === 'on' ? undefined : this.lockAgainst(id, home, file);
          return { id, value, paths: where, file, line, ...(lock && { lockedBy: `${lock.file}:${lock.line}` }) };
        };
        return [
          ...[...severities].map(([id, setting]) => said(id, setting.severity, setting)),
          ...[...enabled].map(([id, setting]) => said(id, 'on', setting)),
          ...[...disabled].map(([id, setting]) => said(id, 'off', setting)),
        ];
      }),
    );
  }
}

export interface Statement extends Setting {
  id: string;
  value: Severity | 'on' | 'off';
  /** Absent if it holds everywhere. */
  paths?: readonly string[];
  /** The place of the lock that keeps it from turning its id off or lowering it. */
  lockedBy?: string;
}

function speaksOf({ severities, disabled, enabled }: Layer, id: string): boolean {
  return disabled.has(id) || enabled.has(id) || severities.has(id);
}
