import { contains } from '../model/span.ts';
import { words } from '../support/text.ts';
import type { Parameter } from '../syntax/functions.ts';
import { argumentsOf, calleeOf, isFunction, lastName, signatureOf } from '../syntax/functions.ts';
import type { Node } from '../syntax/node.ts';
import { essenceOf } from '../syntax/semantics.ts';
import { isMeasure } from '../syntax/sensitive.ts';
import type { Callee } from './callees.ts';
import type { Frame, Outcome } from './frame.ts';
import { isStatus, write } from './places.ts';
import { isSeenBy, SELF, stored } from './state.ts';
import type { Value } from './values.ts';
import { ANY, applied, CLEAN, CLEANSED, either, isClean, madeOf, passing, withField } from './values.ts';

/** Methods that put their arguments into their object. */
const FILLING = new Set(
  words(`push unshift splice add set append appendleft extend insert update setdefault put write writelines 
    push_str push_back push_front extend_from_slice write_str write_all Add Set Store Write WriteString WriteByte`),
);
/** Functions that put their other arguments into their first. */
const FILLING_FIRST = /^(?:Object\.assign|fmt\.Fprint(?:f|ln)?|io\.(?:Copy|WriteString)|copy|setattr|write|writeln)$/;
/** They wrap or copy a value, and keep its fields. */
const KEEPING =
  /^(?:Some|Ok|Box::new|structuredClone|Promise\.resolve|Object\.freeze)$|\.(?:clone|unwrap|expect|copy|as_ref)$/;

interface Argument {
  node: Node;
  value: Value;
  name?: string;
  isSpread?: boolean;
}

/** `own` is what the call has for being a source itself, which its callbacks and what it fills get too. */
export function evaluateCall(frame: Frame, call: Node, own: Value): Outcome {
  const { scopes, question } = frame;
  const { semantics } = scopes;
  const callee = calleeOf(call, semantics);
  const isInline = (node: Node): boolean => isFunction(essenceOf(node, semantics), semantics);
  const nodes = argumentsOf(call);
  // A propagator takes from the arguments before it gives to the object, so they come first.
  const given = nodes.filter((node) => !isInline(node)).map((node) => argumentAt(frame, node, call));
  const inline = callee && isInline(callee) ? essenceOf(callee, semantics) : undefined;
  if (inline) return { value: frame.enter(inline, (parameter, index) => valueFor(parameter, index, given)) };

  const receiver = callee ? frame.evaluate(callee, call) : CLEAN;
  const passed = madeOf(...given.map(({ value }) => value));
  const operands = madeOf(receiver, passed);
  const offered = question.isDeep ? madeOf(operands, own) : CLEAN;
  const results = nodes.map((node) =>
    isInline(node)
      ? callBack(frame, essenceOf(node, semantics), offered)
      : question.isDeep
        ? callNamed(frame, node, call, offered)
        : CLEAN,
  );
  if (!question.isDeep) {
    const { calls, expressions } = question.barriers;
    return { value: calls || expressions ? CLEAN : madeOf(operands, ...results), operands };
  }

  const known = callee && semantics.forms.get(call.kind) !== 'macro' ? frame.calleeAt(callee) : undefined;
  const object =
    callee && essenceOf(callee, semantics).kind in semantics.members
      ? essenceOf(callee, semantics).items[0]
      : undefined;
  const all = nodes.map((node) => given.find((each) => contains(node, each.node)) ?? { node, value: CLEAN });
  const result = known && applySummary(frame, known, call, all, object && { node: object, value: receiver });
  if (result) return { value: either(result, madeOf(...results)), operands, arguments: passed };

  const [name, path] = callee
    ? [lastName(essenceOf(callee, semantics), semantics), callee.end - callee.start < 200 ? callee.text : '']
    : ['', ''];
  const fill = (target: Node, value: Value): void => {
    if (!isClean(value))
      write(frame, target, passing(value, call), true, value.fields || target === object ? [ANY] : []);
  };
  if (object && FILLING.has(name)) fill(object, given.map(({ value }) => value).reduce(either, CLEAN));
  for (const [index, { node }] of given.entries()) {
    const isFilled = index === 0 && FILLING_FIRST.test(path) && (path !== 'write' || call.kind === 'macro_invocation');
    if (isFilled || /^&mut\b/.test(node.text) || (semantics.sharesVariables && node.text[0] === '&'))
      fill(node, offered);
  }
  if (object === undefined && path === resolverOf(frame)) frame.state = stored(frame.state, frame.owner, passed);
  const kept = KEEPING.test(path)
    ? object && path.includes('.') && given.length === 0
      ? receiver
      : given.length === 1 && isClean(receiver)
        ? given[0]?.value
        : undefined
    : undefined;
  return { value: isMeasure(name) ? CLEANSED : (kept ?? madeOf(operands, ...results)), operands, arguments: passed };
}

function argumentAt(frame: Frame, node: Node, call: Node): Argument {
  const form = frame.scopes.semantics.forms.get(node.kind);
  const value = frame.evaluate(node, call);
  return form === 'keyword'
    ? { node: node.items.at(-1) ?? node, value, name: node.items[0]?.text }
    : { node, value, isSpread: form === 'spread' };
}

/** In `new Promise((resolve) => …)`, what is given to `resolve` is the result. */
function resolverOf({ owner, scopes }: Frame): string | undefined {
  const call = owner.parent?.parent;
  return call?.kind === 'new_expression' && call.items[0]?.text === 'Promise'
    ? signatureOf(owner, scopes.semantics).parameters[0]?.target.text
    : undefined;
}

function callBack(frame: Frame, callback: Node, offered: Value): Value {
  const isErrorFirst = (parameter: Parameter): boolean =>
    parameter.target.text !== 'e' && isStatus(frame, parameter.target);
  return frame.enter(callback, (parameter) => (isErrorFirst(parameter) ? CLEAN : offered));
}

/** A function of the file that is handed over by its name, as in `list.forEach(run)`. */
function callNamed(frame: Frame, node: Node, call: Node, offered: Value): Value {
  const { semantics } = frame.scopes;
  if (!semantics.names.includes(node.kind) && !(node.kind in semantics.members)) return CLEAN;
  const callee = !isClean(offered) || frame.marks.mayGive(node) ? frame.calleeAt(node) : undefined;
  return (callee && !callee.constructs && applySummary(frame, callee, call, [{ node: call, value: offered }])) || CLEAN;
}

function argumentsFor({ target, gathers }: Parameter, index: number, given: readonly Argument[]): Argument[] {
  const positional = given.filter(({ name }) => name === undefined);
  if (gathers)
    return gathers === 'named'
      ? given.filter(({ name, isSpread }) => name !== undefined || isSpread)
      : positional.slice(index).concat(positional.slice(0, index).filter(({ isSpread }) => isSpread));
  const named = given.filter(({ name }) => name === target.text);
  const spread = positional.findIndex(({ isSpread }) => isSpread);
  return named.length > 0
    ? named
    : spread >= 0 && spread <= index
      ? positional.slice(spread)
      : positional.slice(index, index + 1);
}

function valueFor(parameter: Parameter, index: number, given: readonly Argument[]): Value {
  const [first, ...more] = argumentsFor(parameter, index, given).map(({ value }) => value);
  const value = more.reduce(either, first ?? CLEAN);
  return parameter.gathers && !isClean(value) ? withField(CLEAN, [ANY], value, true) : value;
}

/** The result of a call. Undefined where the function has no summary. */
function applySummary(
  frame: Frame,
  callee: Callee,
  call: Node,
  all: readonly Argument[],
  object?: Argument,
): Value | undefined {
  const { node, constructs, isUnbound } = callee;
  const { receiver, parameters } = signatureOf(node, frame.scopes.semantics);
  const [self, given] = isUnbound && receiver ? [all[0], all.slice(1)] : [constructs ? undefined : object, all];
  const seen = [...frame.state].flatMap(([slot, value]) =>
    !isClean(value) && isSeenBy(node, slot) && frame.marks.mayRead(node, slot) ? [slot] : [],
  );
  const inputs = [
    self?.value ?? (node.kind === 'arrow_function' ? frame.state.get(SELF) : undefined) ?? CLEAN,
    ...parameters.map((parameter, index) => passing(valueFor(parameter, index, given), call)),
    ...seen.map((slot) => frame.state.get(slot) ?? CLEAN),
  ];
  if (inputs.every(isClean) && !frame.marks.mayGive(node)) return CLEAN;
  const summary = frame.summaryOf(node, seen);
  if (!summary) return undefined;
  for (const [sink, value] of summary.reaches) frame.reach(sink, undefined, applied(value, inputs));
  for (const [index, change] of summary.changes) {
    const value = applied(change, inputs);
    const parameter = parameters[index - 1];
    const [argument, more] =
      parameter && !parameter.gathers ? argumentsFor(parameter, index - 1, given) : index === 0 && self ? [self] : [];
    const slot = seen[index - 1 - parameters.length];
    if (slot) frame.state = stored(frame.state, slot, value);
    else if (argument && !more && !argument.isSpread) write(frame, argument.node, value);
  }
  for (const [slot, value] of summary.outer) frame.state = stored(frame.state, slot, applied(value, inputs));
  return passing(applied((constructs ? summary.changes.get(0) : summary.result) ?? CLEAN, inputs), call);
}
