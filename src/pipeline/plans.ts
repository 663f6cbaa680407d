import type { ContentDetector, Rule } from '../model/rule.ts';
import { scopeOf } from '../plugins/scope.ts';
import type { Compiler } from '../scan/detectors/detector.ts';
import type { ScanSetup } from '../scan/scan-file.ts';
import { compileSearch, type Search, searchKey } from '../scan/search.ts';
import { ensure, uniqueBy } from '../support/collections.ts';
import { digest } from '../support/hash.ts';
import { extensionOf, isSourcePath } from '../syntax/table.ts';

interface PlanEntry {
  rule: Rule<ContentDetector>;
  grammars: readonly string[];
  key: string;
}

/** The rules that apply to a file. Most files share one of a few plans. */
export interface Plan {
  id: string;
  entries: readonly PlanEntry[];
}

export function planOf(entries: readonly PlanEntry[]): Plan {
  return { id: digest([isExhaustive(), [...new Set(entries.map(({ key }) => key))].sort()], 12), entries };
}

export function planner(rules: readonly Rule<ContentDetector>[]): (path: string) => Plan {
  const scoped = rules.map((rule) => ({ rule, scope: scopeOf(rule) }));
  const byExtension = new Map<string, ReturnType<typeof forExtension>>();
  function forExtension(extension: string): (path: string) => Plan {
    const candidates = scoped.flatMap(({ rule, scope }) => {
      const grammars = scope.grammarsFor(extension);
      return grammars ? [{ rule, grammars, key: searchKey(rule, grammars), tests: scope.tests }] : [];
    });
    const choosy = [...new Set(candidates.flatMap(({ tests }) => tests))];
    const plans = new Map<string, Plan>();
    return (path) =>
      ensure(plans, choosy.map((test) => Number(test(path))).join(''), () =>
        planOf(candidates.filter(({ tests }) => tests.every((test) => test(path)))),
      );
  }
  return (path) => {
    // No rule tells apart the extensions that belong to no language.
    const extension = isSourcePath(path) ? extensionOf(path) : '';
    return ensure(byExtension, extension, () => forExtension(extension))(path);
  };
}

export function setupFor(plans: Iterable<Plan>, compiler: Compiler): ScanSetup {
  const searches: Search[] = [];
  const indexes = new Map<string, number[]>();
  const indexOf = ({ rule, grammars, key }: PlanEntry): number[] =>
    ensure(indexes, key, () => {
      const search = compileSearch(rule, grammars, compiler);
      return search ? [searches.push(search) - 1] : [];
    });
  const entries = uniqueBy(plans, ({ id }) => id).map(({ id, entries }) => [
    id,
    [...new Set(entries.flatMap(indexOf))],
  ]);
  return { plans: Object.fromEntries(entries), searches, exhaustive: isExhaustive() };
}

/** FORGE_EXHAUSTIVE=1 parses every file whole, to show that the prefilter changes nothing. */
export function isExhaustive(): boolean {
  return process.env.FORGE_EXHAUSTIVE === '1';
}
