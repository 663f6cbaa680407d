import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { type Config, type Layer, type Lock, PLUGINS_FOLDER } from '../model/config.ts';
import { ForgeError } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';
import type { Notice } from '../model/report.ts';
import { isThere, relativePath, statOf } from '../support/files.ts';
import { locatePackage, notInstalled } from '../support/packages.ts';
import { joinPath } from '../support/paths.ts';
import { type Part, parseConfig } from './parse.ts';
import { readConfigFile } from './read.ts';

/** On a conflict the later file wins. */
const FILES = ['.forge/config.toml', '.forge/team.yaml', '.forge/team.yml'];
const IN_A_FOLDER = ['team.yml', 'team.yaml', '.forge/team.yml', '.forge/team.yaml'];
const IS_CONFIG = /\.(?:ya?ml|toml)$/;

export function loadConfig(root: string, home: string, notices: Notice[]): Config {
  const files: string[] = [];
  const parts: Part[] = [];
  const layers: Layer[] = [];
  const locks: Lock[] = [];
  const globLists: Config['globLists'][number][] = [];
  /** Adds files that stand side by side, after all that they extend. `chain` has the files that led to them. */
  const add = (paths: readonly string[], from: string, chain: readonly string[]): void => {
    const [first, isInherited] = [files.length, chain.length > 0];
    const own = paths.flatMap((path) => {
      files.push(path);
      const document = readConfigFile(root, relativePath(root, path));
      if (!document) return [];
      const part = parseConfig(document, relativePath(root, path), from, notices);
      const lists = [
        { key: 'ignored_paths', globs: part.ignoredPaths },
        ...part.overrides.map(({ paths: globs = [] }) => ({ key: 'paths', globs })),
      ];
      if (!isInherited) globLists.push(...lists.map((list) => ({ ...list, file: relativePath(root, path) })));
      const longer = [...chain, realpathSync(path)];
      for (const base of part.bases) {
        const found = locateBase(base, dirname(path));
        const place = `${base.file}:${base.line}:`;
        if (longer.includes(realpathSync(found)))
          throw new ForgeError(place, `Extending "${base.name}" leads back to this file. Remove it from \`extends\`.`);
        if (files.length > LIMITS.extendedFiles)
          throw new ForgeError(place, `More than ${LIMITS.extendedFiles} files are extended. Merge some of them.`);
        add([found], startOfPaths(found), longer);
      }
      return { ...part, plugins: part.plugins.map((each) => ({ ...each, isInherited })) };
    });
    parts.push(...own);
    layers.push(...own.map(({ everywhere }) => merged(everywhere)), ...own.flatMap(({ overrides }) => overrides));
    const trusted = files.slice(first).map((path) => relativePath(root, path));
    if (!isInherited) trusted.push(joinPath(home, PLUGINS_FOLDER));
    locks.push(...own.flatMap(({ locked }) => locked.map((lock) => ({ ...lock, trusted }))));
  };
  add(FILES.map((file) => join(root, home, file)).filter(isThere), join(root, home), []);
  return {
    home,
    files,
    layers,
    globLists,
    locks,
    requiresReason: parts.findLast((part) => part.requiresReason !== undefined)?.requiresReason,
    raises: new Map(parts.flatMap((part) => [...part.raises])),
    plugins: parts.flatMap((part) => part.plugins),
    ignoredPaths: parts.flatMap((part) => part.ignoredPaths),
    entryPoints: parts.flatMap((part) => part.entryPoints),
  };
}

function merged(layers: readonly Layer[]): Layer {
  return {
    severities: new Map(layers.flatMap(({ severities }) => [...severities])),
    disabled: new Map(layers.flatMap(({ disabled }) => [...disabled])),
    enabled: new Map(layers.flatMap(({ enabled }) => [...enabled])),
  };
}

/** The paths in a `.forge/` mean the same whether it is used or extended. */
function startOfPaths(file: string): string {
  return basename(dirname(file)) === '.forge' ? dirname(dirname(file)) : dirname(file);
}

/** The file that an entry of `extends` in `folder` names: by a path, or as a package or a file in one. */
function locateBase({ name, file, line }: Part['bases'][number], folder: string): string {
  const fail = (message: string): never => {
    throw new ForgeError(`${file}:${line}:`, message);
  };
  const local = resolve(folder, name.replaceAll('\\', '/'));
  const isPath =
    name.startsWith('.') || isAbsolute(name) || (IS_CONFIG.test(name) && (isThere(local) || !name.includes('/')));
  const path = isPath ? local : (locatePackage(name, folder) ?? fail(notInstalled(name, folder)));
  if (!statOf(path)) fail(`The extended file "${name}" does not exist. A path starts at the folder of this file.`);
  if (statOf(path)?.isDirectory())
    return (
      IN_A_FOLDER.map((each) => join(path, each)).find(statOf) ??
      fail(`"${name}" has no team.yml to extend. For its rules alone, name it under \`plugins\`.`)
    );
  return IS_CONFIG.test(path) ? path : fail(`"${name}" is not a .yml, .yaml or .toml file. Extend one of those.`);
}
