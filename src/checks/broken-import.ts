import { exportsOf } from '../graph/exports.ts';
import type { Module, ModuleGraph } from '../graph/graph.ts';
import { importQuoter } from '../graph/quote.ts';
import { isWritten } from '../languages/facts.ts';
import type { Link, Missing } from '../languages/module-system.ts';
import type { Violation } from '../model/violation.ts';
import { didYouMean } from '../support/text.ts';
import type { Check } from './check.ts';

const id = 'broken_import';

export const brokenImport: Check = (context) => {
  const graph = context.graph();
  const index = exportsOf(graph);
  const quote = importQuoter(context.workspace);
  const violations: Violation[] = [];
  const unresolved: [string, Link, Missing][] = [];
  for (const { path, links } of graph.modules.values()) {
    for (const link of links) {
      const { fact, missing } = link;
      if (fact.optional || !isWritten(fact)) continue;
      if (missing) unresolved.push([path, link, missing]);
      for (const name of fact.names ?? []) {
        if (!index.lacks(link, name)) continue;
        violations.push({
          id,
          ...quote(path, fact, name),
          identity: `${fact.from} ${name}`,
          ...explainName(graph, link, name),
        });
      }
    }
  }

  const outputsOf = (missing: Missing): readonly string[] => missing.outputs ?? missing.candidates;
  const unlisted = context.workspace.unlisted([...new Set(unresolved.flatMap(([, , missing]) => outputsOf(missing)))]);
  for (const [path, { fact }, missing] of unresolved) {
    if (outputsOf(missing).some((output) => unlisted.has(output))) continue;
    const specifier = missing.specifier ?? fact.from;
    const message = `Cannot find "${specifier}": ${missing.reason ?? 'there is no such file'}.${hint(specifier, missing.suggest?.())}`;
    violations.push({ id, ...quote(path, fact), message, identity: specifier, involves: missing.candidates });
  }
  return violations;
};

function hint(written: string, meant: string | undefined): string {
  if (meant === undefined) return '';
  return ` Did you mean "${meant}"?${meant.toLowerCase() === written.toLowerCase() ? ' The letter case differs.' : ''}`;
}

function explainName(graph: ModuleGraph, link: Link, name: string): Pick<Violation, 'message' | 'involves'> {
  const index = exportsOf(graph);
  const targets = link.targets.flatMap((target) => graph.modules.get(target) ?? []);
  const providers: Module[] = targets.flatMap((target) => [...index.starred(target).modules]);
  const known = providers.flatMap((module) => [...index.own(module).keys()]).filter((each) => each !== name);
  const hasDefault = targets.some((target) => index.own(target).has('default'));
  const advice = didYouMean(name, known) || (hasDefault ? ' It has a default export.' : '');
  return {
    message: `"${link.fact.from}" ${name === 'default' ? 'has no default export.' : `does not export "${name}".${advice}`}`,
    involves: providers.map(({ path }) => path),
  };
}
