import { join } from 'node:path';
import type { Config } from '../model/config.ts';
import type { Notice } from '../model/report.ts';
import type { RuleInfo } from '../model/rule.ts';
import { isWithin, statOf } from '../support/files.ts';
import { globs, type PathTest } from '../support/globs.ts';
import { below, folderOf } from '../support/paths.ts';
import { loadConfig } from './load.ts';

/** The configuration of the root and of each `.forge/` below it. Where several apply, the nearest wins. */
export class Settings {
  /** Each comes after those of the folders around it. */
  readonly configs: Config[] = [];
  readonly #ignoreTests: PathTest[] = [];

  constructor(top: Config) {
    this.#add(top);
  }

  /** Loads the `.forge/` of each folder that holds one of these files and is not ignored. */
  addNested(root: string, paths: readonly string[], notices: Notice[]): void {
    const folders = new Set(['']);
    for (const path of paths)
      for (let each = folderOf(path); !folders.has(each); each = folderOf(each)) folders.add(each);
    // The disk decides, as it does for the root: a `.forge/` need not be staged, and may be a link.
    const homes = [...folders].filter((folder) => folder && statOf(join(root, folder, '.forge'))?.isDirectory());
    for (const home of homes.sort()) {
      if (!this.isIgnored(`${home}/-`) && !`/${home}/`.includes('/.forge/')) this.#add(loadConfig(root, home, notices));
    }
  }

  #add(config: Config): void {
    const { home, ignoredPaths } = config;
    const isListed = globs(ignoredPaths);
    this.configs.push(config);
    if (ignoredPaths.length > 0) this.#ignoreTests.push((path) => isWithin(home, path) && isListed(below(home, path)));
  }

  isIgnored(path: string): boolean {
    return this.#ignoreTests.some((test) => test(path));
  }

  /** The configuration that turns an id off at a path, if one does. */
  disabling(id: string, path: string): Config | undefined {
    return this.configs.find(({ home, disabledChecks }) => disabledChecks.has(id) && isWithin(home, path));
  }

  /** Whether an opt-in check is turned on at a path. */
  isEnabled(id: string, path: string): boolean {
    return this.configs.some(({ home, enabledChecks }) => enabledChecks.has(id) && isWithin(home, path));
  }

  /** With the severity that it has at a path. */
  effective<I extends RuleInfo>(info: I, path: string): I {
    const nearest = this.configs.findLast(
      ({ home, severityOverrides }) => severityOverrides.has(info.id) && isWithin(home, path),
    );
    return nearest ? { ...info, severity: nearest.severityOverrides.get(info.id) } : info;
  }
}
