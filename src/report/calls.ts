import type { CallsAnswer, FlowAnswer, ListedCall, ListedFunction, RaisesAnswer } from '../model/calls.ts';
import { ENTRY_KINDS } from '../model/rule.ts';
import { groupBy, uniqueBy } from '../support/collections.ts';
import { oneLine, plural, shorten } from '../support/text.ts';
import type { Diagram } from './diagram.ts';
import type { Palette } from './format.ts';
import { inert } from './inert.ts';

/** Below this, a tree is indented no further. */
const DEEPEST = 40;

function distinctCalls(calls: readonly ListedCall[]): ListedCall[] {
  const sure = new Set(calls.flatMap(({ from, to, possible }) => (possible ? [] : `${from} ${to}`)));
  return uniqueBy(
    calls.filter(({ from, to, possible }) => !possible || !sure.has(`${from} ${to}`)),
    ({ from, to }) => `${from} ${to}`,
  );
}

export function callsDiagram({ functions, calls }: CallsAnswer): Diagram {
  const linked = new Set(calls.flatMap(({ from, to }) => [from, to]));
  return {
    name: 'calls',
    direction: 'LR',
    nodes: functions
      .filter(({ id, name }) => linked.has(id) || name !== '<module>')
      .map(({ id, entry }) => ({ id, shape: entry && 'round' })),
    edges: distinctCalls(calls).map(({ from, to, possible }) => ({ from, to, isDashed: possible })),
  };
}

export function flowDiagram({ nodes, edges }: FlowAnswer): Diagram {
  const shapes = {
    start: 'round',
    end: 'round',
    branch: 'diamond',
    loop: 'diamond',
    statement: undefined,
    throw: undefined,
  } as const;
  return {
    name: 'flow',
    direction: 'TD',
    nodes: nodes.map(({ id, label, kind }) => ({ id, label, shape: shapes[kind] })),
    edges: edges.map((edge) => ({ ...edge, isDashed: edge.label === 'error' })),
  };
}

function describe({ name, file, line, entry }: ListedFunction, palette: Palette): string {
  return `${inert(name)}  ${palette.faint(inert(`${file}:${line}`))}${entry ? `  ${inert(`[${entry.kind} ${entry.label}]`)}` : ''}`;
}

export function formatCalls(answer: CallsAnswer, direction: 'up' | 'down', palette: Palette, depth?: number): string {
  const { root, functions, calls, paths, unresolved } = answer;
  const byId = new Map(functions.map((each) => [each.id, describe(each, palette)]));
  const [near, far] = direction === 'down' ? (['from', 'to'] as const) : (['to', 'from'] as const);
  const next = groupBy(distinctCalls(calls), (call) => call[near]);
  const lines: string[] = [];
  const shown = new Set<string>();
  const pending: { call: ListedCall; indent: string; above: string[]; isLast: boolean }[] = [];
  const open = (id: string, indent: string, above: string[]): void => {
    shown.add(id);
    const own = next.get(id) ?? [];
    for (const call of own.toReversed())
      pending.push({ call, indent, above: [...above, id], isLast: call === own.at(-1) });
  };
  for (const id of paths ? [] : root ? [root] : [...next.keys()]) {
    lines.push(palette.strong(byId.get(id) ?? ''));
    open(id, '', []);
    for (let item = pending.pop(); item; item = pending.pop()) {
      const { call, indent, above, isLast } = item;
      const other = call[far];
      const mark = above.includes(other) ? 'recursive' : root && shown.has(other) && next.has(other) ? 'see above' : '';
      const notes = [call.possible && 'possible', mark].filter(Boolean).join(', ');
      lines.push(`${indent}${isLast ? '└─ ' : '├─ '}${byId.get(other)}${notes && palette.faint(`  (${notes})`)}`);
      if (root && !mark) open(other, above.length > DEEPEST ? indent : indent + (isLast ? '   ' : '│  '), above);
    }
  }
  for (const path of paths ?? [])
    lines.push(
      ...path.map((id, at) => `${at > 0 ? `${'   '.repeat(Math.min(at - 1, DEEPEST))}└─ ` : ''}${byId.get(id)}`),
      '',
    );
  if (paths?.length === 0) lines.push('No chain of calls leads there.');
  else if (root && !paths && calls.length === 0 && depth !== 0)
    lines.push(direction === 'up' ? 'No function of the project calls it.' : 'It calls no function of the project.');
  return `${lines.join('\n').trimEnd()}\n\n${palette.faint(`${plural(unresolved, 'call')} in the project could not be resolved.`)}\n`.trimStart();
}

export function formatEntries({ functions }: CallsAnswer): string {
  const sorted = functions.toSorted(
    (a, b) => ENTRY_KINDS.indexOf(a.entry?.kind ?? 'main') - ENTRY_KINDS.indexOf(b.entry?.kind ?? 'main'),
  );
  const lines = sorted.map(
    ({ id, line, entry }) =>
      `${(entry?.kind ?? '').padEnd(7)}  ${inert(shorten(oneLine(entry?.label ?? ''), 60)).padEnd(36)}  ${inert(id)}:${line}\n`,
  );
  return lines.join('') || 'Forge knows no entry point here.\n';
}

export function formatRaises({ functions }: RaisesAnswer, palette: Palette): string {
  const handlers = { framework: 'the framework answers it', handler: 'a handler takes it' };
  const blocks = functions.map((each) => {
    const lines = each.raises.map(({ type, file, line, path, handled }) => {
      const through =
        path.length > 1
          ? `\n    ${palette.faint(
              inert(
                `through ${path
                  .slice(1)
                  .map((id) => id.slice(id.indexOf('#') + 1))
                  .join(' → ')}`,
              ),
            )}`
          : '';
      return `  ${handled ? inert(type) : palette.P2(inert(type))}  ${inert(`${file}:${line}`)}${handled ? `  (${handlers[handled]})` : ''}${through}\n`;
    });
    return `${palette.strong(describe(each, palette))}\n${lines.join('') || '  Nothing that Forge knows of.\n'}`;
  });
  return blocks.join('\n') || 'Forge knows no entry point here. Name a function.\n';
}
