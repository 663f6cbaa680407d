import type { Config, Layer, Setting } from '../model/config.ts';
import type { Notice } from '../model/report.ts';
import type { RuleInfo } from '../model/rule.ts';
import type { Severity } from '../model/severity.ts';
import { isWithin, statOf } from '../support/files.ts';
import { globs, type PathTest } from '../support/globs.ts';
import { below, folderOf } from '../support/paths.ts';
import { loadConfig } from './load.ts';

interface Placed extends Layer {
  holdsAt: PathTest;
}

/** The configuration of the root and of each `.forge/` below it. Where several apply, the nearest wins. */
export class Settings {
  /** Each comes after those of the folders around it. */
  readonly configs: Config[] = [];
  readonly #ignoreTests: PathTest[] = [];

  readonly #layers: Placed[] = [];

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
        holdsAt: (path) => isWithin(home, path) && (!isNamed || isNamed(below(home, path))),
      });
    }
    if (ignoredPaths.length > 0) this.#ignoreTests.push((path) => isWithin(home, path) && isListed(below(home, path)));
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
    return withSeverity(
      info,
      this.#layers.findLast(({ severities, holdsAt }) => severities.has(info.id) && holdsAt(path)),
    );
  }

  /** With the severity that it has in a folder, but for overrides. */
  usual<I extends RuleInfo>(info: I, folder: string): I {
    return withSeverity(
      info,
      this.#layers.findLast(({ paths, severities, holdsAt }) => !paths && severities.has(info.id) && holdsAt(folder)),
    );
  }

  /** All that is said of rules and checks, in the order in which it applies. */
  statements(): Statement[] {
    return this.configs.flatMap(({ home, layers }) =>
      layers.flatMap(({ paths, severities, enabled, disabled }) => {
        const where = paths?.map((glob) => (home ? `${home}/${glob}` : glob)) ?? (home ? [`${home}/`] : undefined);
        return [
          ...[...severities].map(
            ([id, { severity, ...place }]): Statement => ({ id, value: severity, paths: where, ...place }),
          ),
          ...[...enabled].map(([id, place]): Statement => ({ id, value: 'on', paths: where, ...place })),
          ...[...disabled].map(([id, place]): Statement => ({ id, value: 'off', paths: where, ...place })),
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
}

function speaksOf({ severities, disabled, enabled }: Layer, id: string): boolean {
  return disabled.has(id) || enabled.has(id) || severities.has(id);
}

function withSeverity<I extends RuleInfo>(info: I, layer: Layer | undefined): I {
  return layer ? { ...info, severity: layer.severities.get(info.id)?.severity } : info;
}
