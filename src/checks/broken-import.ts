import { exportsOf } from '../graph/exports.ts';
import type { ModuleGraph } from '../graph/graph.ts';
import { importQuoter } from '../graph/quote.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { isWritten } from '../modules/facts.ts';
import type { Link, Missing } from '../modules/module-system.ts';
import { folderOf, stemOf } from '../support/paths.ts';
import { didYouMean } from '../support/text.ts';
import type { Check } from './check.ts';
import { inertFiles } from './fixtures.ts';

const id = 'broken_import';
/** Each hint compares a word with all that it could be, which would be slow for a whole tree of broken imports. */
const MOST_HINTS = 200;

/** A broken import, unless git ignores one of the `outputs`. */
interface Suspect {
  outputs: readonly string[];
  controlOf?: Missing['controlOf'];
  describe(withHint: boolean): Violation;
}

export const brokenImport: Check = (context) => {
  const graph = context.graph;
  const index = exportsOf(graph);
  const quote = importQuoter(context.workspace);
  const suspects: Suspect[] = [];
  for (const { path, links } of graph.modules.values()) {
    for (const link of links) {
      const { fact, missing } = link;
      if (fact.optional || !isWritten(fact)) continue;
      if (missing) {
        const describe = (withHint: boolean): Violation => ({
          id,
          ...quote(path, fact),
          ...explainFile(link, missing, withHint),
        });
        suspects.push({ outputs: missing.outputs ?? missing.candidates, controlOf: missing.controlOf, describe });
      }
      for (const name of fact.names ?? []) {
        if (!index.lacks(link, name) || link.submodule?.mayBeBuilt()) continue;
        const describe = (withHint: boolean): Violation => ({
          id,
          ...quote(path, fact, name),
          ...explainName(graph, link, name, withHint),
        });
        suspects.push({ outputs: link.submodule?.files ?? [], describe });
      }
    }
  }
  const inertnessOf = inertFiles(graph);
  return withoutBuildOutputs(suspects, context.workspace).flatMap(({ describe }, rank): Violation[] => {
    const violation = describe(rank < MOST_HINTS);
    const inertness = inertnessOf(violation.file);
    // With `skipLibCheck`, which most projects set, the compiler lets it pass.
    if (!inertness && /\.d\.[cm]?ts$/.test(violation.file)) return [{ ...violation, atMost: 'P2' }];
    if (inertness !== 'fixture') return inertness ? [] : [violation];
    return [
      {
        ...violation,
        message: `${violation.message} No code imports this fixture, so that may be meant.`,
        atMost: 'P3',
      },
    ];
  });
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

type Explanation = Pick<Violation, 'message' | 'identity' | 'subjects' | 'involves'>;

function explainFile(
  { fact }: Link,
  { specifier = fact.from, reason, suggest, candidates, related = [] }: Missing,
  withHint: boolean,
): Explanation {
  const message = `Cannot find "${specifier}": ${reason ?? 'there is no such file'}.${hint(specifier, withHint ? suggest?.() : undefined)}`;
  return { message, identity: specifier, subjects: candidates.slice(0, 1), involves: [...candidates, ...related] };
}

function hint(written: string, meant: string | undefined): string {
  if (meant === undefined) return '';
  return ` Did you mean "${meant}"?${meant.toLowerCase() === written.toLowerCase() ? ' The letter case differs.' : ''}`;
}

function explainName(graph: ModuleGraph, link: Link, name: string, withHint: boolean): Explanation {
  const { fact, submodule } = link;
  const targets = link.targets.flatMap((target) => graph.modules.get(target) ?? []);
  const [providers = [], ...others] = targets.map((target) => exportsOf(graph).providersOf(target));
  const involves = others.length > 0 || submodule ? providers.concat(...others, submodule?.files ?? []) : providers;
  const problem = name === targets[0]?.system.defaultName ? 'has no default export' : `does not export "${name}"`;
  const message = `"${fact.from}" ${problem}.${withHint ? nameHint(graph, link, name, involves) : ''}`;
  return { message, identity: `${fact.from} ${name}`, subjects: [`${link.targets[0]} ${name}`], involves };
}

function nameHint(graph: ModuleGraph, { submodule }: Link, name: string, paths: readonly string[]): string {
  const index = exportsOf(graph);
  const providers = paths.flatMap((path) => graph.modules.get(path) ?? []);
  const [target] = providers;
  const defaultName = target?.system.defaultName;
  if (!target || name === defaultName) return '';
  const exported = providers.flatMap((module) => [...index.own(module).keys()]);
  const submodules = submodule ? graph.tree.filesIn(folderOf(target.path)).map(stemOf) : [];
  const near = didYouMean(
    name,
    [...exported, ...submodules].filter((each) => each !== name),
  );
  return near || (defaultName && index.own(target).get(defaultName)?.fact.at ? ' It has a default export.' : '');
}
