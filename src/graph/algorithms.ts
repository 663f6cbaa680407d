type Successors<N> = (node: N) => readonly N[];

/** The groups of nodes that can all reach each other, and nodes that lead to themselves. Tarjan's algorithm. */
export function cyclicGroups<N>(nodes: Iterable<N>, successorsOf: Successors<N>): N[][] {
  interface Visit {
    node: N;
    successors: readonly N[];
    next: number;
    /** Its position among the nodes that have no group yet. */
    index: number;
    low: number;
  }
  const visits = new Map<N, Visit>();
  const ungrouped: Visit[] = [];
  const path: Visit[] = [];
  const groups: N[][] = [];
  const enter = (node: N): void => {
    const visit = { node, successors: successorsOf(node), next: 0, index: ungrouped.length, low: ungrouped.length };
    visits.set(node, visit);
    ungrouped.push(visit);
    path.push(visit);
  };

  for (const start of nodes) {
    if (!visits.has(start)) enter(start);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      if (visit.next < visit.successors.length) {
        const successor = visit.successors[visit.next] as N;
        const seen = visits.get(successor);
        // After its own visit, a successor is met again here.
        if (!seen) enter(successor);
        else {
          visit.low = Math.min(visit.low, seen.low);
          visit.next++;
        }
        continue;
      }
      path.pop();
      if (visit.low < visit.index) continue;
      const group = ungrouped.splice(visit.index);
      for (const member of group) member.low = Number.POSITIVE_INFINITY;
      if (group.length > 1 || visit.successors.includes(visit.node)) groups.push(group.map(({ node }) => node));
    }
  }
  return groups;
}

/** A shortest way from a node back to itself, with the node at both ends. Empty if there is none. */
export function shortestCycle<N>(start: N, successorsOf: Successors<N>): N[] {
  const cameFrom = new Map<N, N | undefined>([[start, undefined]]);
  for (const node of cameFrom.keys()) {
    for (const successor of successorsOf(node)) {
      if (successor === start) {
        const cycle = [start];
        for (let step: N | undefined = node; step !== undefined; step = cameFrom.get(step)) cycle.push(step);
        return cycle.reverse();
      }
      if (!cameFrom.has(successor)) cameFrom.set(successor, node);
    }
  }
  return [];
}

/** The starts and all that they lead to, each with the least number of steps to it. */
export function distancesFrom<N>(starts: Iterable<N>, successorsOf: Successors<N>, limit = Infinity): Map<N, number> {
  const distances = new Map<N, number>();
  for (const start of starts) distances.set(start, 0);
  for (const [node, distance] of distances) {
    if (distance >= limit) break;
    for (const successor of successorsOf(node)) if (!distances.has(successor)) distances.set(successor, distance + 1);
  }
  return distances;
}
