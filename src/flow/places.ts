import { isMet } from '../model/flow.ts';
import type { Span } from '../model/span.ts';
import type { Scopes } from '../semantic/scopes.ts';
import { operatorOf } from '../syntax/forms.ts';
import { argumentsOf, calleeOf, lastName } from '../syntax/functions.ts';
import { literalOf } from '../syntax/literals.ts';
import type { Node } from '../syntax/node.ts';
import type { Semantics } from '../syntax/semantics.ts';
import { underlying } from '../syntax/semantics.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import type { Frame } from './frame.ts';
import type { Mark } from './marks.ts';
import type { Slot } from './state.ts';
import { CONTROL, isVariable, SELF, stored } from './state.ts';
import type { Value } from './values.ts';
import { ANY, CLEAN, either, labelsOf, passing, shallow, sourced, withField } from './values.ts';

/** A variable, or a field of one. */
interface Place {
  slot: Slot;
  path: string[];
}

export function slotOf({ scopes }: Frame, name: Node, text: string = name.text): Slot {
  return scopes.semantics.forms.get(name.kind) === 'self' ? SELF : (scopes.variableOf(name, text) ?? text);
}

export function read(frame: Frame, name: Node, text: string = name.text): Value {
  const isSelf = frame.scopes.semantics.forms.get(name.kind) === 'self';
  // Looking a name up costs more than seeing that no such name is tainted.
  for (const slot of frame.state.keys()) {
    if (isSelf || slot === text || (isVariable(slot) && slot.name === text))
      return frame.state.get(slotOf(frame, name, text)) ?? CLEAN;
  }
  return CLEAN;
}

/** The key that an index or the name of an entry stands for. */
export function keyOf({ scopes }: Frame, node: Node | undefined): string {
  const inner = node && underlying(node, scopes.semantics);
  if (!inner) return ANY;
  if (/(?:property|field)_identifier/.test(inner.kind)) return inner.text;
  const literal = literalOf(inner, languageOfGrammar(scopes.tree.grammar))?.text;
  return literal === undefined || literal.startsWith('-') ? ANY : literal;
}

export function isName(node: Node, { names, forms }: Semantics): boolean {
  return names.includes(node.kind) || node.kind === 'shorthand_field_identifier' || forms.get(node.kind) === 'self';
}

/** `&x` or `*x`, which stand for `x` here. */
export function pointee(node: Node, semantics: Semantics): Node | undefined {
  return semantics.forms.get(node.kind) === 'operation' && node.items.length === 1 && /^[&*]$/.test(operatorOf(node))
    ? node.items[0]
    : undefined;
}

/** What these methods give is as harmless as their object. */
const SAME_TEXT = /^(?:as_str|as_ref|trim|strip|toString|to(?:Lower|Upper)Case|lower|upper|to_(?:lower|upper)case)$/;

/** The `x` in `&x.trim()`. */
export function textOf(scopes: Scopes, expression: Node): Node {
  const { semantics } = scopes;
  const node = underlying(expression, semantics);
  const callee = node.kind in semantics.calls && argumentsOf(node).length === 0 ? calleeOf(node, semantics) : undefined;
  const isSame = callee && callee.kind in semantics.members && SAME_TEXT.test(lastName(callee, semantics));
  const inner = isSame ? callee.items[0] : node.kind === 'named_expression' ? node.items[0] : pointee(node, semantics);
  return inner ? textOf(scopes, inner) : node;
}

function placeOf(frame: Frame, expression: Node): Place | undefined {
  const { semantics } = frame.scopes;
  const node = underlying(expression, semantics);
  if (isName(node, semantics)) return { slot: slotOf(frame, node), path: [] };
  const isIndex = semantics.forms.get(node.kind) === 'index';
  const [owner, index] = node.items;
  if (owner && /^(?:\?\?|\|\|)=$/.test(operatorOf(node))) return placeOf(frame, owner);
  if (
    owner &&
    node.kind in semantics.calls &&
    /^(?:get|setdefault|entry|or_default)$/.test(lastName(owner, semantics))
  ) {
    const table =
      frame.question.isDeep && owner.kind in semantics.members ? placeOf(frame, owner.items[0] ?? owner) : undefined;
    return table && { ...table, path: [...table.path, keyOf(frame, argumentsOf(node)[0])] };
  }
  const place =
    owner && (isIndex || node.kind in semantics.members || pointee(node, semantics))
      ? placeOf(frame, owner)
      : undefined;
  if (!place || !index) return place;
  return { ...place, path: [...place.path, isIndex ? keyOf(frame, index) : lastName(node, semantics)] };
}

export function isChecked(frame: Frame, field: Node): boolean {
  const place = field.items.length > 1 ? placeOf(frame, field) : undefined;
  const value = place?.path.reduce((owner, key) => owner?.fields?.get(key), frame.state.get(place.slot));
  return !!place && place.path.length > 0 && !place.path.includes(ANY) && value?.isCleansed === true;
}

/** Gives a variable or a field a value, which `adds` to the one that it has or replaces it. Other targets are left. */
export function write(frame: Frame, target: Node, given: Value, adds = false, below: readonly string[] = []): void {
  // Only a name that could pass for sensitive needs to be remembered as harmless.
  const value = given.isCleansed && !frame.marks.mayGive(target) ? CLEAN : given;
  const place = placeOf(frame, target);
  if (!place) return;
  const path = [...place.path, ...below];
  const isSure = !adds && !(frame.question.isDeep && path.includes(ANY));
  frame.state = stored(frame.state, place.slot, withField(frame.state.get(place.slot) ?? CLEAN, path, value, isSure));
}

/** What these marks make of a value: a source adds to it, and a propagator hands on what it took. */
export function marked(frame: Frame, marks: readonly Mark[], node: Node, given: Value): { here: Value; after?: Value } {
  let [here, added] = [given, CLEAN];
  for (const mark of marks.toSorted(
    (a, b) => Number('requires' in a && !!a.requires) - Number('requires' in b && !!b.requires),
  )) {
    if (mark.role !== 'source' && mark.role !== 'to') continue;
    if (mark.role === 'source' && mark.requires && !isMet(mark.requires, labelsOf(here))) continue;
    const value =
      mark.role === 'source' ? sourced(mark, mark.label) : passing(frame.state.get(mark.relay) ?? CLEAN, node);
    const { effect } = mark.role === 'source' ? mark : mark.relay;
    if (mark.role === 'source' && mark.isControl)
      frame.state = stored(frame.state, CONTROL, either(frame.state.get(CONTROL) ?? CLEAN, value));
    else if (effect !== 'only') here = either(here, value);
    if (effect) added = either(added, value);
  }
  return { here, after: added === CLEAN ? undefined : added };
}

export function sensitiveAt({ start, end }: Span): Value {
  return shallow(sourced({ start, end }));
}
