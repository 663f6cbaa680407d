import type { GraphView, ViewEdge } from '../graph/view.ts';
import { inertJson } from './inert.ts';

const CYCLE_COLOUR = '#d1242f';

export const GRAPH_FORMATS: Record<GraphFormat, (view: GraphView) => string> = {
  mermaid: toMermaid,
  dot: toDot,
  json: inertJson,
};

export type GraphFormat = 'mermaid' | 'dot' | 'json';

/** Why Mermaid, with its usual settings, would show an error in place of this diagram. */
export function mermaidObjection(edges: number, diagram: string): string | undefined {
  if (edges > 500) return `Mermaid draws at most 500 edges, and this graph has ${edges}.`;
  return diagram.length > 50_000
    ? `Mermaid takes at most 50,000 characters, and this graph has ${diagram.length}.`
    : undefined;
}

function labelOf({ kind, count }: ViewEdge): string {
  return [kind === 'load' ? '' : kind, count > 1 ? count : ''].filter(Boolean).join(' ');
}

function toMermaid({ nodes, edges }: GraphView): string {
  // Paths are no valid ids, and labels may hold Markdown and HTML, so all but plain characters become entities.
  const ids = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  const quote = (text: string): string =>
    text.replace(/__|[^\p{L}\p{N}_ ./@-]/gu, (found) => [...found].map((each) => `#${each.codePointAt(0)};`).join(''));
  const cyclicNodes = nodes.filter(({ cycle }) => cycle).map(({ id }) => ids.get(id));
  const cyclicEdges = edges.flatMap(({ cycle }, index) => (cycle ? [index] : []));
  const lines = [
    ...nodes.map(({ id }) => `${ids.get(id)}["${quote(id)}"]`),
    ...edges.map((edge) => {
      const label = labelOf(edge);
      return `${ids.get(edge.from)} ${edge.kind === 'load' ? '-->' : '-.->'}${label && `|${label}|`} ${ids.get(edge.to)}`;
    }),
    ...(cyclicNodes.length > 0
      ? [`classDef cycle stroke:${CYCLE_COLOUR},stroke-width:2px`, `class ${cyclicNodes} cycle`]
      : []),
    ...(cyclicEdges.length > 0 ? [`linkStyle ${cyclicEdges} stroke:${CYCLE_COLOUR},stroke-width:2px`] : []),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

function toDot({ nodes, edges }: GraphView): string {
  // Graphviz reads entities in every label, so they also serve for control characters.
  const quote = (text: string): string =>
    `"${text.replace(/["\\]/g, '\\$&').replace(/[&#\p{Cc}\p{Cf}]/gu, (found) => `&#${found.codePointAt(0)};`)}"`;
  const attributes = (...all: (string | false)[]): string => {
    const given = all.filter(Boolean);
    return given.length > 0 ? ` [${given.join(', ')}]` : '';
  };
  const marked = `color="${CYCLE_COLOUR}"`;
  const lines = [
    'rankdir=LR',
    'node [shape=box]',
    ...nodes.map(({ id, cycle }) => quote(id) + attributes(cycle && marked)),
    ...edges.map((edge) => {
      const label = labelOf(edge);
      const style = attributes(
        label && `label="${label}"`,
        edge.kind !== 'load' && 'style=dashed',
        edge.cycle && marked,
      );
      return `${quote(edge.from)} -> ${quote(edge.to)}${style}`;
    }),
  ];
  return `digraph modules {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`;
}
