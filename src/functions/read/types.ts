import { contains } from '../../model/span.ts';
import { lastName } from '../../syntax/functions.ts';
import { enclosing, type Node } from '../../syntax/node.ts';
import { Op } from '../terms.ts';
import type { Reading } from './reading.ts';
import { classTerm, stringIn } from './reading.ts';

/** Generic types whose methods are mostly those of their first argument. */
const AROUND =
  /^(?:Promise|PromiseLike|Awaited|Readonly|Partial|Required|NonNullable|Optional|Annotated|Final|ClassVar|Awaitable|Mapped|Box|Rc|Arc|Option|Result|Pin|Cow|State|Data)$/;
const COLLECTIONS =
  /^(?:(?:Readonly)?(?:Array|Set|Map)|Record|(?:Async)?(?:Iterable|Iterator|Generator)|[lL]ist|set|[dD]ict|frozenset|Sequence|Mapping|Vec|VecDeque|(?:Hash|BTree)(?:Set|Map))$/;
const PASSING =
  /^(?:type|type_annotation|type_elem|(?:pointer|reference|parenthesized|readonly|dynamic|abstract|bounded)_type|parenthesized_expression|parameter_declaration)$/;
export const TYPE_BODIES: RegExp = /^(?:interface_declaration|object_type|type_spec|struct_item|enum_item|trait_item)$/;

/** The value of something that is declared with this type. */
export function typedTerm(reading: Reading, type: Node | undefined): number {
  const { terms, semantics } = reading;
  if (!type) return 0;
  const { kind, items } = type;
  const inner = (node: Node | undefined): number => typedTerm(reading, node);
  if (PASSING.test(kind)) return inner(kind === 'bounded_type' ? items[0] : items.at(-1));
  if (/^(?:array|slice|map|channel)_type$/.test(kind))
    return terms.on(Op.list, inner(reading.language.id === 'rust' ? items[0] : items.at(-1)));
  if (/^(?:union_type|intersection_type|binary_operator)$/.test(kind))
    return items.map(inner).reduce((a, b) => terms.both(a, b), 0);
  if (kind === 'parameter_list' || kind === 'tuple_type') {
    const parts = items.flatMap((item) =>
      Array<number>(Math.max(1, kind === 'parameter_list' ? item.fields('name').length : 0)).fill(inner(item)),
    );
    return parts.length === 1 && kind === 'parameter_list'
      ? (parts[0] ?? 0)
      : terms.on(Op.object, terms.listOf(parts.map((part, at) => [String(at), part])));
  }
  if (kind === 'type_query') return reading.termOf(items[0]);
  if (kind === 'generic_type' || kind === 'subscript') {
    const name = items[0] ? lastName(items[0], semantics) : '';
    const given = (kind === 'subscript' ? items.slice(1) : (items[1]?.items ?? [])).filter(
      (each) => each.kind !== 'lifetime',
    );
    if (name === 'Union') return given.map(inner).reduce((a, b) => terms.both(a, b), 0);
    if (name === 'type' || name === 'Type') return typeTerm(reading, given[0]);
    if (AROUND.test(name)) return inner(given[0]);
    if (COLLECTIONS.test(name)) return terms.on(Op.list, inner(/Map|ict$|Record/.test(name) ? given[1] : given[0]));
  }
  return terms.on(Op.typed, typeTerm(reading, type));
}

/** The class or interface that a type names. */
export function typeTerm(reading: Reading, type: Node | undefined): number {
  const { terms, semantics, scopes } = reading;
  if (!type) return 0;
  const { kind, items, text } = type;
  if (PASSING.test(kind)) return typeTerm(reading, items.at(-1));
  if (/^(?:generic_type\w*|subscript)$/.test(kind)) return typeTerm(reading, items[0]);
  if (kind === 'object_type') return classTerm(reading, type);
  if (kind === 'this_type' || text === 'Self') return ownType(reading, type);
  if (kind in semantics.members) return terms.get(typeTerm(reading, items[0]), lastName(type, semantics));
  const quoted = reading.language.id === 'python' ? stringIn(reading, type) : undefined;
  if (quoted === undefined && !/identifier$|^(?:crate|self|super)$/.test(kind)) return reading.termOf(type);
  const [name = '', ...path] = (quoted ?? text).split('.');
  if (!/^[\w$]+$/.test(name)) return 0;
  const declared = reading.types.get(name);
  const bound = declared ? undefined : boundOf(type, name);
  if (bound) return bound === type || bound.text === name ? 0 : typeTerm(reading, bound);
  const own = declared && declaredType(reading, declared);
  const named =
    own !== undefined && !scopes.variableOf(type, name) ? own : terms.both(own ?? 0, reading.nameTerm(type, name));
  return path.reduce((owner, key) => terms.get(owner, key), named);
}

/** An interface, or what an alias stands for. */
function declaredType(reading: Reading, declaration: Node): number {
  if (declaration.kind === 'interface_declaration') return classTerm(reading, declaration);
  const known = reading.known.get(declaration);
  if (known !== undefined) return known;
  reading.known.set(declaration, 0);
  const partsOf = (type: Node): Node[] =>
    /^(?:union|intersection)_type$/.test(type.kind) ? type.items.flatMap(partsOf) : [type];
  const parts = declaration.fields('value').flatMap(partsOf).slice(0, 20);
  const term = parts.reduce((all, part) => reading.terms.both(all, typeTerm(reading, part)), 0);
  reading.known.set(declaration, term);
  return term;
}

/** If the name is a type parameter: what it has to extend, or else the name itself. */
function boundOf(use: Node, name: string): Node | undefined {
  for (let outer = use.parent; outer && /^(?:[A-Z]\d?|T[A-Z]\w*)$/.test(name); outer = outer.parent) {
    const list = outer.parent ? outer.children.find(({ kind }) => /^type_parameter(?:s|_list)$/.test(kind)) : undefined;
    const parameter = list?.items.find((each) => (each.items[0] ?? each).text === name);
    const bound = parameter?.items.find(({ kind }) => /constraint$|^trait_bounds$/.test(kind))?.items[0];
    if (parameter) return bound && !contains(list ?? outer, use) ? bound : use;
  }
  return undefined;
}

/** The type of a class, an `impl` or a trait. */
export function containerType(reading: Reading, container: Node): number {
  if (container.kind === 'object') return reading.termOf(container);
  if (container.kind !== 'impl_item') return classTerm(reading, container);
  const type = container.field('type');
  return type?.text.includes('Self') ? 0 : typeTerm(reading, type);
}

export function ownType(reading: Reading, place: Node): number {
  const container = enclosing(
    place,
    ({ kind }) => reading.semantics.forms.get(kind) === 'class' || kind === 'interface_declaration',
  );
  return container ? containerType(reading, container) : 0;
}
