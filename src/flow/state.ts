import type { Relay } from '../model/flow.ts';
import { contains } from '../model/span.ts';
import type { Variable } from '../semantic/scopes.ts';
import { Node } from '../syntax/node.ts';
import type { Value } from './values.ts';
import { CLEAN, either } from './values.ts';

/**
 * What holds a value: a variable, a name that the file does not declare, an expression whose value is kept for later,
 * or a propagator on its way.
 */
export type Slot = Variable | string | Node | Relay;

/** The values at one point of a function. A slot that is absent is clean. A state is never changed. */
export type State = ReadonlyMap<Slot, Value>;

export const SELF = 'this';
export const THROWN = '<thrown>';
/** For a source that marks all the code after it. */
export const CONTROL = '<control>';

export function stored(state: State, slot: Slot, value: Value): State {
  const isPlain = value.taints.length === 0 && !value.fields && !value.isCleansed;
  if (isPlain ? !state.has(slot) : state.get(slot) === value) return state;
  const next = new Map(state);
  if (isPlain) next.delete(slot);
  else next.set(slot, value);
  return next;
}

/** Where two ways meet. It is `a` itself if `b` adds nothing. */
export function merged(a: State, b: State): State {
  if (a === b) return a;
  let both: Map<Slot, Value> | undefined;
  for (const slot of new Set([...a.keys(), ...b.keys()])) {
    const own = a.get(slot) ?? CLEAN;
    const value = either(own, b.get(slot) ?? CLEAN);
    if (value === own) continue;
    both ??= new Map(a);
    both.set(slot, value);
  }
  return both ?? a;
}

export function isVariable(slot: Slot): slot is Variable {
  return typeof slot === 'object' && 'bindings' in slot;
}

/** Whether a slot ends with this function. */
export function isLocalTo(owner: Node, slot: Slot): boolean {
  return isVariable(slot)
    ? slot.scope.parent !== undefined && contains(owner, slot.scope)
    : slot instanceof Node && contains(owner, slot);
}

/** Whether it is a variable around this function. */
export function isSeenBy(inner: Node, slot: Slot): boolean {
  if (typeof slot === 'string') return slot !== SELF && slot !== THROWN;
  return isVariable(slot) && contains(slot.scope, inner) && !isLocalTo(inner, slot);
}
