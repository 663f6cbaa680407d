import { ensure } from '../../support/collections.ts';
import { checkpoint } from '../../support/time-limit.ts';
import { calleeOf, holderOf, isFunction, lastName } from '../../syntax/functions.ts';
import type { Node } from '../../syntax/node.ts';
import type { Semantics } from '../../syntax/semantics.ts';
import { isVariableName, operandOf, underlying } from '../../syntax/semantics.ts';
import type { FunctionFact } from '../facts.ts';
import { Use } from '../facts.ts';
import { Op } from '../terms.ts';
import { describeClass, describeFunction, ownName, resultType } from './declarations.ts';
import { noteCallEntries, noteDecoratorEntries } from './entries.ts';
import { guardsOf, useOfCall } from './guards.ts';
import type { Here } from './notes.ts';
import { DECISION, decides, note, noteEffects, noterFor, noteValue } from './notes.ts';
import type { Reading } from './reading.ts';
import { classTerm, functionNumber, functionTerm } from './reading.ts';
import { TYPE_BODIES, typedTerm } from './types.ts';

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

/** The walk passes over types, so those that something refers to are described last. They may refer to others. */
export function describeTypes(reading: Reading): void {
  for (const [node, number] of reading.numbers) {
    if (TYPE_BODIES.test(node.kind) && !reading.facts.classes[number]?.name)
      describeClass(reading, node, ownName(reading, node) ?? '<anonymous>', []);
  }
}

function visitAll(reading: Reading, node: Node, here: Here): void {
  const { children } = node;
  for (let at = 0; at < children.length; at++) {
    const child = children[at] as Node;
    if (child.isNamed) visit(reading, child.island ?? child, here);
  }
}

type Visitor = (reading: Reading, node: Node, here: Here) => void;

/** What to do at a node depends on its kind alone, so that is worked out once for each kind. */
const visitors = new Map<Semantics, Map<string, Visitor>>();

function visit(reading: Reading, node: Node, here: Here): void {
  const { semantics } = reading;
  (visitors.get(semantics)?.get(node.kind) ?? learn(semantics, node.kind))(reading, node, here);
}

function learn(semantics: Semantics, kind: string): Visitor {
  return ensure(
    ensure(visitors, semantics, () => new Map()),
    kind,
    () => visitorFor(semantics, kind),
  );
}

function visitorFor(semantics: Semantics, kind: string): Visitor {
  const form = semantics.forms.get(kind);
  if (semantics.names.includes(kind) || kind in semantics.members) return visitValue;
  if (kind in semantics.calls) return visitCall;
  if (semantics.typesOnly?.includes(kind)) return () => {};
  if (semantics.functions.includes(kind))
    return (reading, node, here) => (node.field('body') ? visitFunction : visitAll)(reading, node, here);
  if (form === 'class' || TYPE_BODIES.test(kind)) return visitClass;
  if (semantics.importKinds.includes(kind) || /^export_clause$|comment$/.test(kind)) return () => {};
  const parts =
    form === 'try' || kind === 'with_statement'
      ? visitGuarded
      : /^(?:object|internal_module|mod_item)$/.test(kind)
        ? visitNamed
        : /^(?:string|(?:interpreted_)?string_literal)$/.test(kind)
          ? visitString
          : visitAll;
  const mayDecide = form ? /^(?:operation|if|loop|do|each|choice)$/.test(form) : DECISION.test(kind);
  const note = noterFor(semantics, kind);
  if (!mayDecide && !note) return parts;
  return (reading, node, here) => {
    if (mayDecide && decides(node, form)) (reading.facts.functions[here.from] as FunctionFact).complexity++;
    parts(reading, node, here);
    note?.(reading, node, here);
  };
}

function visitGuarded(reading: Reading, node: Node, here: Here): void {
  const guards = guardsOf(reading, node, here);
  for (const part of node.items) visit(reading, part, { ...here, ...guards?.get(part) });
}

function visitNamed(reading: Reading, node: Node, here: Here): void {
  visitAll(reading, node, { ...here, prefix: prefixWithin(reading, node, here) });
}

function visitString(reading: Reading, node: Node, here: Here): void {
  if (node.end - node.start < 80 && /^["'][\w$.:]+["']$/.test(node.text))
    for (const name of node.text.slice(1, -1).split(/[.:]/)) reading.looseNames.add(name);
  else visitAll(reading, node, here);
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

/** A name or a member that is not called here. */
function visitValue(reading: Reading, node: Node, here: Here): void {
  const { semantics, terms } = reading;
  const { parent } = node;
  const isMember = node.kind in semantics.members;
  if (isMember) visitOwner(reading, node, here);
  else if (node.kind === 'shorthand_property_identifier_pattern') reading.looseNames.add(node.text);
  const declares =
    parent && (parent.kind in semantics.patterns || parent.kind in semantics.binders) && reading.scopes.bindingOf(node);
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

function visitCall(reading: Reading, call: Node, here: Here): void {
  const { semantics, terms, facts, language } = reading;
  const written = calleeOf(call, semantics);
  const callee = written && underlying(written, semantics);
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
  if (!callee) return;
  noteCallEntries(reading, call, callee);
  noteEffects(reading, call, callee, here);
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
  // Python works out a signature where the function is made, but FastAPI runs its dependencies with each call.
  for (const part of node.items)
    visit(
      reading,
      part,
      part !== body && node.kind === 'function_definition' && !/\b(?:Depends|Security)\(/.test(part.text)
        ? here
        : inner,
    );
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
