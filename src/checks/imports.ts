import { listedModulesOf } from '../dependencies/python-names.ts';
import type { Module, ModuleGraph } from '../graph/graph.ts';
import { importQuoter } from '../graph/quote.ts';
import type { Notice } from '../model/report.ts';
import type { ImportsDetector, Rule } from '../model/rule.ts';
import type { Violation } from '../model/violation.ts';
import { isWritten } from '../modules/facts.ts';
import type { Link, ModuleSystem } from '../modules/module-system.ts';
import { ensure, uniqueBy } from '../support/collections.ts';
import { isWithin } from '../support/files.ts';
import { globs, type PathTest } from '../support/globs.ts';
import { misspelt } from '../support/near-names.ts';
import { below, foldersAbove, joinPath } from '../support/paths.ts';
import type { ProjectDetection } from './check.ts';

/** One thing that an import brings in. */
interface Imported {
  path?: string;
  /** As a package, with slashes between its parts. */
  name?: string;
}

export const detectImports: ProjectDetection<ImportsDetector> = (rule, files, context) => {
  const { modules } = context.graph;
  const quote = importQuoter(context.workspace);
  const isDenied = listTest(rule.detector.deny, rule.home);
  const isAllowed = listTest(rule.detector.allow, rule.home);
  context.notices.push(...misspeltNames(rule, context.graph));
  return files.flatMap((file) => {
    const module = modules.get(file);
    if (!module) return [];
    const { system } = module;
    const violations = module.links.flatMap((link): Violation[] => {
      if (!isWritten(link.fact) || link.fact.mod !== undefined) return [];
      const denied = importedBy(module, link).find((each) => isDenied(each, system) && !isAllowed(each, system));
      if (!denied) return [];
      const message = `Importing "${link.fact.from}"${denied.path ? ` (${denied.path})` : ''} is not allowed here.`;
      const { from: identity, names = [] } = link.fact;
      // The importer may move, and so may what it imports.
      const taken = names.filter((name) => name !== 'default').sort();
      const subjects = denied.path ? [denied.path, taken.join() || denied.path] : undefined;
      return [{ id: rule.id, ...quote(file, link.fact), message, identity, subjects, involves: link.targets }];
    });
    return uniqueBy(violations, ({ line, column }) => `${line}:${column}`);
  });
};

/** A denied package that nothing imports is as it should be, unless its name is a slip for one that is imported. */
function misspeltNames({ id, origin, detector, home }: Rule<ImportsDetector>, graph: ModuleGraph): Notice[] {
  const plain = detector.deny.filter((entry) => !/[*?{[!]/.test(entry));
  if (plain.length === 0 || origin.pack) return [];
  const names = ensure(importedNames, graph, () => namesImportedIn(graph));
  const spelt = (name: string): string => name.replaceAll('-', '_');
  return plain.flatMap((entry) => {
    const path = joinPath(home ?? '', entry.replace(/^\/|\/$/g, ''));
    if (names.some((name) => spelt(name) === spelt(entry)) || graph.workspace.has(path) || graph.tree.hasFolder(path))
      return [];
    // Python imports `yaml` from the distribution `pyyaml`.
    const meant = misspelt(entry, names) ?? listedModulesOf(entry).find((name) => names.includes(name));
    const message = `Rule ${id}: "${entry}" in \`imports.deny\` names nothing that is imported. Did you mean "${meant}"?`;
    return meant ? { code: 'doubtful-glob', file: origin.file, message } : [];
  });
}

const importedNames = new WeakMap<ModuleGraph, string[]>();

/** Packages and modules, each with those above it, and the folders at the top of the project. */
function namesImportedIn({ modules }: ModuleGraph): string[] {
  const names = new Set<string>();
  for (const { path, links, system } of modules.values()) {
    names.add(foldersAbove(path).at(-2) ?? '');
    for (const { package: specifier } of links) {
      const parts = specifier?.split(system.separator) ?? [];
      for (const at of parts.keys()) names.add(parts.slice(0, at + 1).join(system.separator));
    }
  }
  return [...names].sort();
}

function importedBy({ system }: Module, { fact, targets, missing, package: specifier }: Link): Imported[] {
  // A build output that is not there yet is still a target.
  const paths = targets.length > 0 ? targets : [missing?.candidates[0]];
  if (specifier === undefined) return paths.map((path) => ({ path }));
  // In Python, `from os import path` imports `os.path`.
  const full = system.separator === '.' && fact.names ? fact.names.map((name) => `${specifier}.${name}`) : [specifier];
  return full.flatMap((name) => paths.map((path) => ({ path, name: asPackage(name, system) })));
}

function asPackage(name: string, { separator, canonicalName }: ModuleSystem): string {
  if (separator === '/') return canonicalName?.(name) ?? name;
  // Manifests write a hyphen where the code has an underscore.
  return name.replaceAll(separator, '/').replaceAll('-', '_');
}

/** Each entry is tried as a package name and as a glob of paths. */
function listTest(entries: readonly string[], home = ''): (imported: Imported, system: ModuleSystem) => boolean {
  const anchored = (entry: string): string => entry.trim().replace(/^(!?)(?:\.?\/)?/, '$1/');
  // Left to gitignore's meaning, `fs` would also match every folder of that name.
  const matchesPath = globs(entries.map((entry) => (/^!?\*/.test(entry) ? entry : anchored(entry))));
  const names = entries.filter((entry) => !/^!?(?:\*\*|\.?\/)/.test(entry));
  const nameTests = new Map<ModuleSystem, PathTest>();
  return ({ path, name }, system) => {
    if (path !== undefined && isWithin(home, path) && matchesPath(below(home, path))) return true;
    const asNames = (): string[] => names.map((entry) => anchored(asPackage(entry.trim(), system)));
    return name !== undefined && ensure(nameTests, system, () => globs(asNames()))(name);
  };
}
