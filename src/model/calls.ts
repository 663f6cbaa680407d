import type { Notice } from './report.ts';
import type { EntryKind } from './rule.ts';

export interface ListedFunction {
  /** `path#name` */
  id: string;
  file: string;
  name: string;
  line: number;
  endLine: number;
  entry?: { kind: EntryKind; label: string };
}

export interface ListedCall {
  from: string;
  to: string;
  file: string;
  line: number;
  /** It depends on values at run time. */
  possible?: true;
}

export interface CallsAnswer {
  version: 1;
  /** The function that was asked about. */
  root?: string;
  functions: ListedFunction[];
  calls: ListedCall[];
  /** The number of calls in the project that lead neither to a function of it nor to a library. */
  unresolved: number;
  /** Lists of ids. */
  paths?: string[][];
  notices: Notice[];
}

export interface FlowAnswer {
  version: 1;
  root: string;
  nodes: {
    id: string;
    kind: 'start' | 'end' | 'statement' | 'branch' | 'loop' | 'throw';
    label: string;
    line: number;
  }[];
  edges: { from: string; to: string; label?: string }[];
  notices: Notice[];
}

interface ListedException {
  type: string;
  /** Where it is raised. */
  file: string;
  line: number;
  /** The ids of the functions from the one that it leaves to the one that raises it. */
  path: string[];
  handled?: 'framework' | 'handler';
}

export interface RaisesAnswer {
  version: 1;
  functions: (ListedFunction & { raises: ListedException[] })[];
  notices: Notice[];
}
