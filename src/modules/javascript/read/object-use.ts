import type { Node } from 'oxc-parser';
import { walk } from '../../../syntax/javascript/walk.ts';
import type { ImportFact } from '../../facts.ts';
import { stringValueOf } from './computed-paths.ts';

/** The variables that hold a module object. */
export type Namespaces = Map<string, ImportFact>;

export function propertyOf(node: Node): string | undefined {
  if (node.type !== 'MemberExpression') return undefined;
  return node.computed
    ? stringValueOf(node.property)
    : node.property.type === 'Identifier'
      ? node.property.name
      : undefined;
}

/** `receiver` is the node that takes the module object. */
export function markUse(fact: ImportFact, receiver: Node | undefined, namespaces: Namespaces): void {
  if (receiver?.type === 'ExpressionStatement') return;
  const id = receiver?.type === 'VariableDeclarator' ? receiver.id : undefined;
  if (id?.type === 'Identifier' && !namespaces.has(id.name)) {
    namespaces.set(id.name, fact);
    return;
  }
  markMembers(fact, keysOf(id) ?? [receiver && propertyOf(receiver)]);
}

/** `.then(({ a }) => …)` and `.then((module) => module.a)` use only `a`. */
export function markCallbackUse(fact: ImportFact, call: Node): void {
  const callback = call.type === 'CallExpression' ? call.arguments[0] : undefined;
  const parameter = callback?.type === 'ArrowFunctionExpression' ? callback.params[0] : undefined;
  const members: (string | undefined)[] = [];
  if (callback && parameter?.type === 'Identifier') {
    walk(callback, true, (node, _, parent, field) => {
      if (node !== parameter && node.type.endsWith('Identifier') && 'name' in node && node.name === parameter.name)
        members.push(field === 'object' ? propertyOf(parent) : undefined);
      return true;
    });
  }
  markMembers(fact, members.length > 0 ? members : (keysOf(parameter) ?? [undefined]));
}

export function keysOf(pattern: Node | undefined): (string | undefined)[] | undefined {
  if (pattern?.type !== 'ObjectPattern') return undefined;
  return pattern.properties.map((each) =>
    each.type === 'Property' && !each.computed && each.key.type === 'Identifier' ? each.key.name : undefined,
  );
}

/** A member that has no known name may be any. */
function markMembers(fact: ImportFact, members: (string | undefined)[]): void {
  if (members.every((member) => member !== undefined)) fact.members = members;
  else fact.whole = true;
}
