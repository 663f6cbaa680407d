import type { Module, ModuleGraph } from '../graph/graph.ts';
import { unusedExports } from '../graph/usage.ts';
import type { ExportFact } from '../modules/facts.ts';
import { isGenerated } from '../modules/generated.ts';
import type { Check } from './check.ts';

export const deadExport: Check = (context) =>
  unusedExports(context.graph)
    .filter(({ module, fact }) => !isGenerated(module) && !ranFromOutside(context.graph, module, fact))
    .map(({ module, fact: { name, at: [line, column] = [1, 1] } }) => ({
      id: 'dead_export',
      file: module.path,
      line,
      column,
      endLine: line,
      endColumn: column + name.length,
      message:
        name === module.system.defaultName
          ? 'Nothing imports the default export.'
          : `Nothing imports the export "${name}".`,
      match: name,
      identity: name,
    }));

/** A function that ran may have been called through its export. */
function ranFromOutside({ coverage }: ModuleGraph, { path }: Module, { at }: ExportFact): boolean {
  return at !== undefined && !!coverage?.get(path)?.functions.includes(at[0]);
}
