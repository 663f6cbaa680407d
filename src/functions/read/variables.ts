import { contains } from '../../model/span.ts';
import type { Binding } from '../../semantic/bindings.ts';
import type { Variable } from '../../semantic/scopes.ts';
import { calleeOf, decoratorsOf, hasDecorator, isFunction, lastName, signatureOf } from '../../syntax/functions.ts';
import { enclosing, type Node } from '../../syntax/node.ts';
import type { Import } from '../../syntax/semantics.ts';
import { ANY_KEY, Op } from '../terms.ts';
import type { Reading } from './reading.ts';
import { classTerm, functionNumber, functionTerm, globalTerm, isPlain, stringIn } from './reading.ts';
import { ownType, typedTerm } from './types.ts';

const POSITIONAL = /^(?:array_pattern|(?:tuple|list|slice)_pattern|pattern_list|expression_list)$/;
/** Methods that give their callback each element of their object, or the value of their promise. */
const GIVES_ELEMENT =
  /^(?:forEach|map|flatMap|filter|find|findLast|findIndex|some|every|for_each|filter_map|flat_map|any|all|and_then)$/;

export function nameTerm(reading: Reading, place: Node, name: string): number {
  const variable = reading.scopes.variableOf(place, name);
  // Rust's items are looked up in their module, where a type and a function may have one name.
  const scope = reading.language.id === 'rust' ? variable?.scope.kind : undefined;
  const isItem = scope === 'source_file' || scope === 'declaration_list';
  if (!variable || isItem) return name === 'Self' ? ownType(reading, place) : globalTerm(reading, name, place);
  return variableTerm(reading, variable, place);
}

/** With `use`, only the assignments count that can reach it. */
export function variableTerm(reading: Reading, variable: Variable, use?: Node): number {
  const { bindings } = variable;
  return bindings.length === 1 ? siteTerm(reading, bindings[0] as Binding) : reassignedTerm(reading, variable, use);
}

function reassignedTerm(reading: Reading, variable: Variable, use: Node | undefined): number {
  const { terms } = reading;
  const { bindings } = variable;
  const given = bindings.filter(isGiving);
  const declared = bindings.find(({ type }) => type);
  const end = use?.start ?? (variable.scope.kind === 'module' ? variable.scope.end : 0);
  const reaching = reachingSites(reading, given, use ?? variable.scope, end);
  const type = declared?.type;
  return terms.declared(
    type ? once(reading, type, typedTerm) : 0,
    terms.either(reaching.map((binding) => siteTerm(reading, binding))),
  );
}

function isGiving({ binder, value, place }: Binding): boolean {
  if (place === 'changed' || /^(?:function_signature|delete_statement|internal_module)$/.test(binder.kind))
    return false;
  if (binder.kind === 'function_definition')
    return !decoratorsOf(binder).some(({ text }) => /overload$|\.(?:setter|deleter)$/.test(text));
  return value
    ? !isPlain(value) || /parameter/.test(binder.kind)
    : !/^(?:variable_declarator|var_spec|let_declaration|assignment)$/.test(binder.kind);
}

/** The last assignment that surely runs before a use, and those after it that may. */
function reachingSites({ scopes, semantics }: Reading, bindings: Binding[], use: Node, offset: number): Binding[] {
  const home = scopes.functionAround(use);
  const isHere = ({ name, binder }: Binding): boolean =>
    scopes.functionAround(isFunction(binder, semantics) ? binder : name) === home;
  if (bindings.length > 30 || !bindings.every(isHere)) return bindings;
  const blockOf = ({ binder }: Binding): Node | undefined =>
    enclosing(
      binder,
      ({ kind }) =>
        !/^(?:expression_statement|\w+_declaration|assignment(?:_expression)?|decorated_definition|\w*parameters|export_statement)$/.test(
          kind,
        ),
    );
  const isSure = (binding: Binding): boolean => {
    const block = blockOf(binding);
    return (
      binding.binder.end <= offset &&
      !!block &&
      (block === home || semantics.forms.get(block.kind) === 'sequence') &&
      contains(block, use)
    );
  };
  const last = bindings.findLast(isSure);
  if (!last) return bindings;
  const isLoop = (node: Node): boolean =>
    /^(?:loop|each|do)$/.test(semantics.forms.get(node.kind) ?? '') && node.start > last.binder.start;
  let end = offset;
  for (let loop = enclosing(use, isLoop); loop; loop = enclosing(loop, isLoop)) end = loop.end;
  return bindings.filter(({ binder }) => binder.start >= last.binder.start && binder.end <= end);
}

function siteTerm(reading: Reading, binding: Binding): number {
  return once(reading, binding, valueAt);
}

/** A value that is made from itself, or a type that names its own variable, adds nothing. */
function once<K extends Node | Binding>(reading: Reading, key: K, work: (reading: Reading, key: K) => number): number {
  const { known } = reading;
  let term = known.get(key);
  if (term === undefined) {
    known.set(key, 0);
    term = work(reading, key);
    known.set(key, term);
  }
  return term;
}

function valueAt(reading: Reading, binding: Binding): number {
  const { terms, semantics, scopes } = reading;
  const { name, binder, imported } = binding;
  if (imported) return importTerm(reading, imported, binder);
  const isOwnName = name.parent === binder && name.plays('name');
  if (isOwnName && isFunction(binder, semantics)) return decoratedTerm(reading, binder);
  if (isOwnName && (semantics.forms.get(binder.kind) === 'class' || binder.kind === 'struct_item'))
    return classTerm(reading, binder);
  if (binder.kind === 'internal_module') return reading.termOf(binder);
  const owner =
    /parameter/.test(binder.kind) || isFunction(binder, semantics) ? scopes.functionAround(name) : undefined;
  if (owner) return parameterTerm(reading, owner, name);

  const rule = semantics.binders[binder.kind];
  const value =
    binder.kind === 'match_pattern' ? binder.parent?.parent?.parent?.field('value') : binder.field(rule?.value ?? '');
  if (binder.kind === 'type_switch_statement' || binder.parent?.kind === 'except_clause') return 0;
  const whole = terms.declared(rule?.type ? typedTerm(reading, binder.field(rule.type)) : 0, reading.termOf(value));
  const targets = binder.kind === 'var_spec' ? binder.fields('name') : (name.parent?.items ?? []);
  if (binder.kind === 'range_clause') return targets.indexOf(name) === 1 ? terms.get(whole, ANY_KEY) : 0;
  // Go's `v, ok := m[k]` has one value.
  const [only, more] = value?.kind === 'expression_list' && semantics.sharesVariables ? value.items : [];
  if (only && !more && only.kind !== 'call_expression') return targets.indexOf(name) === 0 ? whole : 0;
  if (binder.kind === 'var_spec' && targets.length > 1)
    return typedTerm(reading, binding.type) || terms.get(whole, String(targets.indexOf(name)));
  const isKeys = binder.kind === 'for_in_statement' && binder.children.some(({ kind }) => kind === 'in');
  return isKeys ? 0 : partFor(reading, name, binder, rule?.iterates ? terms.get(whole, ANY_KEY) : whole);
}

/** What a name within a pattern gets of the value for all of it. */
function partFor(reading: Reading, name: Node, top: Node, whole: number): number {
  const { terms } = reading;
  const { parent } = name;
  if (!parent || name === top || parent === top) return whole;
  const outer = partFor(reading, parent, top, whole);
  const { kind, items } = parent;
  if (kind.endsWith('assignment_pattern')) return terms.both(outer, terms.on(Op.guess, reading.termOf(items[1])));
  if (kind === 'pair_pattern' || kind === 'field_pattern') {
    const key = items[0] ?? name;
    return terms.get(outer, stringIn(reading, key) ?? (key.kind === 'computed_property_name' ? ANY_KEY : key.text));
  }
  if (kind === 'object_pattern')
    return /^(?:pair|rest)_/.test(name.kind) ? outer : terms.get(outer, (name.items[0] ?? name).text);
  if (kind === 'tuple_struct_pattern')
    return /^(?:Some|Ok|State|Extension|Json|Form|Query|Data)\b/.test(parent.text) ? outer : 0;
  if (!POSITIONAL.test(kind) || (kind === 'expression_list' && items.length === 1)) return outer;
  const [index, rest] = [items.indexOf(name), items.findIndex((each) => /rest|splat/.test(each.kind))];
  if (rest < 0 || index < rest) return terms.get(outer, String(index));
  return index > rest
    ? terms.get(outer, String(index - items.length))
    : terms.get(outer, `${index}:${index + 1 - items.length || ''}`);
}

function parameterTerm(reading: Reading, owner: Node, name: Node): number {
  const { terms, semantics } = reading;
  const { receiver, parameters } = signatureOf(owner, semantics);
  if (receiver && contains(receiver.node, name)) {
    if (owner.kind !== 'function_definition') return typedTerm(reading, receiver.node.field('type'));
    const type = ownType(reading, owner);
    return hasDecorator(owner, 'classmethod') || name.text === 'cls' ? type : terms.on(Op.typed, type);
  }
  const index = parameters.findIndex(({ target }) => contains(target, name));
  const parameter = parameters[index];
  if (!parameter)
    return name.parent?.kind === 'parameter_declaration' ? typedTerm(reading, name.parent.field('type')) : 0;
  const { node, target, fallback, gathers } = parameter;
  const type = node.field('type');
  const isPrimitive =
    type !== undefined &&
    /^:?\s*&?(?:string|str|String|number|int|float|bool|boolean|bytes|[iuf]\d+|usize)$/.test(type.text);
  if (isPrimitive || !owner.field('body')) return 0;
  const declared = typedTerm(reading, type);
  const own = terms.make(Op.parameter, functionNumber(reading, owner), index);
  const passed = reading.termOf(fallback) ? terms.make(Op.fallback, own, reading.termOf(fallback)) : own;
  const whole = gathers
    ? terms.declared(reading.language.isScript ? declared : terms.on(Op.list, declared), terms.on(Op.list, passed))
    : terms.declared(declared || (index === 0 ? elementFor(reading, owner) : 0), passed);
  return name === target ? whole : partFor(reading, name, target.parent ?? target, whole);
}

function elementFor(reading: Reading, callback: Node): number {
  const { semantics, terms } = reading;
  const call = callback.parent?.kind === 'arguments' ? callback.parent.parent : undefined;
  const callee = call && calleeOf(call, semantics);
  if (!callee || !(callee.kind in semantics.members)) return 0;
  const name = lastName(callee, semantics);
  if (name !== 'then' && !GIVES_ELEMENT.test(name)) return 0;
  const owner = reading.termOf(callee.items[0]);
  return name === 'then' ? owner : terms.get(owner, ANY_KEY);
}

/** In Python, the name of a function stands for what its decorators make of it. */
export function decoratedTerm(reading: Reading, node: Node): number {
  const { terms } = reading;
  const own = functionTerm(reading, node);
  const decorators = node.parent?.kind === 'decorated_definition' ? decoratorsOf(node) : [];
  return decorators.reduceRight((inner, { items }) => {
    const made = terms.on(Op.call, reading.termOf(items[0]), terms.listOf([['0', inner]]));
    reading.known.set(items[0]?.parent ?? node, made);
    return made ? terms.make(Op.decorated, made, inner) : inner;
  }, own);
}

export function importTerm(reading: Reading, { source, member, local, module }: Import, statement: Node): number {
  const { terms, language } = reading;
  if (language.id === 'rust') {
    const [first = '', ...rest] = local?.path ?? module;
    return rest.reduce((owner, key) => terms.get(owner, key), globalTerm(reading, first, statement));
  }
  if (language.id === 'python') {
    const whole = terms.named(
      Op.module,
      member ? module.join('.').replace(/^\.*$/, '$&.') : (local?.path ?? module).join('.'),
    );
    return member && member.name !== '*' ? terms.get(whole, member.name) : whole;
  }
  const whole = terms.named(Op.module, source.text.slice(1, -1));
  const isDefault = !member && /^import_(?:clause|specifier)$/.test(local?.node.parent?.kind ?? '');
  return isDefault
    ? terms.get(whole, 'default')
    : member && member.name !== '*'
      ? terms.get(whole, member.name)
      : whole;
}
