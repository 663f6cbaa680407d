import { reachOf } from '../graph/reach.ts';
import { startOfLine } from '../model/violation.ts';
import type { Check } from './check.ts';

export const deadFile: Check = (context) =>
  [...reachOf(context.graph).dead].map(({ path }) => ({
    id: 'dead_file',
    file: path,
    ...startOfLine(1),
    message: 'No entry point, test or config file reaches this file.',
    match: '',
    identity: '',
  }));
