import { isMet } from '../model/flow.ts';
import { contains } from '../model/span.ts';
import { categoryOf, categoryOfKey } from '../semantic/sensitive.ts';
import { branchesOf, isControl, isTest, operatorOf } from '../syntax/forms.ts';
import { callOf, holderOf, isFunction, lastName } from '../syntax/functions.ts';
import { enclosing, type Node } from '../syntax/node.ts';
import { isVariableName, passedOn } from '../syntax/semantics.ts';
import { assign } from './binding.ts';
import { callGetter, evaluateCall } from './calls.ts';
import { collectionOf, comprehensionOf, inList } from './collections.ts';
import type { Frame, Outcome } from './frame.ts';
import { followsHost } from './hosts.ts';
import type { Mark, RelayEnd } from './marks.ts';
import { assuming } from './narrow.ts';
import { isChecked, keyOf, marked, pointee, read, sensitiveAt, write } from './places.ts';
import { CONTROL, merged, stored } from './state.ts';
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
  partOf,
  passing,
  relabelled,
  sourced,
} from './values.ts';

/** Works out an expression, and lets the rule's marks act on it. */
export function evaluate(frame: Frame, node: Node, outer: Node | undefined): Value {
  const { question, scopes } = frame;
  const marks = frame.marks.on(node, outer);
  const operand = passedOn(node, scopes.semantics);
  // What is around the operand is the same expression, so an exact mark acts on both.
  const outcome: Outcome = operand ? { value: frame.evaluate(operand, outer) } : outcomeOf(frame, node, marks);
  let { here: value, after } = marks.length > 0 ? marked(frame, marks, node, outcome.value) : { here: outcome.value };
  const category =
    question.sensitive.length > 0 && !operand && !value.isCleansed && frame.marks.mayGive(node)
      ? categoryOf(node, scopes)
      : undefined;
  const isSensitive = category !== undefined && question.sensitive.includes(category);
  const sanitizers = marks.filter((mark) => mark.role === 'sanitizer');
  if (isSensitive) value = either(value, sensitiveAt(node));
  // A field of a source that has been checked stays clean when it is read again.
  const isHarmless =
    question.isDeep &&
    !isClean(value) &&
    (isChecked(frame, node) || (question.barriers.fixedHosts && followsHost(node, scopes)));
  if (sanitizers.length > 0 || isHarmless) value = CLEANSED;
  // A value that starts here has not passed through here.
  else if (outcome.isStopped || (!isClean(outcome.value) && question.sanitizes?.(node))) {
    const own = either(marked(frame, marks, node, CLEAN).here, isSensitive ? sensitiveAt(node) : CLEAN);
    value = isClean(own) ? CLEANSED : own;
  }

  for (const mark of marks) {
    if (mark.role === 'from') relay(frame, mark, node, value);
    if (mark.role !== 'sink') continue;
    const taken = mark.takes === 'value' ? undefined : (outcome[mark.takes] ?? outcome.operands);
    // The operand has told what went into it.
    if (operand && mark.takes !== 'value' && contains(mark, operand) && question.isDeep) continue;
    const reaching = question.isDeep ? (taken ?? value) : sanitizers.length > 0 ? CLEAN : madeOf(taken ?? CLEAN, value);
    frame.reach(mark, node, madeOf(reaching, frame.state.get(CONTROL) ?? CLEAN));
  }
  if (after && sanitizers.length === 0) write(frame, node, after, true);
  if (sanitizers.some(({ effect }) => effect)) write(frame, node, CLEANSED);
  return value;
}

function relay(frame: Frame, { relay, other }: RelayEnd, node: Node, value: Value): void {
  const { requires, label, replaces, effect } = relay;
  const isTaken = !requires || isMet(requires, labelsOf(value));
  const taints = (isTaken ? madeOf(value).taints : []).map((taint) =>
    label && (replaces?.includes(taint.label) ?? true) ? relabelled(taint, label) : taint,
  );
  frame.state = stored(frame.state, relay, { taints });
  // The other end may have been worked out already.
  const isNear =
    other &&
    enclosing(node, (each) => contains(each, other))?.kind.match(/statement$|block$|^module$|^program$/) === null;
  if (effect && isNear && taints.length > 0) write(frame, other, passing({ taints }, other), true);
}

function outcomeOf(frame: Frame, node: Node, marks: readonly Mark[]): Outcome {
  const { semantics } = frame.scopes;
  const { kind } = node;
  const form = semantics.forms.get(kind);
  if (form === 'self' || semantics.names.includes(kind))
    return { value: isVariableName(node, semantics) || form ? read(frame, node) : CLEAN };
  if (kind in semantics.members) return { value: memberOf(frame, node) };
  if (kind in semantics.calls || form === 'macro') {
    const sources = marks.filter((mark) => mark.role === 'source').map((mark) => sourced(mark));
    return evaluateCall(frame, node, madeOf(...sources));
  }
  if (isFunction(node, semantics)) return { value: functionAt(frame, node) };
  const binder = semantics.binders[kind];
  if (binder?.value && !isControl(form)) return assign(frame, node, binder);
  switch (form) {
    case 'inert':
      return { value: CLEAN };
    case 'index':
      return indexOf(frame, node);
    case 'test':
    case 'operation':
      return operationOf(frame, node, form === 'test' || isTest(node));
    case 'choice':
      return { value: choiceOf(frame, node) };
    case 'record':
    case 'list':
      return { value: collectionOf(frame, node, form === 'list') };
    case 'comprehension':
      return { value: comprehensionOf(frame, node) };
    case 'delete':
      for (const target of node.items.flatMap((each) => (each.kind === 'expression_list' ? each.items : each)))
        write(frame, target, CLEANSED);
      return { value: CLEAN };
    case 'yield': {
      const given = madeOf(...partsOf(frame, node));
      frame.state = stored(
        frame.state,
        frame.owner,
        either(frame.state.get(frame.owner) ?? CLEAN, inList(passing(given, node))),
      );
      return { value: CLEAN, operands: given };
    }
    case 'spread':
      return { value: fieldOf(partsOf(frame, node)[0] ?? CLEAN, ANY) };
    case 'keyword':
    case 'return':
      return { value: node.items.slice(-1).map((each) => frame.evaluate(each, node))[0] ?? CLEAN };
    case 'throw':
      return { value: madeOf(...partsOf(frame, node)) };
    default:
      // The graph has run a block that stands within an expression, and kept its value.
      if (semantics.hasBlockValues && isControl(form)) return { value: frame.state.get(node) ?? CLEAN };
      return { value: compoundOf(frame, node) };
  }
}

function partsOf(frame: Frame, node: Node): Value[] {
  return node.items.map((item) => frame.evaluate(item, node));
}

/** Whatever has no form of its own is made of its parts. */
function compoundOf(frame: Frame, node: Node): Value {
  const parts = partsOf(frame, node);
  if (node.kind === 'send_statement' && node.items[0])
    write(frame, node.items[0], passing(madeOf(...parts), node), true);
  // A macro's format string names variables in braces.
  if (node.kind.endsWith('string_literal') && node.parent?.kind.startsWith('macro_')) {
    for (const { 1: name, index } of node.text.replaceAll('{{', '  ').matchAll(/\{(\w+)(?=[:}])/g)) {
      const value = read(frame, node, name);
      const category = value.isCleansed ? undefined : categoryOfKey(name ?? '', node);
      const place = { start: node.start + index + 1, end: node.start + index + 1 + (name?.length ?? 0) };
      parts.push(value, category && frame.question.sensitive.includes(category) ? sensitiveAt(place) : CLEAN);
    }
  }
  return frame.question.barriers.expressions ? CLEAN : madeOf(...parts);
}

/** A method stands for its object, so that the call can see all of that. */
function memberOf(frame: Frame, node: Node): Value {
  const { scopes, question } = frame;
  const owner = node.items[0] ? frame.evaluate(node.items[0], node) : CLEAN;
  if (callOf(node, scopes.semantics)) return owner.isCleansed ? CLEAN : owner;
  const name = lastName(node, scopes.semantics);
  const got = question.isDeep && node.items[0] && callGetter(frame, node, { node: node.items[0], value: owner });
  if (got) return got;
  if (question.barriers.expressions) return owner.fields?.get(name) ?? CLEAN;
  return question.isDeep && name === 'length' ? CLEANSED : fieldOf(owner, name);
}

function indexOf(frame: Frame, node: Node): Outcome {
  const { barriers, isDeep } = frame.question;
  const [owner = CLEAN, ...indexes] = partsOf(frame, node);
  const key = keyOf(frame, node.items[1]);
  // Semgrep takes all unknown indexes for the same one.
  const element =
    node.items[1]?.kind === 'slice'
      ? barriers.unknownCalls
        ? partOf(owner)
        : madeOf(owner)
      : ((isDeep ? undefined : owner.fields?.get(key)) ?? fieldOf(owner, key));
  const value = barriers.expressions ? CLEAN : barriers.indexes ? element : either(element, madeOf(...indexes));
  return { value, operands: madeOf(element, ...indexes) };
}

function operationOf(frame: Frame, node: Node, isQuestion: boolean): Outcome {
  const { barriers, isDeep } = frame.question;
  const { semantics } = frame.scopes;
  const operator = operatorOf(node);
  const [left, right] = node.items;
  if (left && right && /^(?:&&|\|\||\?\?|and|or)$/.test(operator)) {
    const first = frame.evaluate(left, node);
    const second = perhaps(frame, () => {
      if (operator !== '??') frame.state = assuming(frame, left, /^(?:&&|and)$/.test(operator));
      return frame.evaluate(right, node);
    });
    // All that `a && b` can give of `a` is that it is empty.
    const value = isDeep && /^(?:&&|and)$/.test(operator) ? second : either(first, second);
    return { value: barriers.expressions ? CLEAN : value, operands: madeOf(first, second) };
  }
  const parts = partsOf(frame, node);
  if (pointee(node, semantics) || operator === ',') return { value: parts.at(-1) ?? CLEAN };
  if (operator === 'delete' && left) write(frame, left, CLEANSED);
  const operands = madeOf(...parts);
  const isArithmetic =
    barriers.arithmetic &&
    (/^[-/]$/.test(operator) || (operator !== '%' && node.items.some(({ kind }) => semantics.numbers.includes(kind))));
  const isStopped = barriers.expressions || isArithmetic || (isQuestion && barriers.comparisons);
  return { value: isStopped ? CLEANSED : operands, operands: isDeep || !isStopped ? operands : undefined };
}

/** Works out something that may not run. */
function perhaps(frame: Frame, work: () => Value): Value {
  const before = frame.state;
  const value = work();
  frame.state = merged(before, frame.state);
  return value;
}

function choiceOf(frame: Frame, node: Node): Value {
  const branches = branchesOf(node);
  const condition = node.items.find((each) => !branches.includes(each));
  if (condition) frame.evaluate(condition, node);
  const before = frame.state;
  const ends = branches.map((branch, at) => {
    frame.state = before;
    if (condition) frame.state = assuming(frame, condition, at === 0);
    return { value: frame.evaluate(branch, node), state: frame.state };
  });
  frame.state = ends.map(({ state }) => state).reduce(merged, frame.state);
  return ends.map(({ value }) => value).reduce(either, ends[0]?.value ?? CLEAN);
}

/** One with a name is followed when its surroundings are done. Any other may run at once. */
function functionAt(frame: Frame, node: Node): Value {
  if (!holderOf(node, frame.scopes.semantics)) frame.enter(node, () => CLEAN);
  else frame.define(node);
  return CLEANSED;
}
