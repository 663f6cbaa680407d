import type { Form } from '../syntax/forms.ts';
import { isControl } from '../syntax/forms.ts';
import { isFunction } from '../syntax/functions.ts';
import { descendants, type Node } from '../syntax/node.ts';
import type { Semantics } from '../syntax/semantics.ts';
import { elseOfLet, isPanic, mayThrow, ownLabel, partsOfCase } from './statements.ts';
import type { Around, FlowGraph, Loose, Step } from './wiring.ts';
import { Wiring } from './wiring.ts';

export function graphOf(owner: Node, semantics: Semantics): FlowGraph {
  return new Builder(owner, semantics).build();
}

class Builder extends Wiring {
  readonly #owner: Node;
  readonly #semantics: Semantics;
  readonly #returns: Loose[] = [];
  readonly #fail: Step;
  #arounds: Around[] = [];
  #handler: Step | undefined;

  constructor(owner: Node, semantics: Semantics) {
    super();
    this.#owner = owner;
    this.#semantics = semantics;
    this.#fail = { action: 'fail', node: owner, edges: [] };
  }

  build(): FlowGraph {
    const owner = this.#owner;
    const start = this.#add('start', owner);
    const body = owner.parent ? owner.field('body') : owner;
    if (body)
      this.#visit(body, this.#semantics.hasBlockValues || this.#formOf(body) !== 'sequence' ? owner : undefined);
    this.loose.push(...this.#returns);
    const end = this.#add('end', owner);
    return { steps: [...this.steps, this.#fail], start, end, fail: this.#fail };
  }

  #formOf(node: Node): Form | undefined {
    return this.#semantics.forms.get(node.kind);
  }

  #add(action: Step['action'], node: Node, owner?: Node): Step {
    const works = /^(?:run|test|give|throw)$/.test(action);
    if (works && this.#semantics.hasBlockValues) this.#visitEmbedded(node);
    const onError = this.#handler && (action === 'each' || (works && mayThrow(node))) ? this.#handler : undefined;
    return this.place({ action, node, owner, edges: [], onError });
  }

  /** The blocks and branches within an expression run before it, and each keeps its value. */
  #visitEmbedded(top: Node): void {
    if (!/[{]|return|break|continue/.test(top.text)) return;
    const isPlain = (node: Node): boolean =>
      node === top || !(isControl(this.#formOf(node)) || this.#formOf(node) === 'class');
    for (const node of descendants(top, (each) => isPlain(each) && !isFunction(each, this.#semantics))) {
      if (node === top || !isControl(this.#formOf(node)) || node === elseOfLet(top)) continue;
      const before = [...this.loose];
      this.#visit(node, node);
      // It may stand after `||`, or in a macro, and so not run at all.
      if (this.loose.length === 0) this.loose = before;
    }
  }

  /** With `into`, the node's value is kept for that one. */
  #visit(node: Node, into?: Node, label?: string): void {
    const [first] = node.kind === 'expression_statement' ? node.items : [];
    const target = first && node.source[node.end - 1] === ';' ? undefined : into;
    if (first && isControl(this.#formOf(first))) this.#visit(first, target);
    else if (isControl(this.#formOf(node))) this.#visitControl(node, into, label ?? ownLabel(node));
    else if (first && isPanic(first, this.#semantics)) this.#throw(node);
    else if (!elseOfLet(node)) this.#add(target ? 'give' : 'run', node, target);
    else this.#visitIf(node, [], undefined);
  }

  #visitControl(node: Node, into: Node | undefined, label: string | undefined): void {
    const form = this.#formOf(node);
    if (form === 'sequence') this.#visitAll(node.items, into);
    else if (form === 'if') this.#visitIf(node, node.fields('alternative'), into);
    else if (form === 'loop' || form === 'each' || form === 'do') this.#visitLoop(node, into, label);
    else if (form === 'switch' || form === 'match') this.#visitSwitch(node, into, label);
    else if (form === 'try') this.#visitTry(node);
    else if (form === 'label') this.#visitLabelled(node);
    else if (form === 'throw') this.#throw(node);
    else if (form === 'goto') this.jump(this.labelled(node.items[0] ?? node));
    else if (form === 'return') {
      this.#add('give', node, this.#owner);
      this.#leave(0, this.#returns);
    } else this.#visitBreak(node, form === 'break');
  }

  #visitAll(nodes: readonly Node[], into: Node | undefined): void {
    for (const node of nodes) this.#visit(node, node === nodes.at(-1) ? into : undefined);
  }

  #visitOptional(node: Node | undefined): void {
    if (node && node.kind !== 'empty_statement') this.#visit(node);
  }

  #throw(node: Node): void {
    this.#add('throw', node).onError = undefined;
    this.jump(this.#handler ?? this.#fail);
  }

  #visitIf(node: Node, [alternative = elseOfLet(node), ...further]: readonly Node[], into: Node | undefined): void {
    this.#visitOptional(node.field('initializer'));
    const otherwise = this.fork(this.#add('test', node.field('condition') ?? node));
    for (const body of node.fields('consequence')) this.#visit(body, into);
    const done = this.take();
    this.loose = otherwise;
    if (alternative?.kind === 'elif_clause') this.#visitIf(alternative, further, into);
    else if (alternative) this.#visit(alternative, into);
    this.loose.push(...done);
  }

  #within(around: Around, visit: () => void): void {
    this.#arounds.push(around);
    visit();
    this.#arounds.pop();
  }

  #visitLoop(node: Node, into: Node | undefined, label: string | undefined): void {
    const body = node.field('body');
    const clause = node.items.find(({ kind }) => kind === 'for_clause' || kind === 'range_clause') ?? node;
    const binder = this.#semantics.binders[clause.kind];
    const elements = binder?.iterates ? clause.field(binder.value ?? '') : undefined;
    // Go's plainest loop has a condition without a role.
    const isBare = node.kind === 'for_statement' && clause === node && body?.kind === 'block';
    const written = clause.field('condition') ?? (isBare ? node.items.find((each) => each !== body) : undefined);
    const condition = written && !/^[(\s]*(?:true|True|1)?[)\s;]*$/.test(written.text) ? written : undefined;
    const test = (): Loose[] => (condition ? this.fork(this.#add('test', condition)) : []);
    const isTestedLast = this.#formOf(node) === 'do';

    this.#visitOptional(clause.field('initializer'));
    if (elements) this.#add('give', elements, clause);
    const head = this.#add(elements ? 'each' : 'pass', clause, clause);
    const done = elements ? this.fork(head, 'next', 'done') : isTestedLast ? [] : test();
    const loop: Around = { node: into ?? node, label, takes: 'any', breaks: [], continues: [] };
    this.#within(loop, () => this.#visitOptional(body));
    this.loose.push(...loop.continues);
    this.#visitOptional(clause.field('increment') ?? clause.field('update'));
    if (isTestedLast) done.push(...test());
    this.jump(head);
    this.loose = done;
    this.#visitOptional(node.field('alternative'));
    this.loose.push(...loop.breaks);
  }

  #visitSwitch(node: Node, into: Node | undefined, label: string | undefined): void {
    const subject = node.field('value') ?? node.field('subject');
    const clauses = (node.field('body') ?? node).items.filter(({ kind }) => /case|default$|_arm$/.test(kind));
    const isDefault = (clause: Node): boolean =>
      /^_?$/.test(
        partsOfCase(clause)
          .head.map(({ text }) => text)
          .join(),
      );
    this.#visitOptional(node.field('initializer'));
    if (subject) this.#add('give', subject, node);
    const ways = new Map<Node, Loose[]>();
    for (const clause of clauses.toSorted((a, b) => Number(isDefault(a)) - Number(isDefault(b)))) {
      const step = this.#add('case', clause, node);
      const isLast = isDefault(clause) || (clause.kind === 'match_arm' && clause === clauses.at(-1));
      ways.set(clause, [{ from: step, label: 'yes' }]);
      this.loose = isLast ? [] : [{ from: step, label: 'no' }];
    }
    const takes = this.#formOf(node) === 'switch' ? 'break' : 'label';
    const around: Around = { node, label, takes, breaks: this.take(), continues: [] };
    this.#within(around, () => {
      for (const clause of clauses) {
        const { body } = partsOfCase(clause);
        this.loose.push(...(ways.get(clause) ?? []));
        this.#visitAll(body, into);
        if (!clause.kind.startsWith('switch_') && body.at(-1)?.kind !== 'fallthrough_statement')
          around.breaks.push(...this.take());
      }
    });
    this.loose.push(...around.breaks);
  }

  #visitTry(node: Node): void {
    const part = (kind: RegExp): Node[] => node.items.filter((each) => kind.test(each.kind));
    const [clauses, [finalizer]] = [part(/^(?:catch|except\w*)_clause$/), part(/^finally_clause$/)];
    const outer = this.#handler;
    const cleanUp: Step | undefined = finalizer && { action: 'pass', node: finalizer, edges: [] };
    const dispatch: Step | undefined = clauses[0] && { action: 'pass', node: clauses[0], edges: [] };
    if (finalizer) this.#arounds.push({ finalizer, handler: outer });
    this.#handler = dispatch ?? cleanUp ?? outer;
    this.#visitOptional(node.field('body'));
    this.#handler = cleanUp ?? outer;
    this.#visitOptional(part(/^else_clause$/)[0]);
    const done = this.take();
    if (dispatch) this.place(dispatch);
    for (const clause of clauses) {
      const step = this.#add('catch', clause);
      this.#visitOptional(clause.items.at(-1));
      done.push(...this.take());
      const catchesAll = clause.kind === 'catch_clause' || clause.items.length === 1;
      if (!catchesAll) this.loose = [{ from: step, label: 'other' }];
    }
    this.jump(this.#handler ?? this.#fail);
    this.#handler = outer;
    if (cleanUp) {
      this.#arounds.pop();
      this.place(cleanUp);
      this.#visitOptional(finalizer);
      this.jump(outer ?? this.#fail);
    }
    this.loose = done;
    this.#visitOptional(finalizer);
  }

  #visitLabelled(node: Node): void {
    const [name, body] = node.items;
    if (name?.kind === 'label_name') this.place(this.labelled(name));
    const around: Around = { node, label: name?.text, takes: 'label', breaks: [], continues: [] };
    if (body) this.#within(around, () => this.#visit(body, undefined, name?.text));
    this.loose.push(...around.breaks);
  }

  #visitBreak(node: Node, isBreak: boolean): void {
    const label = ownLabel(node);
    const at = this.#arounds.findLastIndex(
      (each) =>
        'takes' in each && (label ? each.label === label : each.takes === 'any' || (isBreak && each.takes === 'break')),
    );
    const around = this.#arounds[at];
    if (!around || !('takes' in around)) return;
    const value = node.items.at(-1);
    if (value && value.text !== label) this.#visit(value, around.node);
    this.#leave(at + 1, isBreak ? around.breaks : around.continues);
  }

  /** Runs each `finally` on the way out to this depth. */
  #leave(depth: number, to: Loose[]): void {
    const [arounds, handler] = [this.#arounds, this.#handler];
    for (let at = arounds.length - 1; at >= depth; at--) {
      const around = arounds[at];
      if (!around || 'takes' in around) continue;
      [this.#arounds, this.#handler] = [arounds.slice(0, at), around.handler];
      this.#visit(around.finalizer);
    }
    [this.#arounds, this.#handler] = [arounds, handler];
    to.push(...this.take());
  }
}
