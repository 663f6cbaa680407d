import { escapeRegex } from '../support/text.ts';
import { operatorOf } from '../syntax/forms.ts';
import { soleResult } from '../syntax/functions.ts';
import { enclosing, type Node } from '../syntax/node.ts';
import { operandOf, type Semantics } from '../syntax/semantics.ts';
import { plainText } from '../syntax/tokens.ts';
import { having, is } from '../syntax/traits.ts';
import type { Binding } from './bindings.ts';
import type { Names } from './names.ts';
import type { Scopes } from './scopes.ts';

const MOST_STEPS = 20;
const SELF = ['this', 'self'];
const ABSENT = ['null', 'undefined', 'None'];
/** Generic types that are their first argument, or nothing. */
const OPTIONAL = ['Optional', 'Annotated', 'typing.Optional', 'typing.Annotated'];

/** The type with which an expression is declared, or as which it is constructed, in this file. */
export function typeOf(expression: Node, scopes: Scopes, steps: number = MOST_STEPS): Node | undefined {
  const { semantics } = scopes;
  if (steps === 0) return undefined;
  if (is(expression, 'cast')) return expression.items[1] ?? typeOf(expression.items[0] as Node, scopes, steps - 1);
  const operand = operandWithType(expression, semantics);
  if (operand) return typeOf(operand, scopes, steps - 1);
  if (semantics.names.includes(expression.kind)) return typeOfName(expression, scopes, steps - 1);
  const [object, property] = semantics.members[expression.kind]?.map((role) => expression.field(role)) ?? [];
  if (object && property) return typeOfField(object, property.text, scopes, steps - 1);
  return semantics.constructedBy(expression) ?? resultOf(expression, scopes);
}

/** A pointer has the type of what it points to. */
function operandWithType(node: Node, semantics: Semantics): Node | undefined {
  const keepsType = is(node, 'keepsType') || (is(node, 'unary') && ['&', '*'].includes(operatorOf(node)));
  return keepsType ? node.items.at(-1) : operandOf(node, semantics);
}

function typeOfName(name: Node, scopes: Scopes, steps: number): Node | undefined {
  const bindings = scopes.variableOf(name)?.bindings ?? [];
  const given = bindings.filter(({ value, binder }) => (value ? !is(value, 'absent') : !is(binder, 'declarator')));
  const typeGiven = ({ value, keys, binder }: Binding): Node | undefined =>
    value && keys.length === 0 && !is(binder, 'parameter') ? typeOf(value, scopes, steps) : undefined;
  return bindings.find(({ type }) => type)?.type ?? agreed(given.map(typeGiven));
}

/** What a function of this file says that it returns, or else what its only statement constructs. */
function resultOf(call: Node, scopes: Scopes): Node | undefined {
  const callee = call.field(scopes.semantics.calls[call.kind] ?? '');
  const isName = callee && scopes.semantics.names.includes(callee.kind);
  const binder = isName ? scopes.variableOf(callee)?.bindings[0]?.binder : undefined;
  const body = binder?.field('body');
  const result = body && soleResult(body, scopes.semantics);
  return binder?.field('return_type') ?? binder?.field('result') ?? (result && scopes.semantics.constructedBy(result));
}

function typeOfField(object: Node, name: string, scopes: Scopes, steps: number): Node | undefined {
  const owner = ownerOf(object, scopes, steps);
  if (!owner) return undefined;
  const fields = scopes
    .occurrencesOf(name)
    .flatMap((node) => (node.start > owner.start && node.end < owner.end && fieldNamedBy(node, scopes)) || []);
  const declared = fields.flatMap((field) => field.field('type') ?? []);
  const values = fields.flatMap((field) => field.field('value') ?? field.field('right') ?? []);
  return declared[0] ?? agreed(values.flatMap((value) => (is(value, 'absent') ? [] : [typeOf(value, scopes, steps)])));
}

/** The declaration of a field, or the assignment to one, that starts with this name. */
function fieldNamedBy(name: Node, scopes: Scopes): Node | undefined {
  const { parent } = name;
  const isOfSelf = parent && parent.kind in scopes.semantics.members && SELF.includes(parent.items[0]?.text ?? '');
  const target = isOfSelf ? parent : name;
  const holder = target.parent;
  if (!holder || holder.items.find((item) => !is(item, 'modifier')) !== target) return undefined;
  const isField =
    is(holder, 'field') ||
    (is(holder, 'parameter') && holder.children.some(having('fieldModifier'))) ||
    (is(holder, 'assignment') && (isOfSelf || !scopes.functionAround(holder)));
  return isField ? holder : undefined;
}

/** The declaration of an object's class or struct. */
function ownerOf(object: Node, scopes: Scopes, steps: number): Node | undefined {
  const around = SELF.includes(object.text)
    ? enclosing(object, (outer) => is(outer, 'class') || is(outer, 'implementation') || is(outer, 'ownSelf'))
    : undefined;
  if (around && !is(around, 'implementation')) return is(around, 'class') ? around : undefined;
  const type = around ? around.field('type') : typeOf(object, scopes, steps);
  const name = type && bareType(type);
  const declares = (node: Node): boolean => node.plays('name') && is(node.parent, 'typeDeclaration');
  return name?.children.length === 0 ? scopes.occurrencesOf(name.text).find(declares)?.parent : undefined;
}

function agreed(types: readonly (Node | undefined)[]): Node | undefined {
  const spellings = new Set(types.map((type) => type && plainText(type)));
  return spellings.size === 1 ? types[0] : undefined;
}

/** The name in a type: without pointers, type arguments, or the chance that it is absent. */
export function bareType(type: Node): Node {
  const inner = innerType(type);
  return inner ? bareType(inner) : type;
}

function innerType(type: Node): Node | undefined {
  const { items } = type;
  if (is(type, 'typeWrapper')) return items.at(-1);
  if (is(type, 'generic') && items[0]) return (OPTIONAL.includes(plainText(items[0])) && items[1]) || items[0];
  const present = is(type, 'union') ? items.filter(({ text }) => !ABSENT.includes(text)) : [];
  return present.length === 1 ? present[0] : undefined;
}

function segmentsOf(written: string): string[] {
  return written.replace(/^[:*&\s]+(?:mut\s+)?|["'\s]/g, '').split(/\.|::/);
}

/** Whether a type is the one written, by its own name, by the name of its import, or by the end of either. */
export function isType(type: Node, written: string, names: Names): boolean {
  const wanted = segmentsOf(written);
  const bare = bareType(type);
  const own = [type, bare].map((node) => segmentsOf(plainText(node)));
  // In a Semgrep rule, a variable in the type stands for any type.
  const around = wanted.join('.').split(/\$[A-Z_][A-Z0-9_]*/);
  if (around.length > 1)
    return own.some((path) => new RegExp(`^${around.map(escapeRegex).join('.+')}$`).test(path.join('.')));
  const endsRight = (path: readonly string[]): boolean => path.slice(-wanted.length).join('.') === wanted.join('.');
  return [...own, ...names.qualifiedNames(bare)].some(endsRight);
}
