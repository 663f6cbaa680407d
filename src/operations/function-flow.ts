import { graphOf } from '../flow/graph.ts';
import { partsOfCase } from '../flow/statements.ts';
import type { Step } from '../flow/wiring.ts';
import { TooLarge } from '../flow/wiring.ts';
import type { Routine } from '../functions/link/things.ts';
import type { FlowAnswer } from '../model/calls.ts';
import { ForgeError } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';
import { contains } from '../model/span.ts';
import type { Project } from '../pipeline/project.ts';
import { readText } from '../support/encoding.ts';
import { oneLine, shorten } from '../support/text.ts';
import { isFunction } from '../syntax/functions.ts';
import { enclosing, locate } from '../syntax/node.ts';
import type { Source } from '../syntax/source.ts';
import { openSource } from '../syntax/source.ts';
import { languageOfGrammar, suffixOf } from '../syntax/table.ts';
import { routineNamed } from './calls.ts';
import { loadCallGraph } from './load-graph.ts';

const KINDS: Partial<Record<Step['action'], FlowAnswer['nodes'][number]['kind']>> = {
  start: 'start',
  end: 'end',
  fail: 'end',
  test: 'branch',
  case: 'branch',
  catch: 'branch',
  each: 'loop',
  throw: 'throw',
};

/** The branches and loops of one function. */
export async function flowOfFunction(project: Project, symbol: string): Promise<FlowAnswer> {
  const { graph, notices } = await loadCallGraph(project);
  const routine = routineNamed(project, graph, symbol);
  const source = openSource(suffixOf(routine.unit.path), readText(project.workspace, routine.unit.path) ?? '');
  const steps = stepsOf(routine, source);
  // A step that only joins ways is skipped, and so is all that nothing leads to.
  const beyond = (step: Step, seen: readonly Step[] = []): Step[] =>
    step.action !== 'pass'
      ? [step]
      : seen.includes(step)
        ? []
        : step.edges.flatMap(({ to }) => beyond(to, [...seen, step]));
  const waysFrom = (step: Step): { to: Step; label?: string }[] =>
    [...step.edges, ...(step.onError ? [{ to: step.onError, label: 'error' }] : [])].flatMap(({ to, label }) =>
      beyond(to).map((end) => ({ to: end, label })),
    );
  const reached = new Set(steps.slice(0, 1));
  for (const step of reached) for (const { to } of waysFrom(step)) reached.add(to);
  const ids = new Map(steps.filter((step) => reached.has(step)).map((step, at) => [step, `n${at}`]));
  return {
    version: 1,
    root: routine.id,
    nodes: [...ids].map(([step, id]) => ({
      id,
      kind: KINDS[step.action] ?? 'statement',
      label: labelOf(step, routine),
      line: source.lines().lineAt(/^(?:end|fail)$/.test(step.action) ? step.node.end - 1 : step.node.start),
    })),
    edges: [...ids].flatMap(([step, from]) =>
      waysFrom(step).map(({ to, label }) => ({ from, to: ids.get(to) ?? '', label })),
    ),
    notices,
  };
}

function stepsOf({ fact, id, unit }: Routine, source: Source): Step[] {
  const span = source.lines().spanOf(fact);
  const isTop = fact === unit.facts.functions[0];
  const block = source.blocks.find((each) => isTop || contains(each, span));
  const semantics = block && languageOfGrammar(block.grammar).semantics;
  if (!block || !semantics) return [];
  const { root } = block.tree();
  const inner = locate(root, span);
  try {
    return graphOf(
      isTop
        ? root
        : isFunction(inner, semantics)
          ? inner
          : (enclosing(inner, (node) => isFunction(node, semantics)) ?? root),
      semantics,
    ).steps;
  } catch (error) {
    if (error instanceof TooLarge)
      throw new ForgeError(`${id} has more than ${LIMITS.flowStatements} statements.`, 'Name a smaller function.');
    throw error;
  }
}

function labelOf({ action, node }: Step, { name }: Routine): string {
  if (action === 'start' || action === 'end' || action === 'fail')
    return { start: name, end: 'end', fail: 'raises' }[action];
  const body =
    action === 'case'
      ? partsOfCase(node).body[0]
      : action === 'catch'
        ? node.items.at(-1)
        : action === 'each'
          ? node.field('body')
          : undefined;
  const text = node.source.slice(node.start, Math.min(body?.start ?? node.end, node.start + 500));
  return shorten(
    oneLine(node.kind === 'parenthesized_expression' ? text.slice(1, -1) : text).replace(/\s*(?:[:;]|=>)$/, ''),
    70,
  );
}
