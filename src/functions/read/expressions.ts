import { branchesOf, operatorOf } from '../../syntax/forms.ts';
import { argumentsOf, calleeOf, containerOf, holderOf, isFunction, lastName } from '../../syntax/functions.ts';
import { literalOf } from '../../syntax/literals.ts';
import { descendants, enclosing, type Node } from '../../syntax/node.ts';
import type { Semantics } from '../../syntax/semantics.ts';
import { passedOn, underlying } from '../../syntax/semantics.ts';
import { ANY_KEY, Op, SOME_KEY } from '../terms.ts';
import type { Reading } from './reading.ts';
import { classTerm, functionTerm, isPlain, stringIn } from './reading.ts';
import { containerType, ownType, typedTerm, typeTerm } from './types.ts';
import { nameTerm } from './variables.ts';

const DEEPEST = 100;
const MOST_ENTRIES = 200;

/** What is known of the value of an expression. */
export function termOf(reading: Reading, node: Node | undefined): number {
  if (!node || reading.depth > DEEPEST) return 0;
  reading.depth++;
  const term = workOut(reading, node);
  reading.depth--;
  return term;
}

function workOut(reading: Reading, node: Node): number {
  const { terms, semantics } = reading;
  const { kind } = node;
  if (semantics.names.includes(kind)) return nameTerm(reading, node, node.text);
  if (kind === 'string' || kind === 'number') return 0;
  if (kind in semantics.members) {
    const owner = kind === 'scoped_identifier' ? typeTerm(reading, node.items[0]) : reading.termOf(node.items[0]);
    return terms.get(owner, lastName(node, semantics));
  }
  if (kind in semantics.calls) return kept(reading, node, callTerm);
  if (isFunction(node, semantics)) return functionTerm(reading, node);
  const cast = castIn(node);
  if (cast) return terms.declared(typedTerm(reading, cast), reading.termOf(passedOn(node, semantics)));
  if (kind === 'composite_literal' || kind === 'struct_expression') {
    const type = node.items[0];
    return /^(?:array|slice|map)_type$/.test(type?.kind ?? '')
      ? terms.declared(typedTerm(reading, type), reading.termOf(node.items[1]))
      : terms.on(Op.new, typeTerm(reading, type));
  }
  const operand = passedOn(node, semantics);
  if (operand) return reading.termOf(operand);
  switch (semantics.forms.get(kind)) {
    case 'self':
      return selfTerm(reading, node);
    case 'class':
      return classTerm(reading, node);
    case 'record':
    case 'list':
      return kept(reading, node, literalTerm);
    case 'index':
      // An alias of a Python type.
      if (kind === 'subscript' && /^(?:\w+\.)?(?:Annotated|Optional)$/.test(node.items[0]?.text ?? ''))
        return typeTerm(reading, node.items[1]);
      return terms.get(reading.termOf(node.items[0]), keyIn(reading, node.items[1]).replace(ANY_KEY, SOME_KEY));
    case 'choice':
      return oneOf(reading, branchesOf(node));
    case 'comprehension':
      return terms.on(Op.list, reading.termOf(node.items[0]));
    case 'operation':
      if (node.items.length === 1) return /^[&*]$/.test(operatorOf(node)) ? reading.termOf(node.items[0]) : 0;
      if (/^(?:\|\||\?\?|or)$/.test(operatorOf(node))) return oneOf(reading, node.items);
      return /^(?:&&|and|,)$/.test(operatorOf(node)) ? reading.termOf(node.items.at(-1)) : 0;
    case 'sequence':
      return semantics.hasBlockValues && !node.items.at(-1)?.text.endsWith(';') ? reading.termOf(node.items.at(-1)) : 0;
    default:
      if (kind === 'internal_module') return kept(reading, node, namespaceTerm);
      return /^(?:assignment(?:_expression)?|named_expression)$/.test(kind) ? reading.termOf(node.items.at(-1)) : 0;
  }
}

function kept(reading: Reading, node: Node, work: (reading: Reading, node: Node) => number): number {
  let term = reading.known.get(node);
  if (term === undefined) {
    term = work(reading, node);
    reading.known.set(node, term);
  }
  return term;
}

function castIn(node: Node): Node | undefined {
  return node.kind === 'as_expression' || node.kind === 'type_assertion_expression' ? node.items[1] : undefined;
}

function oneOf(reading: Reading, nodes: readonly Node[]): number {
  return reading.terms.either(nodes.filter((node) => !isPlain(node)).map(reading.termOf));
}

/** The key that an index or the name of an entry stands for. A slice is `from:to`. */
export function keyIn(reading: Reading, node: Node | undefined): string {
  const inner = node && underlying(node, reading.semantics);
  if (!inner) return ANY_KEY;
  if (/(?:property|field)_identifier$/.test(inner.kind) || inner.text.startsWith('Symbol.')) return inner.text;
  if (/^(?:-?\d+|\d*:-?\d*)$/.test(inner.text)) return inner.text;
  if (inner.kind === 'slice') return ':';
  const constant = inner.kind === 'identifier' ? reading.scopes.variableOf(inner)?.bindings : undefined;
  const literal = literalOf(
    (constant?.length === 1 &&
      !/parameter/.test(constant[0]?.binder.kind ?? '') &&
      constant[0]?.keys.length === 0 &&
      constant[0].value) ||
      inner,
    reading.language,
  );
  // A string that looks like a number is another key than that number, except in a script.
  const isQuoted = literal?.type === 'string' && !reading.language.isScript && /^\d+$/.test(literal.text ?? '');
  return literal?.text ? (isQuoted ? `"${literal.text}` : literal.text) : ANY_KEY;
}

function selfTerm(reading: Reading, self: Node): number {
  const { terms, semantics } = reading;
  const owner = enclosing(
    self,
    (each) =>
      (isFunction(each, semantics) && !/^(?:arrow_function|closure_expression)$/.test(each.kind)) ||
      each.kind.endsWith('field_definition'),
  );
  if (!owner) return 0;
  const container = owner.kind.endsWith('field_definition') ? owner.parent?.parent : containerOf(owner, semantics);
  if (!container) {
    // `function Cart() {}` and `Cart.prototype.total = function () {}` make a class too.
    const holder = holderOf(owner, semantics);
    if (holder?.items[0]?.text.endsWith('.prototype')) return reading.termOf(holder.items[0]);
    if (holder?.kind === 'member_expression') return reading.termOf(holder.items[0]);
    return holder && /^[A-Z]/.test(holder.text) ? terms.on(Op.typed, functionTerm(reading, owner)) : 0;
  }
  const type = containerType(reading, container);
  if (self.kind === 'super') return terms.on(Op.super, type);
  const isStatic = owner.kind === 'class_static_block' || owner.children.some(({ kind }) => kind === 'static');
  return isStatic || container.kind === 'object' ? type : terms.on(Op.typed, type);
}

function callTerm(reading: Reading, call: Node): number {
  const { terms, semantics, language } = reading;
  const callee = calleeOf(call, semantics);
  const given = argumentsOf(call);
  const name = callee && callee.end - callee.start < 10 ? callee.text : '';
  const specifier =
    language.isScript && (name === 'require' || name === 'import') ? stringIn(reading, given[0]) : undefined;
  if (specifier !== undefined) return terms.named(Op.module, specifier);
  if (language.id === 'python' && name === 'super') return terms.on(Op.super, ownType(reading, call));
  if (language.id === 'go' && /^(?:new|make)$/.test(name)) return typedTerm(reading, given[0]);
  const target = reading.termOf(callee);
  if (!target) return 0;
  let isInPlace = true;
  let entries = 0;
  for (let index = 0; index < given.length; index++) {
    const argument = given[index] as Node;
    const form = semantics.forms.get(argument.kind);
    isInPlace &&= form !== 'spread';
    if (form === 'keyword')
      entries = terms.withEntry(entries, argument.items[0]?.text ?? '', reading.termOf(argument.items.at(-1)));
    else if (isInPlace) entries = terms.withEntry(entries, String(index), reading.termOf(argument));
  }
  return terms.make(call.kind === 'new_expression' ? Op.new : Op.call, target, entries);
}

function literalTerm(reading: Reading, literal: Node): number {
  const { terms, semantics } = reading;
  const isList = semantics.forms.get(literal.kind) === 'list';
  const items = literal.items;
  let isInPlace = true;
  const entries = items.slice(0, MOST_ENTRIES).flatMap((item, index): [string, number][] => {
    const isSpread = semantics.forms.get(item.kind) === 'spread';
    isInPlace &&= !isSpread;
    if (isSpread)
      return [
        isList ? [ANY_KEY, terms.get(reading.termOf(item.items[0]), ANY_KEY)] : ['', reading.termOf(item.items[0])],
      ];
    if (isList || item.kind === 'literal_element') return [[isInPlace ? String(index) : ANY_KEY, reading.termOf(item)]];
    if (item.kind.startsWith('shorthand_')) return [[item.text, reading.termOf(item)]];
    const isMethod = isFunction(item, semantics);
    return [
      [
        keyIn(reading, isMethod ? holderOf(item, semantics) : item.items[0]),
        reading.termOf(isMethod ? item : item.items.at(-1)),
      ],
    ];
  });
  const list = terms.listOf(entries);
  // An empty one is worth telling apart only if it may be filled later.
  const isKept = /declarat|assignment|definition|^pair$/.test(literal.parent?.kind ?? '');
  if (!list && !isKept) return 0;
  const length: [string, number][] = isList && isInPlace && list ? [[`#${items.length}`, list]] : [];
  return terms.make(Op.object, terms.both(list, terms.listOf(length)), reading.known.size + 1);
}

function namespaceTerm(reading: Reading, namespace: Node): number {
  const names = (namespace.field('body')?.items ?? []).flatMap((statement) =>
    statement.kind === 'export_statement' ? declaredNames(statement, reading.semantics) : [],
  );
  const entries = names.map((name) => [name.text, nameTerm(reading, name, name.text)] as const);
  return reading.terms.on(Op.object, reading.terms.listOf(entries));
}

/** The names that an `export` statement declares. */
export function declaredNames(statement: Node, semantics: Semantics): Node[] {
  const declaration = statement.items.find(({ kind }) => kind !== 'decorator');
  const parts =
    declaration && /^(?:lexical|variable)_declaration$/.test(declaration.kind) ? declaration.items : [declaration];
  const targets = parts.flatMap((part) =>
    part && /declarat|signature$|module$/.test(part.kind) ? (part.field('name') ?? []) : [],
  );
  return targets.flatMap((target) => [...descendants(target)].filter(({ kind }) => semantics.names.includes(kind)));
}
