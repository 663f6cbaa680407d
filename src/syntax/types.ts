import { escapeRegex } from '../support/text.ts';
import type { Aliases } from './aliases.ts';
import { descendants, enclosing, type Node } from './node.ts';
import type { Scopes } from './scopes.ts';
import { operandOf } from './semantics.ts';
import type { Site } from './sites.ts';

const MOST_STEPS = 20;
const CLASS = /^(?:class|class_declaration|abstract_class_declaration|class_definition)$/;
/** Kinds that say nothing about which type it is. */
const AROUND_TYPE =
  /^(?:type|type_annotation|pointer_type|reference_type|parenthesized_type|readonly_type|dynamic_type|abstract_type)$/;
const ABSENT = /^(?:null|undefined|None)$/;

/** The type with which an expression is declared, or as which it is constructed, in this file. */
export function typeOf(expression: Node, scopes: Scopes, steps: number = MOST_STEPS): Node | undefined {
  const { semantics } = scopes;
  if (steps === 0) return undefined;
  if (/^(?:as_expression|type_cast_expression|type_assertion_expression)$/.test(expression.kind)) {
    return expression.items[1] ?? typeOf(expression.items[0] as Node, scopes, steps - 1);
  }
  const isPassedOn =
    /^(?:await|await_expression|reference_expression|try_expression)$/.test(expression.kind) ||
    /^[&*]/.test(expression.children[0]?.kind ?? '');
  const operand = operandOf(expression, semantics) ?? (isPassedOn ? expression.items.at(-1) : undefined);
  if (operand) return typeOf(operand, scopes, steps - 1);
  const ofSite = ({ type, value, keys, binder }: Site): Node | undefined =>
    type ??
    (value && keys.length === 0 && !/parameter/.test(binder.kind) ? typeOf(value, scopes, steps - 1) : undefined);
  if (semantics.names.includes(expression.kind)) {
    const sites = scopes.variableOf(expression)?.sites ?? [];
    const given = sites.filter(({ value, binder }) =>
      value ? !ABSENT.test(value.text) : binder.kind !== 'variable_declarator',
    );
    return sites.find(({ type }) => type)?.type ?? agreed(given.map(ofSite));
  }
  const [object, property] = semantics.members[expression.kind]?.map((role) => expression.field(role)) ?? [];
  if (object && property) return typeOfField(object, property.text, scopes, steps - 1);
  return semantics.constructedBy(expression) ?? resultOf(expression, scopes);
}

/** What a function of this file says that it returns. */
function resultOf(call: Node, scopes: Scopes): Node | undefined {
  const callee = call.field(scopes.semantics.calls[call.kind] ?? '');
  const binder = callee && scopes.semantics.names.includes(callee.kind) && scopes.variableOf(callee)?.sites[0]?.binder;
  return binder ? (binder.field('return_type') ?? binder.field('result')) : undefined;
}

function typeOfField(object: Node, name: string, scopes: Scopes, steps: number): Node | undefined {
  const owner = ownerOf(object, scopes, steps);
  if (!owner) return undefined;
  const [declared, assigned]: [Node[], (Node | undefined)[]] = [[], []];
  for (const node of scopes.occurrencesOf(name)) {
    const parent = node.start > owner.start && node.end < owner.end ? node.parent : undefined;
    const isOfSelf =
      parent && parent.kind in scopes.semantics.members && /^(?:this|self)$/.test(parent.items[0]?.text ?? '');
    const holder = isOfSelf ? parent.parent : parent;
    if (!holder || holder.items.find(({ kind }) => !/modifier|decorator/.test(kind)) !== (isOfSelf ? parent : node))
      continue;
    const isField =
      /field_(?:definition|declaration)$|^property_signature$/.test(holder.kind) ||
      holder.children.some(
        ({ kind }) => holder.kind === 'required_parameter' && /^(?:accessibility_modifier|readonly)$/.test(kind),
      ) ||
      (/^assignment(?:_expression)?$/.test(holder.kind) && (isOfSelf || !scopes.functionAround(holder)));
    const [type, value] = isField ? [holder.field('type'), holder.field('value') ?? holder.field('right')] : [];
    if (type) declared.push(type);
    else if (value && !ABSENT.test(value.text)) assigned.push(typeOf(value, scopes, steps));
  }
  return declared[0] ?? agreed(assigned);
}

/** The declaration of an object's class or struct. */
function ownerOf(object: Node, scopes: Scopes, steps: number): Node | undefined {
  const isSelf = /^(?:this|self)$/.test(object.text);
  const around = isSelf
    ? enclosing(
        object,
        ({ kind }) => CLASS.test(kind) || /^(?:impl_item|function_(?:declaration|expression))$/.test(kind),
      )
    : undefined;
  if (around?.kind.startsWith('function_')) return undefined;
  if (around && around.kind !== 'impl_item') return around;
  const type = around ? around.field('type') : typeOf(object, scopes, steps);
  const name = type && bareType(type).text;
  const declares = (node: Node): boolean =>
    node.plays('name') && /^(?:class|struct|interface|type)_/.test(node.parent?.kind ?? '');
  return name && /^\w+$/.test(name) ? scopes.occurrencesOf(name).find(declares)?.parent : undefined;
}

function agreed(types: readonly (Node | undefined)[]): Node | undefined {
  return types.every((type) => type && type.text === types[0]?.text) ? types[0] : undefined;
}

/** The name in a type: without pointers, type arguments, or the chance that it is absent. */
export function bareType(type: Node): Node {
  const { kind, items } = type;
  const present = /^(?:union_type|binary_operator)$/.test(kind) ? items.filter(({ text }) => !ABSENT.test(text)) : [];
  const isOptional = kind === 'subscript' && /^(?:typing\.)?(?:Optional|Annotated)$/.test(items[0]?.text ?? '');
  const inner = isOptional
    ? items[1]
    : AROUND_TYPE.test(kind)
      ? items.at(-1)
      : /^(?:generic_type|generic_type_with_turbofish|subscript)$/.test(kind)
        ? items[0]
        : present.length === 1
          ? present[0]
          : undefined;
  return inner ? bareType(inner) : type;
}

/** Whether a type is the one written, by its own name, by the name of its import, or by the end of either. */
export function isType(type: Node, written: string, aliases: Aliases): boolean {
  const segmentsOf = (text: string): string[] => text.replace(/^[:*&\s]+(?:mut\s+)?|["'\s]/g, '').split(/\.|::/);
  const wanted = segmentsOf(written);
  const bare = bareType(type);
  const own = segmentsOf(bare.text);
  const first = [...descendants(bare)].find(
    ({ kind, children }) => kind.endsWith('identifier') && children.length === 0,
  );
  const imported = (first && /^[\w$.:]+$/.test(bare.text) ? aliases.pathsOf(first) : []).map((path) => [
    ...path,
    ...own.slice(1),
  ]);
  // In a Semgrep rule, a variable in the type stands for any type.
  const around = wanted.join('.').split(/\$[A-Z_][A-Z0-9_]*/);
  const isLike = (node: Node): boolean =>
    new RegExp(`^${around.map(escapeRegex).join('.+')}$`).test(segmentsOf(node.text).join('.'));
  if (around.length > 1) return isLike(type) || isLike(bare);
  const endsRight = (path: readonly string[]): boolean => path.slice(-wanted.length).join('.') === wanted.join('.');
  return [segmentsOf(type.text), own, ...imported].some(endsRight);
}
