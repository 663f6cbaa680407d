export interface Diagram {
  name: string;
  direction: 'LR' | 'TD';
  nodes: { id: string; label?: string; shape?: 'round' | 'diamond'; isMarked?: boolean }[];
  edges: { from: string; to: string; label?: string; isDashed?: boolean; isMarked?: boolean }[];
}

const MARK_COLOUR = '#d1242f';

/** Why Mermaid, with its usual settings, would show an error in place of this diagram. */
export function mermaidObjection(edges: number, diagram: string): string | undefined {
  if (edges > 500) return `Mermaid draws at most 500 edges, and this graph has ${edges}.`;
  return diagram.length > 50_000
    ? `Mermaid takes at most 50,000 characters, and this graph has ${diagram.length}.`
    : undefined;
}

export function toMermaid({ direction, nodes, edges }: Diagram): string {
  // Paths are no valid ids, and labels may hold Markdown and HTML, so all but plain characters become entities.
  const ids = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  const quote = (text: string): string =>
    text.replace(/__|[^\p{L}\p{N}_ ./@-]/gu, (found) => [...found].map((each) => `#${each.codePointAt(0)};`).join(''));
  const markedNodes = nodes.filter(({ isMarked }) => isMarked).map(({ id }) => ids.get(id));
  const markedEdges = edges.flatMap(({ isMarked }, index) => (isMarked ? [index] : []));
  const lines = [
    ...nodes.map(({ id, label = id, shape }) => {
      const [open, close] = shape === 'round' ? ['([', '])'] : shape === 'diamond' ? ['{', '}'] : ['[', ']'];
      return `${ids.get(id)}${open}"${quote(label)}"${close}`;
    }),
    ...edges.map(
      ({ from, to, label, isDashed }) =>
        `${ids.get(from)} ${isDashed ? '-.->' : '-->'}${label ? `|${label}|` : ''} ${ids.get(to)}`,
    ),
    ...(markedNodes.length > 0
      ? [`classDef cycle stroke:${MARK_COLOUR},stroke-width:2px`, `class ${markedNodes} cycle`]
      : []),
    ...(markedEdges.length > 0 ? [`linkStyle ${markedEdges} stroke:${MARK_COLOUR},stroke-width:2px`] : []),
  ];
  return `flowchart ${direction}\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

export function toDot({ name, direction, nodes, edges }: Diagram): string {
  // Graphviz reads entities in every label, so they also serve for control characters.
  const quote = (text: string): string =>
    `"${text.replace(/["\\]/g, '\\$&').replace(/[&#\p{Cc}\p{Cf}]/gu, (found) => `&#${found.codePointAt(0)};`)}"`;
  const attributes = (...all: (string | false | undefined)[]): string => {
    const given = all.filter(Boolean);
    return given.length > 0 ? ` [${given.join(', ')}]` : '';
  };
  const marked = `color="${MARK_COLOUR}"`;
  const lines = [
    `rankdir=${direction === 'LR' ? 'LR' : 'TB'}`,
    'node [shape=box]',
    ...nodes.map(
      ({ id, label, shape, isMarked }) =>
        quote(id) +
        attributes(
          label && `label=${quote(label)}`,
          shape && `shape=${shape === 'round' ? 'oval' : shape}`,
          isMarked && marked,
        ),
    ),
    ...edges.map(
      ({ from, to, label, isDashed, isMarked }) =>
        `${quote(from)} -> ${quote(to)}${attributes(label && `label="${label}"`, isDashed && 'style=dashed', isMarked && marked)}`,
    ),
  ];
  return `digraph ${name} {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`;
}
