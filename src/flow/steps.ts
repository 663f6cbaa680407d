import type { Node } from '../syntax/node.ts';
import { bind, elementOf } from './binding.ts';
import type { Frame } from './frame.ts';
import { read } from './places.ts';
import type { Slot } from './state.ts';
import { stored, THROWN } from './state.ts';
import { partsOfCase } from './statements.ts';
import type { Value } from './values.ts';
import { CLEAN, either, isClean, madeOf, passing, withField } from './values.ts';
import type { Step } from './wiring.ts';

/** Does to the state what one step of a function does. */
export function perform(frame: Frame, { action, node, owner }: Step): void {
  const kept = (owner && frame.state.get(owner)) || CLEAN;
  if (action === 'run' || action === 'test') frame.evaluate(node);
  else if (action === 'throw') keep(frame, THROWN, passing(frame.evaluate(node), node));
  else if (action === 'give' && owner) {
    const value = isBareReturn(frame, node) ? namedResults(frame) : frame.evaluate(node);
    // A generator's result is all that it has yielded.
    keep(frame, owner, owner === frame.owner && !value.isCleansed ? either(passing(value, node), kept) : value);
  } else if (action === 'each') takeNext(frame, node, kept);
  else if (action === 'case' && owner) matchCase(frame, node, owner, kept);
  else if (action === 'catch') {
    const name = node.field('parameter') ?? node.items.find(({ kind }) => kind === 'as_pattern')?.items.at(-1);
    if (name) bind(frame, name, frame.state.get(THROWN) ?? CLEAN);
  }
}

function isBareReturn({ scopes }: Frame, { kind, items }: Node): boolean {
  return scopes.semantics.forms.get(kind) === 'return' && items.length === 0;
}

function keep(frame: Frame, slot: Slot, value: Value): void {
  frame.state = stored(frame.state, slot, value);
}

/** A bare `return` in Go gives the results by their names. */
function namedResults(frame: Frame): Value {
  const results = frame.owner.field('result');
  const names = results?.kind === 'parameter_list' ? results.items.flatMap((each) => each.fields('name')) : [];
  const values = names.map((name) => read(frame, name));
  return values.length === 1
    ? madeOf(...values)
    : values.reduce((all, each, at) => (isClean(each) ? all : withField(all, [String(at)], each, true)), CLEAN);
}

function takeNext(frame: Frame, loop: Node, all: Value): void {
  const target = loop.field(frame.scopes.semantics.binders[loop.kind]?.target ?? '');
  const element = elementOf(frame, loop, all);
  // Go gives the key and the element, or alone the key or what a channel sends. A key is tainted where all of the collection is.
  const [key, value] = loop.kind === 'range_clause' ? (target?.items ?? []) : [];
  if (key)
    bind(
      frame,
      key,
      frame.question.isDeep && /^(?:[ijn]|idx|index)$/.test(key.text)
        ? CLEAN
        : value
          ? { taints: element.taints }
          : element,
    );
  if (value) bind(frame, value, element);
  else if (target && !key) bind(frame, target, element);
}

function matchCase(frame: Frame, clause: Node, statement: Node, subject: Value): void {
  const alias = statement.field('alias');
  if (alias) bind(frame, alias, subject);
  for (const part of partsOfCase(clause).head) {
    const guard = part.kind === 'match_pattern' ? part.field('condition') : undefined;
    if (!part.kind.endsWith('_pattern')) frame.evaluate(part);
    else for (const pattern of part.items) if (pattern !== guard) bind(frame, pattern, subject);
    if (guard) frame.evaluate(guard);
  }
}
