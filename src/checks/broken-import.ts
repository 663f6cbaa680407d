import { exportsOf } from '../graph/exports.ts';
import type { Module, ModuleGraph } from '../graph/graph.ts';
import { importQuoter } from '../graph/quote.ts';
import { isWritten } from '../languages/facts.ts';
import type { Link, Missing } from '../languages/module-system.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { folderOf, stemOf } from '../support/paths.ts';
import { didYouMean } from '../support/text.ts';
import type { Check } from './check.ts';

const id = 'broken_import';

/** A broken import, unless git ignores one of the `outputs`. */
interface Suspect {
  outputs: readonly string[];
  controlOf?: Missing['controlOf'];
  describe(): Violation;
}

export const brokenImport: Check = (context) => {
  const graph = context.graph();
  const index = exportsOf(graph);
  const quote = importQuoter(context.workspace);
  const suspects: Suspect[] = [];
  for (const { path, links } of graph.modules.values()) {
    for (const link of links) {
      const { fact, missing } = link;
      if (fact.optional || !isWritten(fact)) continue;
      if (missing) {
        const describe = (): Violation => ({ id, ...quote(path, fact), ...explainFile(link, missing) });
        suspects.push({ outputs: missing.outputs ?? missing.candidates, controlOf: missing.controlOf, describe });
      }
      for (const name of fact.names ?? []) {
        if (!index.lacks(link, name) || link.submodule?.mayBeBuilt()) continue;
        const describe = (): Violation => ({ id, ...quote(path, fact, name), ...explainName(graph, link, name) });
        suspects.push({ outputs: link.submodule?.files ?? [], describe });
      }
    }
  }
  return withoutBuildOutputs(suspects, context.workspace).map(({ describe }) => describe());
};

function withoutBuildOutputs(suspects: readonly Suspect[], workspace: Workspace): Suspect[] {
  const asked = suspects.flatMap(({ outputs, controlOf }) =>
    outputs.flatMap((path) => [path, controlOf?.(path) ?? path]),
  );
  const unlisted = workspace.unlisted([...new Set(asked)]);
  return suspects.filter(
    ({ outputs, controlOf }) => !outputs.some((path) => unlisted.has(path) && !unlisted.has(controlOf?.(path) ?? '')),
  );
}

type Explanation = Pick<Violation, 'message' | 'identity' | 'involves'>;

function explainFile({ fact }: Link, { specifier = fact.from, reason, suggest, candidates }: Missing): Explanation {
  const message = `Cannot find "${specifier}": ${reason ?? 'there is no such file'}.${hint(specifier, suggest?.())}`;
  return { message, identity: specifier, involves: candidates };
}

function hint(written: string, meant: string | undefined): string {
  if (meant === undefined) return '';
  return ` Did you mean "${meant}"?${meant.toLowerCase() === written.toLowerCase() ? ' The letter case differs.' : ''}`;
}

function explainName(graph: ModuleGraph, link: Link, name: string): Explanation {
  const index = exportsOf(graph);
  const targets = link.targets.flatMap((target) => graph.modules.get(target) ?? []);
  const providers: Module[] = targets.flatMap((target) => [...index.starred(target).modules]);
  const known = providers.flatMap((module) => [...index.own(module).keys()]).filter((each) => each !== name);
  const siblings = link.submodule ? graph.tree.filesIn(folderOf(link.submodule.files[0] ?? '')).map(stemOf) : [];
  const hasDefault = targets.some((target) => index.own(target).has('default'));
  const advice =
    didYouMean(name, [...known, ...siblings.filter((each) => each !== name)]) ||
    (hasDefault ? ' It has a default export.' : '');
  return {
    message: `"${link.fact.from}" ${name === 'default' ? 'has no default export.' : `does not export "${name}".${advice}`}`,
    identity: `${link.fact.from} ${name}`,
    involves: [...providers.map(({ path }) => path), ...(link.submodule?.files ?? [])],
  };
}
