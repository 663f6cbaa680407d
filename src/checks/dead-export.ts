import { unusedExports } from '../graph/usage.ts';
import { isGenerated } from '../modules/generated.ts';
import type { Check } from './check.ts';

export const deadExport: Check = (context) =>
  unusedExports(context.graph)
    .filter(({ module }) => !isGenerated(module))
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
