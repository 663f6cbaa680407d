import { readdirSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Config, PLUGINS_FOLDER, type Registration } from '../model/config.ts';
import { ForgeError, systemCause } from '../model/errors.ts';
import type { Notice } from '../model/report.ts';
import { uniqueBy } from '../support/collections.ts';
import { isThere, isWithin, relativePath, statOf } from '../support/files.ts';
import { packagePath } from '../support/package.ts';
import { locatePackage, notInstalled } from '../support/packages.ts';
import { joinPath } from '../support/paths.ts';
import { compareText, didYouMean } from '../support/text.ts';
import type { Breakage } from './breakage.ts';

export interface PluginFile {
  absolute: string;
  /** As reports show it. */
  file: string;
  pack?: string;
  /** The configuration file that names it, or the folder of plugins that holds it. */
  registeredIn?: string;
  /** It comes from a package, or from settings that the project extends. */
  isShared?: boolean;
  /** Its name, or that of a folder between it and the registered one, starts with a dot. */
  isHidden?: boolean;
}

export interface Discovery {
  files: PluginFile[];
  broken: Breakage[];
  notices: Notice[];
}

const IS_YAML = /\.ya?ml$/i;

function packNames(): string[] {
  return readdirSync(packagePath('rules')).flatMap((name) => (IS_YAML.test(name) ? [name.replace(IS_YAML, '')] : []));
}

/** The plugin files of one `.forge/` in path order, then those of its packs. */
export function discoverPlugins(
  root: string,
  { home, plugins: registrations }: Config,
  unsaved: Iterable<string> = [],
): Discovery {
  const folder = joinPath(home, PLUGINS_FOLDER);
  const found: Discovery = { files: [], broken: [], notices: [] };
  for (const path of collect(root, join(root, folder), found)) {
    if (!/\.ya?ml\.txt$|\.(?:json|toml|ym|yam)$/i.test(path)) continue;
    const message = 'This file is not loaded, as only .yaml and .yml files are plugins. Rename or remove it.';
    found.notices.push({ code: 'not-a-plugin', file: relativePath(root, path), message });
  }
  for (const file of unsaved) {
    if (isWithin(folder, file) && IS_YAML.test(file)) found.files.push({ absolute: join(root, file), file });
  }
  const own = found.files.map((file): PluginFile => ({ ...file, registeredIn: folder }));
  const registered = registrations.flatMap((registration) => {
    const { kind, file: registeredIn, line, isInherited } = registration;
    const named: Discovery = { ...found, files: [] };
    const message = collectRegistered(root, home, registration, named);
    if (message) found.broken.push({ id: 'PluginParseError', file: registeredIn, line, message });
    return named.files.map(
      (file): PluginFile => ({ ...file, registeredIn, isShared: kind === 'package' || isInherited }),
    );
  });
  const files = onceEach([...own, ...registered]);
  return { ...found, files: [...sorted(files.filter(({ pack }) => !pack)), ...files.filter(({ pack }) => pack)] };
}

/** Returns what is wrong with the registration, if anything. */
function collectRegistered(
  root: string,
  home: string,
  { kind, value, from }: Registration,
  found: Discovery,
): string | undefined {
  if (kind === 'path') {
    const problem = collectNamed(root, resolve(from, value.replaceAll('\\', '/')), found);
    const start = from === join(root, home) ? 'the folder that holds .forge/' : `${relativePath(root, from)}/`;
    return (
      problem && `The registered path "${value}" ${problem}. Correct it, relative to ${start}, or remove the entry.`
    );
  }
  if (kind === 'package') {
    const installed = locatePackage(value, from);
    if (!installed) return notInstalled(value, from);
    const problem = collectNamed(root, join(installed, 'rules'), found);
    return (
      problem && `The rules/ folder of the package "${value}" ${problem}. Name another package, or a \`path\` in it.`
    );
  }
  const pack = value.toLowerCase().replace(/^javascript$/, 'typescript');
  if (!packNames().includes(pack))
    return `There is no pack "${value}".${didYouMean(value, packNames())} The packs are ${packNames().join(', ')}.`;
  found.files.push({ absolute: packagePath('rules', `${pack}.yaml`), file: `forge-health/rules/${pack}.yaml`, pack });
  return undefined;
}

/** Only these files and folders, for `--plugin`. */
export function namedPlugins(root: string, cwd: string, paths: readonly string[]): Discovery {
  const found: Discovery = { files: [], broken: [], notices: [] };
  for (const path of paths) {
    const absolute = [resolve(cwd, path), resolve(root, path)].find(statOf);
    const problem = collectNamed(root, absolute ?? resolve(cwd, path), found);
    if (problem)
      throw new ForgeError(`The plugin path ${path} ${problem}.`, 'Name a plugin file, or a folder of them.');
  }
  return { ...found, files: onceEach(sorted(found.files)) };
}

function collectNamed(root: string, absolute: string, found: Discovery): string | undefined {
  const stats = statOf(absolute);
  const before = found.files.length;
  if (!stats) return 'does not exist';
  if (stats.isDirectory()) collect(root, absolute, found);
  else found.files.push({ absolute, file: relativePath(root, absolute) });
  return found.files.length === before ? 'holds no .yaml or .yml file' : undefined;
}

/** Adds the YAML files under a folder and returns the other files. Links are followed: teams share rules that way. */
function collect(root: string, top: string, found: Discovery): string[] {
  const others: string[] = [];
  const visited = new Set<string>();
  const folders = isThere(top) ? [top] : [];
  for (const folder of folders) {
    try {
      if (visited.size === visited.add(realpathSync(folder)).size) continue;
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const absolute = join(folder, entry.name);
        // Editors and macOS leave hidden copies beside a file.
        if (entry.name === 'node_modules' || /^\.[#_]|^\.git$/.test(entry.name)) continue;
        if (entry.isDirectory() || (entry.isSymbolicLink() && statOf(absolute)?.isDirectory())) folders.push(absolute);
        else if (IS_YAML.test(entry.name))
          found.files.push({
            absolute,
            file: relativePath(root, absolute),
            isHidden: /[\\/]\./.test(absolute.slice(top.length)),
          });
        else if (entry.isSymbolicLink() && !statOf(absolute)) folders.push(absolute);
        else others.push(absolute);
      }
    } catch (error) {
      const message = `The plugins in this folder cannot be read: ${systemCause(error)}. Make it a readable folder.`;
      found.broken.push({ id: 'PluginParseError', file: relativePath(root, folder), line: 1, message });
    }
  }
  return others;
}

function sorted(files: readonly PluginFile[]): PluginFile[] {
  return files.toSorted((a, b) => compareText(a.file, b.file));
}

function onceEach(files: readonly PluginFile[]): PluginFile[] {
  return uniqueBy(files, ({ absolute }) => (statOf(absolute) ? realpathSync.native(absolute) : absolute));
}
