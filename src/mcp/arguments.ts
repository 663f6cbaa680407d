import { resolve } from 'node:path';
import { z } from 'zod';
import { ForgeError } from '../model/errors.ts';
import type { Notice } from '../model/report.ts';
import { isMapping, toList } from '../support/collections.ts';
import { leavesRoot, relativePath } from '../support/files.ts';
import { withRealFolders } from '../support/real-path.ts';
import { didYouMean } from '../support/text.ts';

/** Other names that a model reaches for. */
const SYNONYMS: Record<string, readonly string[]> = {
  paths: ['path', 'file', 'files'],
  path: ['file', 'file_path'],
  symbol: ['function', 'name', 'id'],
  only: ['rules', 'rule_ids', 'ids'],
  min_severity: ['minSeverity', 'severity'],
};

/** A list, for which one string will do. */
export const STRINGS = z.preprocess(toList, z.array(z.string())).optional();

export const PATHS = STRINGS.describe('Files or folders, relative to the root. By default the whole project.');

export const PATH = z.string().min(1).describe('A file, relative to the root.');

/** Gives each argument its proper name, and takes null for absent. */
export function withProperNames(given: unknown, names: readonly string[]): unknown {
  if (!isMapping(given)) return given;
  const properName = (key: string): string =>
    names.find((name) => !(name in given) && SYNONYMS[name]?.includes(key)) ?? key;
  const present = Object.entries(given).filter(([, value]) => value !== null);
  return Object.fromEntries(present.map(([key, value]) => [properName(key), value]));
}

export function unknownArguments(given: object, names: readonly string[]): Notice[] {
  return Object.keys(given)
    .filter((key) => !names.includes(key))
    .map((key) => ({
      code: 'unknown-argument',
      message: `This tool has no argument "${key}", so it had no effect.${didYouMean(key, names)}`,
    }));
}

/** The root-relative form of a path, which need not exist. Refuses one that leaves the root, by `..` or by a link. */
export function insideRoot(root: string, named: string): string {
  const path = relativePath(root, withRealFolders(resolve(root, named)));
  if (leavesRoot(path)) throw new ForgeError(`${named} is outside the project at ${root}.`, 'Name a path inside it.');
  return path;
}
