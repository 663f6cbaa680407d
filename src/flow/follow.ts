import { isMet, PLAIN_LABEL } from '../model/flow.ts';
import { LIMITS } from '../model/limits.ts';
import type { Span } from '../model/span.ts';
import { outermostFirst } from '../model/span.ts';
import type { Scopes } from '../semantic/scopes.ts';
import { ensure } from '../support/collections.ts';
import { tick } from '../support/time-limit.ts';
import type { Parameter } from '../syntax/functions.ts';
import { containerOf, holderOf, signatureOf } from '../syntax/functions.ts';
import { Node } from '../syntax/node.ts';
import { bind } from './binding.ts';
import type { Callee } from './callees.ts';
import { resolveCallee } from './callees.ts';
import { evaluate } from './expressions.ts';
import type { Frame, Summary } from './frame.ts';
import { graphOf } from './graph.ts';
import type { Question, Sink } from './marks.ts';
import { Marks } from './marks.ts';
import { narrowed } from './narrow.ts';
import type { Answer, Shared } from './shared.ts';
import type { Slot, State } from './state.ts';
import { CONTROL, isLocalTo, isVariable, merged, SELF, stored, THROWN } from './state.ts';
import { perform } from './steps.ts';
import { effectsOf, entryState, newObject } from './summaries.ts';
import type { Value } from './values.ts';
import { CLEAN, either, inputAt, isClean, labelsOf, madeOf, withField } from './values.ts';
import type { FlowGraph, Step } from './wiring.ts';
import { TooLarge } from './wiring.ts';

const graphs = new WeakMap<Node, FlowGraph>();

export function follow(question: Question, scopes: Scopes): Answer {
  const marks = new Marks(question, scopes);
  const shared: Shared = {
    scopes,
    question,
    marks,
    reached: new Map(),
    summaries: new Map(),
    callees: new Map(),
    tooLarge: new Set(),
  };
  if (question.isDeep) marks.spread((owner) => handsOut(owner, shared));
  new Run(shared, scopes.tree.root, new Map()).complete(() => CLEAN);
  const arrivals = [...shared.reached].flatMap(([sink, byNode]) => {
    const values = [...byNode.values()].filter((value) => isMet(sink.requires ?? PLAIN_LABEL, labelsOf(value)));
    return values.length > 0 ? { sink, taints: madeOf(...values).taints } : [];
  });
  return { arrivals, tooLarge: [...shared.tooLarge].sort(outermostFirst) };
}

/** Whether a function gives its caller a tainted value when it gets none. The summaries that this makes are premature. */
function handsOut(owner: Node, shared: Shared): boolean {
  const run = new Run({ ...shared, reached: new Map(), summaries: new Map() }, owner, new Map());
  const end = run.complete(() => CLEAN);
  const isInHead = ({ start }: Span): boolean => start < (owner.field('body')?.start ?? 0);
  const isParameter = (slot: Slot): boolean =>
    isVariable(slot) ? slot.bindings.every(({ name }) => isInHead(name)) : slot instanceof Node && isInHead(slot);
  return (
    !isClean(run.thrown) ||
    [...(end ?? [])].some(
      ([slot, value]) => !isClean(value) && (slot === owner || !isLocalTo(owner, slot) || isParameter(slot)),
    )
  );
}

class Run implements Frame {
  readonly owner: Node;
  readonly scopes: Scopes;
  readonly question: Question;
  readonly marks: Marks;
  state: State;
  /** What the function throws, once it is complete. */
  thrown: Value = CLEAN;
  readonly #shared: Shared;
  /** In a summary: what its inputs bring to each sink. */
  readonly #reaches: Map<Sink, Value> | undefined;
  /** The state in which each function with a name was made. */
  readonly #definitions = new Map<Node, State>();
  /** Shared with the callbacks within, so that loops around them cannot multiply the work unseen. */
  readonly #work: { left: number };

  constructor(
    shared: Shared,
    owner: Node,
    state: State,
    reaches?: Map<Sink, Value>,
    work = { left: LIMITS.flowSteps as number },
  ) {
    this.owner = owner;
    this.scopes = shared.scopes;
    this.question = shared.question;
    this.marks = shared.marks;
    this.state = state;
    this.#shared = shared;
    this.#reaches = reaches;
    this.#work = work;
  }

  /** Follows the function, and then those with a name within it. Undefined if it never returns, or is too large. */
  complete(argumentAt: (parameter: Parameter, index: number) => Value): State | undefined {
    const { semantics } = this.scopes;
    const before = this.state;
    const inners = this.marks.takersIn(this.owner);
    let [end, last]: (State | undefined)[] = [];
    try {
      const { receiver, parameters } = this.owner.parent ? signatureOf(this.owner, semantics) : { parameters: [] };
      if (receiver) bind(this, receiver.target, argumentAt(receiver, -1));
      for (const [index, parameter] of parameters.entries()) {
        const value = argumentAt(parameter, index);
        bind(this, parameter.target, parameter.fallback ? either(value, this.evaluate(parameter.fallback)) : value);
        if (/^(?:private|protected|public|readonly)\b/.test(parameter.node.text) && parameter.node !== parameter.target)
          this.state = stored(
            this.state,
            SELF,
            withField(this.state.get(SELF) ?? CLEAN, [parameter.target.text], value, true),
          );
      }
      [end, last] = this.#solve(ensure(graphs, this.owner, () => graphOf(this.owner, semantics)));
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      this.#shared.tooLarge.add(this.owner);
    }
    for (const inner of inners) {
      const holder = holderOf(inner, semantics);
      if (!holder && last) continue;
      const made = this.#definitions.get(inner);
      // Where calls are followed, a function in a variable has been seen at each of them.
      const isCalled = this.question.isDeep && end && holder && semantics.names.includes(holder.kind);
      const after = end ?? last ?? before;
      const state = stored(made && !isCalled ? merged(after, made) : after, CONTROL, CLEAN);
      const self =
        inner.kind === 'arrow_function' && !containerOf(inner, semantics)
          ? state.get(SELF)
          : this.#newObjectFor(inner, state);
      const run = new Run(this.#shared, inner, stored(state, SELF, self ?? CLEAN), this.#reaches);
      if (run.#matters(inner)) run.complete((_, index) => (index < 0 && self) || CLEAN);
    }
    return end;
  }

  /** The object of a method, as its class's fields and constructor leave it. */
  #newObjectFor(method: Node, state: State): Value {
    const container = this.question.isDeep ? containerOf(method, this.scopes.semantics) : undefined;
    if (!container || container.kind === 'object' || !this.#matters(container)) return CLEAN;
    const run = new Run(this.#shared, this.owner, state, this.#reaches);
    return newObject(run, container, method);
  }

  evaluate(written: Node, outer?: Node): Value {
    const node = written.island ?? written;
    if (!this.#matters(node)) return CLEAN;
    if (--this.#work.left < 0) throw new TooLarge();
    tick();
    // A mark on the call around a callback acts on that call, and not on each statement within.
    return evaluate(this, node, outer ?? (this.question.isDeep ? this.owner.parent : undefined));
  }

  reach(sink: Sink, node: Node | undefined, value: Value): void {
    const { taints } = madeOf(value);
    const [own, open] = [taints.filter(({ origin }) => origin), taints.filter(({ input }) => input)];
    if (open.length > 0) this.#reaches?.set(sink, either(this.#reaches.get(sink) ?? CLEAN, { taints: open }));
    if (own.length === 0) return;
    const byNode = ensure(this.#shared.reached, sink, () => new Map());
    byNode.set(node, either(byNode.get(node) ?? CLEAN, { taints: own }));
  }

  enter(inner: Node, argumentAt: (parameter: Parameter, index: number) => Value): Value {
    const { parameters } = signatureOf(inner, this.scopes.semantics);
    if (!this.#matters(inner) && parameters.every((each, index) => isClean(argumentAt(each, index)))) return CLEAN;
    // The top of a file may have any number of handlers, each of which is a function of its own.
    const work = this.owner.parent ? this.#work : undefined;
    const end = new Run(this.#shared, inner, this.state, this.#reaches, work).complete(argumentAt);
    if (end) this.state = merged(this.state, new Map([...end].filter(([slot]) => !isLocalTo(inner, slot))));
    return end?.get(inner) ?? CLEAN;
  }

  define(inner: Node): void {
    this.#definitions.set(inner, merged(this.#definitions.get(inner) ?? this.state, this.state));
  }

  calleeAt(expression: Node): Callee | undefined {
    return ensure(this.#shared.callees, expression, () => resolveCallee(expression, this.scopes));
  }

  summaryOf(callee: Node, seen: readonly Slot[]): Summary | undefined {
    const known = ensure(this.#shared.summaries, callee, () => []);
    const isSame = (slots: readonly Slot[]): boolean =>
      slots.length === seen.length && slots.every((slot, at) => slot === seen[at]);
    const earlier = known.find((each) => !each.summary || isSame(each.seen));
    if (earlier) return earlier.summary;
    const entry: (typeof known)[number] = { seen };
    known.push(entry);
    entry.summary = this.#summarise(callee, seen);
    return entry.summary;
  }

  #summarise(callee: Node, seen: readonly Slot[]): Summary | undefined {
    const reaches = new Map<Sink, Value>();
    const run = new Run(this.#shared, callee, entryState(this, callee, seen), reaches);
    const end = run.complete((_, index) => inputAt(index + 1));
    return this.#shared.tooLarge.has(callee)
      ? undefined
      : { ...effectsOf(run, seen, end), reaches, thrown: run.thrown };
  }

  /** Whether anything in a node can be tainted. */
  #matters(node: Node): boolean {
    if (this.scopes.tree.isExhaustive || this.marks.mayGive(node)) return true;
    for (const slot of this.state.keys()) if (this.marks.mayRead(node, slot)) return true;
    return false;
  }

  /** The state at the end, and the one in which the function was last seen. */
  #solve({ steps, start, end, fail }: FlowGraph): [State | undefined, State] {
    const states = new Map([[start, this.state]]);
    const pending = new Set([start]);
    const flow = (to: Step, state: State): void => {
      const known = states.get(to);
      const both = known ? merged(known, state) : state;
      if (both !== known) pending.add(to);
      states.set(to, both);
    };
    while (pending.size > 0) {
      for (const step of steps) {
        const before = pending.delete(step) && states.get(step);
        if (!before) continue;
        if (--this.#work.left < 0) throw new TooLarge();
        this.state = before;
        perform(this, step);
        for (const { to, label } of step.edges) flow(to, narrowed(this, step, label));
        if (step.onError) flow(step.onError, merged(before, this.state));
      }
    }
    this.thrown = states.get(fail)?.get(THROWN) ?? CLEAN;
    return [states.get(end), states.get(fail) ?? this.state];
  }
}
