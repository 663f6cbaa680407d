import type { Span } from '../../model/span.ts';
import { ensure } from '../../support/collections.ts';
import { checkpoint } from '../../support/time-limit.ts';
import type { Form } from '../../syntax/forms.ts';
import { operatorOf } from '../../syntax/forms.ts';
import { argumentsOf, calleeOf, holderOf, isFunction, lastName } from '../../syntax/functions.ts';
import type { Node } from '../../syntax/node.ts';
import { essenceOf, isVariableName, operandOf } from '../../syntax/semantics.ts';
import type { FunctionFact, Site } from '../facts.ts';
import { addSite, Use } from '../facts.ts';
import { ANY_KEY, Op } from '../terms.ts';
import { describeClass, describeFunction, ownName, resultType } from './declarations.ts';
import { noteCallEntries, noteDecoratorEntries } from './entries.ts';
import { keyIn } from './expressions.ts';
import type { Catching } from './guards.ts';
import { guardsOf, noteRethrow, useOfCall } from './guards.ts';
import type { Reading } from './reading.ts';
import { classTerm, functionNumber, functionTerm, isPlain } from './reading.ts';
import { TYPE_BODIES, typedTerm } from './types.ts';
import { decoratedTerm } from './variables.ts';

/** Where the walk is. */
interface Here extends Catching {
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

const DECISION =
  /^(?:elif_clause|(?:catch|except\w*)_clause|for_in_clause|if_clause|switch_case|(?:expression|type|communication)_case|case_clause|match_arm)$/;
/** Methods that call their callback before they return, or within their promise. */
const CALLS_AT_ONCE =
  /^(?:forEach|from|map|flatMap|filter|find|findLast|findIndex|some|every|reduce|sort|toSorted|then|sorted|min|max|transaction|\$transaction)$/;

/** Visits all of a block, and notes what each function does. */
export function walkBlock(reading: Reading): void {
  visit(reading, reading.scopes.tree.root, {
    from: 0,
    guard: 0,
    prefix: '',
    results: [],
    used: new Set(),
    isAtTop: true,
  });
}

function note({ facts, lines }: Reading, here: Here, use: Site['use'], term: number, { start }: Span): void {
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

function visitAll(reading: Reading, node: Node, here: Here): void {
  for (const child of node.children) if (child.isNamed) visit(reading, child.island ?? child, here);
}

function visit(reading: Reading, node: Node, here: Here): void {
  const { semantics } = reading;
  const { kind } = node;
  const form = semantics.forms.get(kind);
  if (semantics.names.includes(kind) || kind in semantics.members) visitValue(reading, node, here);
  else if (kind in semantics.calls) visitCall(reading, node, here);
  else if (isFunction(node, semantics) && node.field('body')) visitFunction(reading, node, here);
  else if (form === 'class' || TYPE_BODIES.test(kind)) visitClass(reading, node, here);
  else if (!semantics.importKinds.includes(kind) && kind !== 'export_clause' && !node.isComment)
    visitOther(reading, node, form, here);
}

function visitOther(reading: Reading, node: Node, form: Form | undefined, here: Here): void {
  const { facts } = reading;
  const { kind } = node;
  if (/^(?:string|(?:interpreted_)?string_literal)$/.test(kind) && node.end - node.start < 80) {
    for (const name of /^["'][\w$.:]+["']$/.test(node.text) ? node.text.slice(1, -1).split(/[.:]/) : [])
      reading.looseNames.add(name);
  }
  if (decides(node, form)) (facts.functions[here.from] as FunctionFact).complexity++;
  const guards = form === 'try' || kind === 'with_statement' ? guardsOf(reading, node, here) : undefined;
  if (guards) for (const part of node.items) visit(reading, part, { ...here, ...guards.get(part) });
  else if (/^(?:object|internal_module|mod_item)$/.test(kind))
    visitAll(reading, node, { ...here, prefix: prefixWithin(reading, node, here) });
  else visitAll(reading, node, here);
  noteStatement(reading, node, form, here);
}

/** McCabe counts each place at which there are two ways on. */
function decides(node: Node, form: Form | undefined): boolean {
  if (form === 'operation') return /^(?:&&|\|\||\?\?|and|or)$/.test(operatorOf(node));
  if (form) return /^(?:if|loop|do|each|choice)$/.test(form);
  return DECISION.test(node.kind) && node.items[0]?.text !== '_';
}

function prefixWithin({ semantics }: Reading, node: Node, { prefix }: Here): string {
  let value = node;
  while (value.parent && operandOf(value.parent, semantics) === value) value = value.parent;
  const name =
    node.kind !== 'object'
      ? node.field('name')
      : /^(?:variable_declarator|pair)$/.test(value.parent?.kind ?? '')
        ? value.parent?.items[0]
        : undefined;
  return name && name.items.length === 0 ? `${prefix}${lastName(name, semantics)}.` : prefix;
}

function noteStatement(reading: Reading, node: Node, form: Form | undefined, here: Here): void {
  const { terms, semantics } = reading;
  const { kind } = node;
  if (form === 'return') {
    const [value] = node.items;
    if (value && !isPlain(value)) here.results.push(reading.termOf(value));
  } else if (form === 'yield') here.results.push(terms.on(Op.list, reading.termOf(node.items[0])));
  else if (form === 'throw') {
    if (!noteRethrow(reading, node, here)) note(reading, here, Use.raise, reading.termOf(node.items[0]), node);
  } else if (semantics.binders[kind]?.iterates && reading.language.id !== 'go') {
    const all = reading.termOf(node.field(semantics.binders[kind].value ?? ''));
    if (all) note(reading, here, Use.iterate, all, node);
  } else if (/^assignment(?:_expression|_statement)?$/.test(kind)) noteStore(reading, node, here);
  else if (kind === 'decorator') {
    const decorated = node.parent?.items.at(-1);
    if (decorated?.kind === 'function_definition') decoratedTerm(reading, decorated);
    const made = reading.known.get(node) ?? terms.on(Op.call, reading.termOf(node.items[0]));
    if (made) note(reading, here, Use.call, made, node);
  } else if (/^jsx_(?:opening|self_closing)_element$/.test(kind)) {
    const name = node.field('name');
    const made = name && /^[A-Z]|\./.test(name.text) ? terms.on(Op.call, reading.termOf(name)) : 0;
    if (made) note(reading, here, Use.call, made, node);
  } else if (/^(?:pair_pattern|object_assignment_pattern|shorthand_property_identifier_pattern)$/.test(kind))
    reading.looseNames.add((node.items[0] ?? node).text);
}

function noteStore(reading: Reading, assignment: Node, here: Here): void {
  const { semantics, terms } = reading;
  const target = essenceOf(assignment.field('left') ?? assignment, semantics);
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

/** A name or a member that is not called here. */
function visitValue(reading: Reading, node: Node, here: Here): void {
  const { semantics, terms } = reading;
  const { parent } = node;
  const isMember = node.kind in semantics.members;
  if (isMember) visitOwner(reading, node, here);
  else if (node.kind === 'shorthand_property_identifier_pattern') reading.looseNames.add(node.text);
  const declares =
    parent && (parent.kind in semantics.patterns || parent.kind in semantics.binders) && reading.scopes.siteOf(node);
  if (
    declares ||
    node.kind.includes('type_') ||
    (!isMember && !isVariableName(node, semantics)) ||
    (parent?.kind.startsWith('jsx_') && parent.kind !== 'jsx_expression')
  )
    return;
  if (parent && isFunction(parent, semantics) && node.plays('name')) return;
  const term = reading.termOf(node);
  if (!term && isMember) reading.looseNames.add(lastName(node, semantics));
  const op = terms.op(term);
  if (!term || op === Op.typed || op === Op.new || op === Op.class) return;
  noteValue(reading, node, term, here);
}

/** `a.b` in `a.b.c` may be a getter, so it counts as used. A plain name there does not. */
function visitOwner(reading: Reading, member: Node, here: Here): void {
  const [owner] = member.items;
  if (
    owner &&
    (!reading.semantics.names.includes(owner.kind) || reading.terms.op(reading.termOf(owner)) === Op.function)
  )
    visit(reading, owner, here);
}

function noteValue(reading: Reading, node: Node, term: number, here: Here): void {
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
    isAtOnce && ((!isAsync && lastName(callee, semantics) !== 'then') || useOfCall(reading, call) !== Use.callDropped);
  const use = isWaitedFor ? Use.handNow : call || outer?.kind === 'jsx_attribute' ? Use.hand : Use.refer;
  if (use === Use.refer && reading.terms.op(term) === Op.parameter) return;
  const key = term * 8 + use;
  if (!here.used.has(key) || here.guard > 0) note(reading, here, use, term, node);
  here.used.add(key);
}

function visitCall(reading: Reading, call: Node, here: Here): void {
  const { semantics, terms, facts, language } = reading;
  const written = calleeOf(call, semantics);
  const callee = written && essenceOf(written, semantics);
  const isMember = callee !== undefined && callee.kind in semantics.members;
  if (isMember) visitOwner(reading, callee, here);
  for (const part of call.children) {
    const isName = part === written && callee && (isMember || semantics.names.includes(callee.kind));
    if (part.isNamed && !isName) visit(reading, part, here);
  }
  const term = reading.termOf(call);
  const op = terms.op(term);
  if (op === Op.call || op === Op.new) {
    const use = language.isScript || language.id === 'python' ? useOfCall(reading, call) : Use.call;
    note(reading, here, use, term, isMember ? (callee.items.at(-1) ?? call) : call);
  } else if (!term && !/^(?:make|new|require|import)$/.test(callee && !isMember ? callee.text.slice(0, 9) : '')) {
    facts.unknownCalls++;
    if (isMember) reading.looseNames.add(lastName(callee, semantics));
  }
  if (callee) noteCallEntries(reading, call, callee);
  const merges =
    isMember &&
    (callee.text === 'Object.assign' || (language.id === 'python' && lastName(callee, semantics) === 'update'));
  const [target, ...sources] = merges
    ? [...(language.isScript ? [] : callee.items.slice(0, 1)), ...argumentsOf(call)].map(reading.termOf)
    : [];
  for (const source of sources) if (target && source) facts.stores.push([target, '', source, 1]);
  // What is put into a collection can come out of it.
  const [added] =
    isMember && /^(?:push|append|add|set)$/.test(lastName(callee, semantics)) ? argumentsOf(call).slice(-1) : [];
  const [list, element] = added ? [reading.termOf(callee?.items[0]), reading.termOf(added)] : [];
  if (list && element) facts.stores.push([list, ANY_KEY, element]);
}

function visitFunction(reading: Reading, node: Node, here: Here): void {
  const { terms, semantics, facts } = reading;
  const body = node.field('body') ?? node;
  const from = functionNumber(reading, node);
  const fact = facts.functions[from] as FunctionFact;
  const name = ownName(reading, node);
  fact.name = here.prefix + (name ?? '<anonymous>');
  describeFunction(reading, node, fact, here.isAtTop);
  const term = functionTerm(reading, node);
  noteDecoratorEntries(reading, node, term);
  checkpoint();
  // One that is put into an object is in the hands of whoever has that.
  const holder = holderOf(node, semantics);
  const isStored =
    holder && holder.kind in semantics.members && !/^(?:module\.)?exports\b|\.prototype\./.test(holder.text);
  if (!holder || isStored || /^(?:pair|object|literal_element|field_initializer)$/.test(node.parent?.kind ?? ''))
    noteValue(reading, node, term, here);
  if (node.kind === 'method_declaration' && fact.owner)
    facts.attached.push([fact.owner, terms.listOf([[node.field('name')?.text ?? '', term]])]);

  const keepsThis =
    /^(?:arrow_function|lambda|function_definition)$/.test(node.kind) || node.parent?.kind === 'class_body';
  const inner: Here = {
    from,
    guard: 0,
    prefix: `${fact.name}.`,
    results: [],
    used: new Set(),
    fields: keepsThis ? here.fields : undefined,
    isAtTop: false,
  };
  // Python works out a signature where the function is made.
  for (const part of node.items)
    visit(reading, part, part !== body && node.kind === 'function_definition' ? here : inner);
  const hasValue = semantics.hasBlockValues || semantics.forms.get(body.kind) !== 'sequence';
  if (hasValue && (reading.termOf(body) || inner.results.length === 0)) inner.results.push(reading.termOf(body));
  fact.result = terms.declared(typedTerm(reading, resultType(node)), terms.either(inner.results));
}

function visitClass(reading: Reading, node: Node, here: Here): void {
  const name = ownName(reading, node);
  const fields = new Map<string, number[]>();
  const isHidden = name?.startsWith('_') && reading.language.id === 'python';
  visitAll(reading, node, {
    ...here,
    prefix: `${here.prefix}${name ?? '<anonymous>'}.`,
    fields,
    isAtTop: here.isAtTop && !isHidden,
  });
  describeClass(
    reading,
    node,
    name ?? '<anonymous>',
    [...fields].map(([key, values]) => [key, reading.terms.either(values)]),
  );
  if (reading.semantics.forms.get(node.kind) === 'class' && node.kind !== 'impl_item')
    noteDecoratorEntries(reading, node, classTerm(reading, node));
}
