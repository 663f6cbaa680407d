import type { Span } from '../../model/span.ts';
import { ensure } from '../../support/collections.ts';
import type { Form } from '../../syntax/forms.ts';
import { operatorOf } from '../../syntax/forms.ts';
import { argumentsOf, calleeOf, isFunction, lastName } from '../../syntax/functions.ts';
import type { Node } from '../../syntax/node.ts';
import type { Semantics } from '../../syntax/semantics.ts';
import { underlying } from '../../syntax/semantics.ts';
import type { Site } from '../facts.ts';
import { addSite, Use } from '../facts.ts';
import { ANY_KEY, Op } from '../terms.ts';
import { keyIn } from './expressions.ts';
import type { Catching } from './guards.ts';
import { noteRethrow, rethrowsIn, useOfCall } from './guards.ts';
import type { Reading } from './reading.ts';
import { isPlain } from './reading.ts';
import { typedTerm } from './types.ts';
import { decoratedTerm } from './variables.ts';

/** Where the walk is. */
export interface Here extends Catching {
  from: number;
  /** The names of the functions, classes and objects around, each with a dot after it. */
  prefix: string;
  /** What the function returns and yields. */
  results: number[];
  /** The values that it has used already, so that each is one site. */
  used: Set<number>;
  /** In the methods of a class: the fields that they assign. */
  fields?: Map<string, number[]>;
  isAtTop: boolean;
}

/** Methods that call their callback before they return, or within their promise. */
const CALLS_AT_ONCE =
  /^(?:forEach|from|map|flatMap|filter|find|findLast|findIndex|some|every|reduce|sort|toSorted|then|catch|Promise|Depends|Security|to_thread|run_in_threadpool|sorted|min|max|transaction|\$transaction)$/;

export function note({ facts, lines }: Reading, here: Here, use: Site['use'], term: number, { start }: Span): void {
  const line = lines.lineAt(start);
  addSite(facts.sites, {
    from: here.from,
    use,
    term,
    guard: here.guard,
    line,
    column: start - lines.offsetOf(line) + 1,
  });
}

/** What there is to note about a kind of node, once its parts have been visited. */
export function noterFor(
  semantics: Semantics,
  kind: string,
): ((reading: Reading, node: Node, here: Here) => void) | undefined {
  const form = semantics.forms.get(kind);
  if (form === 'return')
    return (reading, { items: [value] }, here) => {
      if (value && !isPlain(value)) here.results.push(reading.termOf(value));
    };
  if (form === 'yield')
    return (reading, node, here) => here.results.push(reading.terms.on(Op.list, reading.termOf(node.items[0])));
  if (form === 'throw')
    return (reading, node, here) => {
      if (!noteRethrow(reading, node, here) && !rethrowsIn(reading, reading.scopes.functionAround(node), node))
        note(reading, here, Use.raise, reading.termOf(node.items[0]), node);
    };
  if (semantics.binders[kind]?.iterates) return noteLoop;
  if (/^assignment(?:_expression|_statement)?$/.test(kind)) return noteStore;
  if (kind === 'decorator') return noteDecorator;
  if (kind === 'subscript_expression') return noteComputedName;
  if (/^jsx_(?:opening|self_closing)_element$/.test(kind)) return noteElement;
  if (/^(?:pair_pattern|object_assignment_pattern)$/.test(kind))
    return ({ looseNames }, node) => looseNames.add((node.items[0] ?? node).text);
  return undefined;
}

/** In `` a[`on${b}`] `` any name with that start may be meant. */
function noteComputedName({ looseNames }: Reading, { items: [, index] }: Node): void {
  const start =
    index?.kind === 'template_string' || index?.kind === 'binary_expression'
      ? /^[`'"](\w+)/.exec(index.text)?.[1]
      : undefined;
  if (start) looseNames.add(`${start}*`);
}

function noteLoop(reading: Reading, loop: Node, here: Here): void {
  const elements = loop.field(reading.semantics.binders[loop.kind]?.value ?? '');
  const all = reading.language.id === 'go' ? 0 : reading.termOf(elements);
  if (all) note(reading, here, Use.iterate, all, loop);
}

function noteDecorator(reading: Reading, decorator: Node, here: Here): void {
  const decorated = decorator.parent?.items.at(-1);
  if (decorated?.kind === 'function_definition') decoratedTerm(reading, decorated);
  const made = reading.known.get(decorator) ?? reading.terms.on(Op.call, reading.termOf(decorator.items[0]));
  if (made) note(reading, here, Use.call, made, decorator);
}

function noteElement(reading: Reading, element: Node, here: Here): void {
  const name = element.field('name');
  const made = name && /^[A-Z]|\./.test(name.text) ? reading.terms.on(Op.call, reading.termOf(name)) : 0;
  if (made) note(reading, here, Use.call, made, element);
}

function noteStore(reading: Reading, assignment: Node, here: Here): void {
  const { semantics, terms } = reading;
  const target = underlying(assignment.field('left') ?? assignment, semantics);
  const isIndex = semantics.forms.get(target.kind) === 'index';
  const [owner, value] = [target.items[0], assignment.field('right')];
  if (!owner || (!isIndex && !(target.kind in semantics.members))) return;
  const key = isIndex ? keyIn(reading, target.items[1]) : lastName(target, semantics);
  const term = terms.declared(typedTerm(reading, assignment.field('type')), reading.termOf(value));
  if (value && isPlain(value) && !term) return;
  if (here.fields && /^(?:this|self)$/.test(owner.text) && !isIndex && reading.language.id !== 'rust')
    ensure(here.fields, key, () => []).push(term);
  else if (term && reading.termOf(owner)) {
    const isSure = assignment.parent?.parent?.parent === undefined;
    reading.facts.stores.push(isSure ? [reading.termOf(owner), key, term, 1] : [reading.termOf(owner), key, term]);
  }
}

export function noteValue(reading: Reading, node: Node, term: number, here: Here): void {
  const { semantics } = reading;
  let outer = node.parent;
  while (
    outer &&
    /^(?:keyword_argument|jsx_expression|pair|object|array|list|parenthesized_expression|unary_expression|reference_expression)$/.test(
      outer.kind,
    )
  )
    outer = outer.parent;
  const call = outer && /^argument(?:s|_list)$/.test(outer.kind) ? outer.parent : undefined;
  const callee = call && calleeOf(call, semantics);
  const isAtOnce = call && callee && CALLS_AT_ONCE.test(lastName(callee, semantics));
  const isAsync = isFunction(node, semantics) && node.children[0]?.kind === 'async';
  const isWaitedFor =
    isAtOnce &&
    ((!isAsync && !/^(?:then|catch|Promise)$/.test(lastName(callee, semantics))) ||
      useOfCall(reading, call) !== Use.callDropped);
  const use = isWaitedFor ? Use.handNow : call || outer?.kind === 'jsx_attribute' ? Use.hand : Use.refer;
  if (use === Use.refer && reading.terms.op(term) === Op.parameter) return;
  const key = term * 8 + use;
  if (!here.used.has(key) || here.guard > 0) note(reading, here, use, term, node);
  here.used.add(key);
}

/** What the functions of libraries do with their arguments. */
export function noteEffects(reading: Reading, call: Node, callee: Node, here: Here): void {
  const { semantics, facts, language } = reading;
  const [name, given] = [lastName(callee, semantics), argumentsOf(call)];
  const owner = callee.kind in semantics.members ? callee.items[0] : undefined;
  if (owner && (name === 'assign' ? owner.text === 'Object' : name === 'update' && language.id === 'python')) {
    const [target, ...sources] = [...(language.isScript ? [] : [owner]), ...given].map(reading.termOf);
    for (const source of sources) if (target && source) facts.stores.push([target, '', source, 1]);
  } else if (owner && (name === 'push' || name === 'append' || name === 'add' || name === 'set')) {
    // What is put into a collection can come out of it.
    const [list, element] = given.length > 0 ? [reading.termOf(owner), reading.termOf(given.at(-1))] : [];
    if (list && element) facts.stores.push([list, ANY_KEY, element]);
  } else if (
    language.isScript &&
    name.startsWith('rej') &&
    (owner ? owner.text === 'Promise' : isInExecutor(reading, call))
  ) {
    if (!owner || useOfCall(reading, call) !== Use.callDropped)
      note(reading, here, Use.raise, reading.termOf(given[0]), call);
  }
}

function isInExecutor({ scopes }: Reading, call: Node): boolean {
  return scopes.functionAround(call)?.parent?.parent?.items[0]?.text === 'Promise';
}

export const DECISION =
  /^(?:elif_clause|(?:catch|except\w*)_clause|for_in_clause|if_clause|switch_case|(?:expression|type|communication)_case|case_clause|match_arm)$/;

/** McCabe counts each place at which there are two ways on. */
export function decides(node: Node, form: Form | undefined): boolean {
  if (form === 'operation') return /^(?:&&|\|\||\?\?|and|or)$/.test(operatorOf(node));
  return form !== undefined || node.items[0]?.text.replace(/^\|\s*/, '') !== '_';
}
