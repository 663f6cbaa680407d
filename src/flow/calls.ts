import { contains } from '../model/span.ts';
import type { Parameter } from '../syntax/functions.ts';
import { argumentsOf, calleeOf, hasDecorator, isFunction, lastName, signatureOf } from '../syntax/functions.ts';
import type { Node } from '../syntax/node.ts';
import { underlying } from '../syntax/semantics.ts';
import { isStatus } from './binding.ts';
import type { Callee } from './callees.ts';
import type { Argument, Frame, Outcome } from './frame.ts';
import { byName, callOutside, HIDING, ITERATING, reshaped } from './library.ts';
import { read, write } from './places.ts';
import { isSeenBy, SELF, stored, THROWN } from './state.ts';
import type { Value } from './values.ts';
import { ANY, applied, CLEAN, either, fieldOf, isClean, madeOf, passing, withField } from './values.ts';

/** `own` is what the call has for being a source itself, which its callbacks and what it fills get too. */
export function evaluateCall(frame: Frame, call: Node, own: Value): Outcome {
  const { scopes, question } = frame;
  const { semantics } = scopes;
  const callee = calleeOf(call, semantics);
  const isInline = (node: Node): boolean => isFunction(underlying(node, semantics), semantics);
  const nodes = argumentsOf(call);
  // A propagator takes from the arguments before it gives to the object, so they come first.
  const given = nodes.filter((node) => !isInline(node)).map((node) => argumentAt(frame, node, call));
  const inline = callee && isInline(callee) ? underlying(callee, semantics) : undefined;
  if (inline) return { value: frame.enter(inline, (parameter, index) => valueFor(parameter, index, given)) };

  const receiver = callee ? frame.evaluate(callee, call) : CLEAN;
  const passed = madeOf(...given.map(({ value }) => value));
  const operands = madeOf(receiver, passed);
  const bare = callee && underlying(callee, semantics);
  const through = question.barriers.unknownCalls ? reshaped(frame, bare, receiver, passed) : operands;
  const offered = question.isDeep ? madeOf(through, own) : CLEAN;
  // A call that makes its arguments harmless does so for its callbacks too.
  const stops = question.barriers.unknownCalls || (nodes.length > given.length && question.sanitizes?.(call));
  const calledWith = stops ? madeOf(receiver, own) : offered;
  const object = bare && bare.kind in semantics.members ? bare.items[0] : undefined;
  const iterates = !!object && !!bare && ITERATING.test(lastName(bare, semantics));
  const all = nodes.map((node) => given.find((each) => contains(node, each.node)) ?? { node, value: CLEAN });
  const results = nodes.map((node, at) =>
    isInline(node)
      ? callBack(frame, underlying(node, semantics), (index) =>
          !iterates || !question.isDeep
            ? calledWith
            : index === 1
              ? CLEAN
              : either(fieldOf(receiver, ANY), madeOf(passed, own)),
        )
      : question.isDeep
        ? callNamed(frame, all[at]?.node ?? node, call, calledWith)
        : CLEAN,
  );
  if (!question.isDeep) {
    const { calls, expressions } = question.barriers;
    return { value: calls || expressions ? CLEAN : madeOf(operands, ...results), operands };
  }

  const known = callee && semantics.forms.get(call.kind) !== 'macro' ? frame.calleeAt(callee) : undefined;
  const self = known && selfOf(frame, object ?? (bare?.kind === 'super' ? bare : undefined), receiver);
  const result = known && applySummary(frame, known, call, all.slice(known.skips), self);
  if (result) return { value: either(result, madeOf(...results)), operands, arguments: passed };

  if (bare && !object && !isClean(passed)) handOn(frame, bare, passing(passed, call));
  const returned = nodes.some(isInline) ? results.reduce(either) : undefined;
  const value = callOutside(frame, { call, callee, object, receiver, given, offered, own, returned });
  const isStopped = !isClean(operands) && isClean(value ?? through) && !!bare && HIDING.test(lastName(bare, semantics));
  return { value: value ?? madeOf(through, ...results), operands, arguments: passed, isStopped };
}

/** The object of a method. In Python, `super()` stands for the first parameter. */
function selfOf(frame: Frame, node: Node | undefined, value: Value): Argument | undefined {
  const own =
    node?.items[0]?.text === 'super' ? signatureOf(frame.owner, frame.scopes.semantics).receiver?.target : undefined;
  return own ? { node: own, value: read(frame, own) } : node && { node, value };
}

/** What a function passes to one of its parameters is kept for its summary, or is the value of its promise. */
function handOn(frame: Frame, callee: Node, passed: Value): void {
  const { owner, scopes } = frame;
  const name = scopes.semantics.names.includes(callee.kind) ? scopes.variableOf(callee)?.bindings[0]?.name : undefined;
  const index =
    name && owner.parent
      ? signatureOf(owner, scopes.semantics).parameters.findIndex(({ target }) => target === name)
      : -1;
  const maker = owner.parent?.parent;
  const slot = index === 0 && maker?.kind === 'new_expression' && maker.items[0]?.text === 'Promise' ? owner : name;
  if (slot && index >= 0) frame.state = stored(frame.state, slot, either(frame.state.get(slot) ?? CLEAN, passed));
}

/** The value of a member that is a getter of the file. */
export function callGetter(frame: Frame, member: Node, object: Argument): Value | undefined {
  const { scopes } = frame;
  const isGetter = (node: Node | undefined): boolean =>
    node !== undefined &&
    isFunction(node, scopes.semantics) &&
    (node.children.some(({ kind }) => kind === 'get') || hasDecorator(node, 'property'));
  const isDeclared = scopes.occurrencesOf(lastName(member, scopes.semantics)).some(({ parent }) => isGetter(parent));
  const known = isDeclared ? frame.calleeAt(member) : undefined;
  return known && isGetter(known.node) ? applySummary(frame, known, member, [], object) : undefined;
}

function argumentAt(frame: Frame, node: Node, call: Node): Argument {
  const form = frame.scopes.semantics.forms.get(node.kind);
  const value = frame.evaluate(node, call);
  return form === 'keyword'
    ? { node: node.items.at(-1) ?? node, value, name: node.items[0]?.text }
    : { node, value, isSpread: form === 'spread' };
}

function callBack(frame: Frame, callback: Node, offered: (index: number) => Value): Value {
  return frame.enter(callback, (parameter, index) => (isStatus(frame, parameter.target) ? CLEAN : offered(index)));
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
  if (parameter.gathers === 'named') return byName(argumentsFor(parameter, index, given));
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
  for (const [index, parameter] of parameters.entries()) {
    const handed = applied(summary.handed[index] ?? CLEAN, inputs);
    for (const argument of isClean(handed) ? [] : argumentsFor(parameter, index, given)) {
      const callback = underlying(argument.node, frame.scopes.semantics);
      if (isFunction(callback, frame.scopes.semantics)) callBack(frame, callback, () => handed);
      else callNamed(frame, callback, call, handed);
    }
  }
  const thrown = passing(applied(summary.thrown, inputs), call);
  if (!isClean(thrown)) frame.state = stored(frame.state, THROWN, either(frame.state.get(THROWN) ?? CLEAN, thrown));
  for (const [slot, value] of summary.outer) frame.state = stored(frame.state, slot, applied(value, inputs));
  return passing(applied((constructs ? summary.changes.get(0) : summary.result) ?? CLEAN, inputs), call);
}
