import { isMet } from '../model/flow.ts';
import type { Span } from '../model/span.ts';
import { operatorOf } from '../syntax/forms.ts';
import { argumentsOf, lastName } from '../syntax/functions.ts';
import { literalOf } from '../syntax/literals.ts';
import type { Node } from '../syntax/node.ts';
import type { Binder, Semantics } from '../syntax/semantics.ts';
import { essenceOf } from '../syntax/semantics.ts';
import { categoryOfKey } from '../syntax/sensitive.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import type { Frame, Outcome } from './frame.ts';
import type { Mark } from './marks.ts';
import type { Slot } from './state.ts';
import { CONTROL, isVariable, SELF, stored } from './state.ts';
import type { Value } from './values.ts';
import {
  ANY,
  CLEAN,
  CLEANSED,
  either,
  fieldOf,
  isClean,
  labelsOf,
  madeOf,
  passing,
  shallow,
  sourced,
  withField,
  withoutFields,
  withoutTaintsOf,
} from './values.ts';

/** A variable, or a field of one. */
interface Place {
  slot: Slot;
  path: string[];
}

const POSITIONAL =
  /^(?:array_pattern|(?:tuple|list|slice)_pattern|pattern_list|expression_list|tuple|list|tuple_expression)$/;
const REST = /^(?:rest|(?:list_|dictionary_)?splat|remaining_field)_pattern$/;
/** By convention these tell how a call went, and hold nothing of what it was given. */
const STATUS = /^(?:err|error|e|ok|found|_)\d*$|Err$/;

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
  const inner = node && essenceOf(node, scopes.semantics);
  if (!inner) return ANY;
  if (/(?:property|field)_identifier/.test(inner.kind)) return inner.text;
  const literal = literalOf(inner, languageOfGrammar(scopes.tree.grammar))?.text;
  return literal === undefined || literal.startsWith('-') ? ANY : literal;
}

function isName(node: Node, { names, forms }: Semantics): boolean {
  return names.includes(node.kind) || node.kind === 'shorthand_field_identifier' || forms.get(node.kind) === 'self';
}

/** `&x` or `*x`, which stand for `x` here. */
export function pointee(node: Node, semantics: Semantics): Node | undefined {
  return semantics.forms.get(node.kind) === 'operation' && node.items.length === 1 && /^[&*]$/.test(operatorOf(node))
    ? node.items[0]
    : undefined;
}

function placeOf(frame: Frame, expression: Node): Place | undefined {
  const { semantics } = frame.scopes;
  const node = essenceOf(expression, semantics);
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

/** Binds a name, a field or a pattern. `at` is what the trace shows. */
export function bind(frame: Frame, target: Node, given: Value, at: Span = target): void {
  const { semantics } = frame.scopes;
  const marks = frame.marks.on(target).filter(({ role }) => role !== 'sink');
  const { here, after = CLEAN } = marked(frame, marks, target, given);
  const isCleansed = marks.some((mark) => mark.role === 'sanitizer' && (mark.effect || !mark.isExact));
  const value = isCleansed ? CLEANSED : after === CLEAN ? here : either(here, after);
  const { kind, items } = target;
  if (
    isName(target, semantics) ||
    kind in semantics.members ||
    semantics.forms.get(kind) === 'index' ||
    pointee(target, semantics)
  ) {
    write(frame, target, passing(value, at));
  } else if (POSITIONAL.test(kind)) bindEach(frame, items, value, at);
  else if (kind === 'object_pattern' || kind === 'struct_pattern') bindFields(frame, target, value, at);
  else if (kind.endsWith('assignment_pattern') && items[0] && items[1]) {
    bind(frame, items[0], either(value, frame.evaluate(items[1])), at);
  } else if (kind !== 'dotted_name' || items.length === 1) {
    const isPart = /^(?:dict|class|tuple_struct)_pattern$/.test(kind);
    const inner = /^(?:class|keyword|tuple_struct)_pattern$/.test(kind) ? items.slice(1) : items;
    // `Some(x)` and `Ok(x)` only wrap a value.
    const part = isPart && !/^(?:Some|Ok)\b/.test(target.text) ? fieldOf(value, ANY) : value;
    for (const each of inner) bind(frame, each, target.text.startsWith('Err(') ? CLEAN : part, at);
  }
}

/** Binds `a, b` to the parts of one value. */
function bindEach(frame: Frame, targets: readonly Node[], value: Value, at: Span): void {
  const rest = targets.findIndex(({ kind }) => REST.test(kind));
  const hasHoles = targets[0]?.parent?.kind === 'array_pattern' && /[[,]\s*,/.test(targets[0].parent.text);
  // In `user, password = credentials()`, the names tell which part is the sensitive one.
  const isNamed = (target: Node): boolean => categoryOfKey(target.text, target) !== undefined;
  const isSorted = frame.question.sensitive.length > 0 && targets.some(isNamed);
  for (const [index, target] of targets.entries()) {
    const isWhole = targets.length === 1 && target.parent?.kind === 'expression_list';
    const part = isWhole ? value : fieldOf(value, hasHoles || (rest >= 0 && index >= rest) ? ANY : String(index));
    const own = isSorted && !isNamed(target) ? withoutTaintsOf(part, value) : part;
    bind(frame, target, index > 0 && !value.fields && isStatus(frame, target) ? CLEAN : own, at);
  }
}

export function isStatus({ question }: Frame, target: Node): boolean {
  return question.isDeep && STATUS.test(target.text);
}

function bindFields(frame: Frame, pattern: Node, value: Value, at: Span): void {
  const taken: string[] = [];
  for (const entry of pattern.items.slice(pattern.kind === 'struct_pattern' ? 1 : 0)) {
    if (REST.test(entry.kind)) {
      bind(frame, entry, isClean(value) ? CLEAN : withoutFields(value, taken), at);
      continue;
    }
    const name = entry.items.find(({ kind }) => kind !== 'mutable_specifier') ?? entry;
    const key = keyOf(frame, name);
    const category = categoryOfKey(key, name);
    const part = fieldOf(value, key);
    const isSource = category && frame.question.sensitive.includes(category) && !part.isCleansed;
    const target = /^(?:pair|field)_pattern$/.test(entry.kind) ? (entry.items.at(-1) ?? entry) : entry;
    bind(frame, target, isSource ? either(part, sensitiveAt(name)) : part, at);
    if (key !== ANY) taken.push(key);
  }
}

export function sensitiveAt({ start, end }: Span): Value {
  return shallow(sourced({ start, end }));
}

/** Works out a declaration or an assignment. */
export function assign(frame: Frame, node: Node, binder: Binder): Outcome {
  const { scopes, question } = frame;
  const source = node.field(binder.value ?? '');
  const targets = node.kind === 'as_pattern' ? node.items.slice(1) : node.fields(binder.target);
  if (!source) return { value: CLEAN };
  let value = frame.evaluate(source, node);
  if (binder.iterates) value = fieldOf(value, ANY);
  const operands = [value];
  const changes = /^[^:=]+=$/.test(operatorOf(node));
  for (const whole of targets) {
    const target = essenceOf(whole, scopes.semantics);
    const parts =
      target.kind in scopes.semantics.members || scopes.semantics.forms.get(target.kind) === 'index'
        ? target.items
        : [];
    if (changes) {
      const old = frame.evaluate(target, node);
      value = /^(?:\|\||\?\?|&&)=$/.test(operatorOf(node)) ? either(old, value) : madeOf(old, value);
    } else operands.push(...parts.map((part) => frame.evaluate(part, target)).slice(question.isDeep ? 2 : 1));
    for (const mark of frame.marks.on(target, node))
      if (mark.role === 'sink' && parts.length > 0) frame.reach(mark, target, value);
    if (question.sensitive.length > 0 && !changes && overwrites(frame, target, source)) value = CLEANSED;
  }
  const at = {
    start: Math.min(source.start, targets[0]?.start ?? Infinity),
    end: Math.max(source.end, targets.at(-1)?.end ?? 0),
  };
  if (targets.length > 1) bindEach(frame, targets, value, at);
  else if (targets[0]) bind(frame, targets[0], value, at);
  return { value, operands: madeOf(...operands) };
}

/** A literal that replaces sensitive data hides it. One that is its first value is that data. */
function overwrites({ scopes }: Frame, target: Node, source: Node): boolean {
  const inner = essenceOf(source, scopes.semantics);
  if (inner.kind !== 'undefined' && !literalOf(inner, languageOfGrammar(scopes.tree.grammar))) return false;
  if (/^(?:true|false)$/i.test(inner.text)) return true;
  return !isName(target, scopes.semantics) || (scopes.variableOf(target)?.sites[0]?.name ?? target) !== target;
}
