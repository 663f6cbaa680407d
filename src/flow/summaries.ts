import { signatureOf } from '../syntax/functions.ts';
import type { Node } from '../syntax/node.ts';
import { CONSTRUCTOR, methodOf } from './callees.ts';
import type { Frame, Summary } from './frame.ts';
import { slotOf } from './places.ts';
import type { Slot, State } from './state.ts';
import { isSeenBy, isVariable, SELF } from './state.ts';
import type { Value } from './values.ts';
import { applied, CLEAN, inputAt, passing, withField } from './values.ts';

/** The state in which a function starts when it is summed up: each variable that it sees stands for an input. */
export function entryState({ scopes }: Frame, callee: Node, seen: readonly Slot[]): State {
  const { receiver, parameters } = signatureOf(callee, scopes.semantics);
  const entry = new Map(seen.map((slot, at) => [slot, inputAt(parameters.length + 1 + at)]));
  return receiver ? entry : entry.set(SELF, inputAt(0));
}

/** What a caller can tell of the state at the end of a function. */
export function effectsOf(
  frame: Frame,
  seen: readonly Slot[],
  end: State | undefined,
): Omit<Summary, 'reaches' | 'thrown'> {
  const { owner, scopes } = frame;
  const { receiver, parameters } = signatureOf(owner, scopes.semantics);
  // A parameter that is given a new value no longer stands for the caller's object.
  const slots = [receiver, ...parameters].map((parameter) => {
    const slot = parameter ? slotOf(frame, parameter.target) : SELF;
    return slot === SELF || (isVariable(slot) && slot.bindings.length === 1) ? slot : undefined;
  });
  const changes = [...slots, ...seen].flatMap((slot, index) => {
    const value = (slot && end?.get(slot)) || CLEAN;
    const isSame = !value.fields && value.taints.length === 1 && value.taints[0]?.key === inputAt(index).taints[0]?.key;
    return slot && end && !isSame ? [[index, value] as const] : [];
  });
  return {
    result: end?.get(owner) ?? CLEAN,
    changes: new Map(changes),
    outer: new Map([...(end ?? [])].filter(([slot]) => !seen.includes(slot) && isSeenBy(owner, slot))),
    handed: parameters.map(({ target }) => end?.get(target) ?? CLEAN),
  };
}

/** What the fields and the constructor of a class have put into an object by the time that `method` runs. */
export function newObject(frame: Frame, container: Node, method: Node): Value {
  const fields = (container.field('body')?.items ?? []).filter(({ kind }) => kind.endsWith('field_definition'));
  const started = fields.reduce((all, field) => {
    const [name, value] = [field.field('name') ?? field.field('key'), field.field('value')];
    return name && value ? withField(all, [name.text], passing(frame.evaluate(value), field), true) : all;
  }, CLEAN);
  if (CONSTRUCTOR.test((method.field('name') ?? method).text)) return started;
  const maker = methodOf(container, container.kind === 'class_definition' ? '__init__' : 'constructor', frame.scopes);
  const made = maker && frame.marks.mayGive(maker) ? frame.summaryOf(maker, [])?.changes.get(0) : undefined;
  return made ? applied(made, [started]) : started;
}
