import { findCycles } from '../graph/cycles.ts';
import { importQuoter } from '../graph/quote.ts';
import type { Cycle } from '../model/violation.ts';
import type { Check } from './check.ts';

const MOST_STEPS_SHOWN = 30;

export const circularDependency: Check = (context) => {
  const quote = importQuoter(context.workspace);
  return findCycles(context.graph).map(({ members, loads, way, link }) => {
    const [first = ''] = members;
    const hidden = way.length - MOST_STEPS_SHOWN - 1;
    const steps = hidden > 1 ? [...way.slice(0, MOST_STEPS_SHOWN), `(${hidden} more)`, first] : way;
    const tangle = members.length >= way.length ? ` In all, ${members.length} files import each other.` : '';
    return {
      id: 'circular_dependency',
      ...quote(first, link.fact),
      message: `Import cycle: ${steps.join(' → ')}.${tangle}`,
      identity: link.fact.from,
      involves: members,
      cycle: cycleOf(members, loads),
    };
  });
};

function cycleOf(members: readonly string[], loads: readonly string[][]): Cycle {
  const places = new Map(members.map((member, at) => [member, at]));
  const placesOf = (targets: readonly string[] = []): number[] =>
    [...new Set(targets)].flatMap((target) => places.get(target) ?? []).sort((a, b) => a - b);
  return Object.fromEntries(members.map((member, at) => [member, placesOf(loads[at])]));
}
