import { argumentsOf, holderOf, isFunction, lastName } from './functions.ts';
import type { Language } from './language.ts';
import { literalOf } from './literals.ts';
import { descendants, enclosing, type Node } from './node.ts';
import type { Semantics } from './semantics.ts';

/** A function, a type, a variable outside functions, or a callback with a label, such as a test or a route. */
export interface Definition {
  node: Node;
  name: string;
  /** Absent for a label, which is an argument and not a name. */
  nameNode?: Node;
}

/** Whether a node stands in a block, a class or a file. */
export function isStatement({ parent }: Node, { syntax, semantics }: Language): boolean {
  if (!parent?.parent) return true;
  return !!syntax.bodies?.includes(parent.kind) || semantics?.forms.get(parent.kind) === 'sequence';
}

/** The definitions that hold a node, the innermost first. An `export` or a decorator belongs to what it stands before. */
export function definitionsAround(inner: Node, language: Language): Definition[] {
  const found: Definition[] = [];
  for (let node: Node | undefined = inner; node?.parent; node = node.parent) {
    const isBare = found.length === 0 && isStatement(node, language);
    const definition = definitionAt(node, language) ?? (isBare ? wrappedIn(node, language) : undefined);
    if (definition) found.push(definition);
  }
  return found;
}

/** The name of the first of some definitions, after those of the others. */
export function qualifiedName(around: readonly Definition[]): string {
  return around.reduce((name, outer) => (name ? `${outer.name}.${name}` : outer.name), '');
}

export function definedNames(root: Node, language: Language): string[] {
  const definitions = [...descendants(root)].filter((node) => node.isNamed && definitionAt(node, language));
  return definitions.map((node) => qualifiedName(definitionsAround(node, language)));
}

function wrappedIn(statement: Node, language: Language): Definition | undefined {
  const child = statement.items.at(-1);
  if (!child || language.syntax.bodies?.includes(child.kind)) return undefined;
  const grandchild = child.items.at(-1);
  return definitionAt(child, language) ?? (grandchild && definitionAt(grandchild, language));
}

function definitionAt(node: Node, language: Language): Definition | undefined {
  const { semantics } = language;
  if (!semantics) {
    const nameNode = node.field('body') && node.field('name');
    return nameNode && { node, nameNode, name: nameNode.text };
  }
  if (node.kind in semantics.calls) return labelled(node, language, semantics);
  const nameNode = nameIn(node, semantics);
  if (!nameNode) return undefined;
  // Go declares a method apart from its type.
  const receiver = isFunction(node, semantics) ? node.field('receiver')?.items[0]?.field('type') : undefined;
  const name = [receiver, nameNode].flatMap((part) => (part ? wordsOf(part) : [])).join('.');
  return { node, nameNode, name };
}

function nameIn(node: Node, semantics: Semantics): Node | undefined {
  if (isFunction(node, semantics)) return node.field('name');
  const role = semantics.definitions[node.kind];
  if (role) return node.field(role);
  const value = node.items.at(-1);
  const holder = value && isFunction(value, semantics) && !value.field('name') ? holderOf(value, semantics) : undefined;
  if (holder) return holder;
  const binder = semantics.binders[node.kind];
  const isVariable = binder?.value !== undefined && !binder.iterates && node.field(binder.value) !== undefined;
  return isVariable && !enclosing(node, (outer) => isFunction(outer, semantics))
    ? node.field(binder.target)
    : undefined;
}

function labelled(call: Node, language: Language, semantics: Semantics): Definition | undefined {
  const list = argumentsOf(call);
  const [first] = list;
  if (!first || !list.some((argument) => isFunction(argument, semantics))) return undefined;
  const label = literalOf(first, language);
  const callee = call.items[0];
  if (label?.type !== 'string' || !callee) return undefined;
  return { node: call, name: `${callee.kind in semantics.calls ? '' : lastName(callee, semantics)} ${label.text}` };
}

/** A name may be a whole pattern or type, whose spelling a formatter can change. */
function wordsOf(name: Node): string[] {
  const leaves = [...descendants(name, ({ isComment }) => !isComment)].filter(
    ({ isNamed, isComment, children }) => isNamed && !isComment && children.length === 0,
  );
  return leaves.map(({ text }) => text.replace(/^["']|["']$/g, ''));
}
