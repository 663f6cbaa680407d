import type { GraphView } from '../graph/view.ts';
import type { Diagram } from './diagram.ts';
import { toDot, toMermaid } from './diagram.ts';
import { inertJson } from './inert.ts';

export type GraphFormat = 'mermaid' | 'dot' | 'json';

export const GRAPH_FORMATS: Record<GraphFormat, (view: GraphView) => string> = {
  mermaid: (view) => toMermaid(diagramOf(view)),
  dot: (view) => toDot(diagramOf(view)),
  json: inertJson,
};

function diagramOf({ nodes, edges }: GraphView): Diagram {
  return {
    name: 'modules',
    direction: 'LR',
    nodes: nodes.map(({ id, cycle }) => ({ id, isMarked: cycle })),
    edges: edges.map(({ from, to, kind, count, cycle, change }) => ({
      from,
      to,
      label: [change, kind === 'load' ? '' : kind, count > 1 ? count : ''].filter(Boolean).join(' '),
      isDashed: change === 'removed' || kind !== 'load',
      isMarked: cycle,
    })),
  };
}
