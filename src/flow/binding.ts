import type { Span } from '../model/span.ts';
import { categoryOfKey } from '../semantic/sensitive.ts';
import { operatorOf } from '../syntax/forms.ts';
import { literalOf } from '../syntax/literals.ts';
import type { Node } from '../syntax/node.ts';
import type { Binder } from '../syntax/semantics.ts';
import { underlying } from '../syntax/semantics.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import { latestValue } from './callees.ts';
import type { Frame, Outcome } from './frame.ts';
import { isName, keyOf, marked, pointee, sensitiveAt, write } from './places.ts';
import type { Value } from './values.ts';
import {
  ANY,
  CLEAN,
  CLEANSED,
  either,
  fieldOf,
  isClean,
  KEYS,
  keysOf,
  madeOf,
  passing,
  withoutFields,
  withoutTaintsOf,
} from './values.ts';

const POSITIONAL =
  /^(?:array_pattern|(?:tuple|list|slice)_pattern|pattern_list|expression_list|tuple|list|tuple_expression)$/;
const REST = /^(?:rest|(?:list_|dictionary_)?splat|remaining_field)_pattern$/;
/** By Go's convention these tell how a call went, and hold nothing of what it was given. */
const STATUS = /^(?:err|error|e|ok|found|_)\d*$|Err$/;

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

export function isStatus({ question, scopes }: Frame, target: Node): boolean {
  return question.isDeep && scopes.semantics.returnsStatus === true && STATUS.test(target.text);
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

/** What a loop takes from its collection. A script's `for…in` takes the keys, and so does Python from a dictionary. */
export function elementOf({ scopes, question }: Frame, loop: Node, all: Value): Value {
  const collection = question.isDeep && all.fields ? loop.field('right') : undefined;
  const takesKeys =
    (question.isDeep && loop.kind === 'for_in_statement' && loop.children.some(({ kind }) => kind === 'in')) ||
    (collection && latestValue(collection, scopes)?.kind.startsWith('dictionary'));
  return takesKeys ? keysOf(all) : fieldOf(all, ANY);
}

/** Works out a declaration or an assignment. */
export function assign(frame: Frame, node: Node, binder: Binder): Outcome {
  const { scopes, question } = frame;
  const source = node.field(binder.value ?? '');
  const targets = node.kind === 'as_pattern' ? node.items.slice(1) : node.fields(binder.target);
  if (!source) return { value: CLEAN };
  let value = frame.evaluate(source, node);
  if (binder.iterates) value = elementOf(frame, node, value);
  const operands = [value];
  const changes = /^[^:=]+=$/.test(operatorOf(node));
  for (const whole of targets) {
    const target = underlying(whole, scopes.semantics);
    const parts =
      target.kind in scopes.semantics.members || scopes.semantics.forms.get(target.kind) === 'index'
        ? target.items
        : [];
    if (changes) {
      const old = frame.evaluate(target, node);
      value = /^(?:\|\||\?\?|&&)=$/.test(operatorOf(node)) ? either(old, value) : madeOf(old, value);
    } else {
      const [, key = CLEAN, ...further] = parts.map((part) => frame.evaluate(part, target));
      operands.push(...(question.isDeep ? [] : [key]), ...further);
      if (question.isDeep && parts[0] && keyOf(frame, parts[1]) === ANY && !isClean(madeOf(key, value)))
        write(frame, parts[0], isClean(key) ? { taints: [] } : passing(key, node), true, [KEYS]);
    }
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
  const inner = underlying(source, scopes.semantics);
  if (inner.kind !== 'undefined' && !literalOf(inner, languageOfGrammar(scopes.tree.grammar))) return false;
  if (/^(?:true|false)$/i.test(inner.text)) return true;
  return !isName(target, scopes.semantics) || (scopes.variableOf(target)?.bindings[0]?.name ?? target) !== target;
}
