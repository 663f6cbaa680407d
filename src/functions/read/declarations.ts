import { bareType } from '../../semantic/types.ts';
import {
  basesOf,
  containerOf,
  decoratorsOf,
  holderOf,
  isFunction,
  lastName,
  signatureOf,
} from '../../syntax/functions.ts';
import type { Node } from '../../syntax/node.ts';
import { operandOf } from '../../syntax/semantics.ts';
import type { FunctionFact } from '../facts.ts';
import { Trait } from '../facts.ts';
import { keyIn } from './expressions.ts';
import type { Reading } from './reading.ts';
import { classTerm } from './reading.ts';
import { containerType, typedTerm, typeTerm } from './types.ts';
import { decoratedTerm } from './variables.ts';

/** Decorators and attributes that hand a function to nobody. */
const INERT =
  /^(?:@(?:staticmethod|classmethod|property|(?:functools\.)?(?:cached_property|wraps|lru_cache|cache)|(?:contextlib\.)?(?:async)?contextmanager)|#\[(?:inline|must_use|cold|doc|track_caller))\b/;

/** The name of a function or a class within what is around it. */
export function ownName(reading: Reading, node: Node): string | undefined {
  const { semantics } = reading;
  if (node.kind === 'impl_item') return lastName(bareType(node.field('type') ?? node), semantics);
  const holder = holderOf(node, semantics) ?? node.field('name');
  if (!holder || /pattern|list$/.test(holder.kind) || semantics.forms.get(holder.kind) === 'index') return undefined;
  const receiver = node.field('receiver')?.items[0]?.field('type');
  const owner = receiver ? bareType(receiver).text : /^([\w$]+)\.prototype\./.exec(holder.text.slice(0, 200))?.[1];
  const name = holder.kind === 'computed_property_name' ? holder.text.replace(/\s+/g, '') : lastName(holder, semantics);
  if (holder.text === 'module.exports') return node.field('name')?.text;
  return owner ? `${owner}.${name}` : name || undefined;
}

/** Fills in all that the head of a function says. */
export function describeFunction(reading: Reading, node: Node, fact: FunctionFact, isAtTop: boolean): void {
  const { semantics, lines, language } = reading;
  const { receiver, parameters } = signatureOf(node, semantics);
  const holder = holderOf(node, semantics);
  const name = (holder && holder.kind in semantics.members ? holder.items.at(-1) : holder) ?? node.field('name');
  const { line, column } = lines.locate(name ?? node);
  const container = containerOf(node, semantics);
  const decorators = decoratorsOf(node).map(({ text }) => text);
  const head = node.source.slice(Math.min(node.start, holder?.parent?.start ?? Infinity), name?.start ?? node.start);
  const own = name?.text ?? '';
  const isPrivate =
    language.id === 'go'
      ? !/^\p{Lu}/u.test(own)
      : language.id === 'rust'
        ? !/^pub\b(?!\s*\()/.test(head)
        : /^[#_]/.test(own) || /\b(?:private|protected)\b/.test(head);
  const hasWord = (word: string): boolean => node.children.some(({ kind }) => kind === word);
  const isRegistered =
    decorators.some((text) => !INERT.test(text)) ||
    /\b(?:extern|override|set)\b/.test(head) ||
    !!container?.field('trait') ||
    (!!holder && isPatchedIn(reading, holder)) ||
    (language.id === 'go' && !!node.previous?.isComment && /^\/\/(?:export |go:linkname)/m.test(node.previous.text));
  fact.traits =
    (hasWord('async') ? Trait.async : 0) |
    (isDocumented(reading, node) || decorators.some((text) => /overload$|\.(?:setter|deleter)$/.test(text))
      ? Trait.documented
      : 0) |
    (isAtTop && !isPrivate && holder && !language.isScript && !container?.field('trait') ? Trait.public : 0) |
    (isPrivate ? Trait.private : 0) |
    (receiver && !decorators.includes('@classmethod') && !language.isScript ? Trait.takesSelf : 0) |
    (hasWord('get') || decorators.some((text) => text.endsWith('property')) ? Trait.getter : 0) |
    (isRegistered ? Trait.registered : 0) |
    (holder ? Trait.named : 0) |
    (decorators.some((text) => /\bwraps\(/.test(text)) ? Trait.wraps : 0);
  const type = node.field('receiver')?.items[0]?.field('type');
  ({ line: fact.line, column: fact.column, endLine: fact.endLine, endColumn: fact.endColumn } = lines.locate(node));
  fact.at = [line, column, name && !own.includes('\n') ? own.length : 0];
  fact.parameters = parameters.map(
    ({ target, gathers }) => (gathers ? '*' : '') + (semantics.names.includes(target.kind) ? target.text : ''),
  );
  fact.owner = (type ? typeTerm(reading, type) : container && containerType(reading, container)) || undefined;
}

/** Whether a function is assigned to something that is there already, and that other code may call for its own reasons. */
function isPatchedIn({ scopes, semantics }: Reading, holder: Node): boolean {
  if (semantics.forms.get(holder.kind) === 'index') return true;
  if (holder.parent?.kind !== 'assignment_expression' || /^(?:module\.)?exports\b/.test(holder.text)) return false;
  const type = holder.items[0]?.text.endsWith('.prototype') ? holder.items[0].items[0] : undefined;
  return (
    !type ||
    !scopes.variableOf(type)?.bindings.some(({ binder }) => /^(?:function|class)_declaration$/.test(binder.kind))
  );
}

function isDocumented({ language, semantics }: Reading, node: Node): boolean {
  if (language.id === 'python')
    return (
      /string$/.test(node.field('body')?.items[0]?.items[0]?.kind ?? '') &&
      node.field('body')?.items[0]?.kind === 'expression_statement'
    );
  let statement = node;
  const isAround = ({ kind }: Node): boolean =>
    /^(?:variable_declarator|(?:lexical|variable)_declaration|(?:export|expression)_statement|assignment_expression|pair|(?:public_)?field_definition)$/.test(
      kind,
    );
  while (
    statement.parent &&
    (isAround(statement.parent) ||
      operandOf(statement.parent, semantics) ||
      /^(?:arguments|call_expression)$/.test(statement.parent.kind))
  )
    statement = statement.parent;
  let before = statement.previous;
  // Decorators, attributes and overloads stand between a comment and its function.
  while (
    before &&
    (/^(?:decorator|attribute_item|method_signature|;)$/.test(before.kind) ||
      (language.isScript && before.isComment && before.text.startsWith('//')) ||
      (before.items.at(-1) ?? before).kind === 'function_signature' ||
      before.kind === 'function_signature')
  ) {
    if (before.text.startsWith('#[doc')) return true;
    [statement, before] = [before, before.previous];
  }
  if (!before?.isComment) return false;
  const opening =
    language.id === 'go' ? /^\/[/*](?!go:|nolint)/ : language.id === 'rust' ? /^\/(?:\/\/|\*\*)/ : /^\/\*\*/;
  return (
    opening.test(before.text) &&
    (language.id !== 'go' || !/\n\s*\n/.test(node.source.slice(before.end, statement.start)))
  );
}

export function resultType(node: Node): Node | undefined {
  return node.field('return_type') ?? node.field('result');
}

/** Fills in a class, an interface, a struct or a trait. `more` are members that its methods assign. */
export function describeClass(reading: Reading, node: Node, name: string, more: readonly [string, number][]): void {
  const { terms, facts } = reading;
  const body = node.kind === 'object_type' ? node : (node.field('body') ?? node.field('type'));
  const items = (body?.kind === 'struct_type' ? body.items[0] : body)?.items ?? [];
  const members = terms.listOf([...items.flatMap((item) => membersIn(reading, item)), ...more]);
  if (node.kind === 'impl_item') {
    facts.attached.push([containerType(reading, node), members, typeTerm(reading, node.field('trait'))]);
    return;
  }
  const clause = (kind: string): readonly Node[] =>
    [...node.children, ...(node.children.find((each) => each.kind === 'class_heritage')?.children ?? [])].find(
      (each) => each.kind === kind,
    )?.items ?? [];
  // A Go type has the methods of the types that it embeds.
  const embedded = items.flatMap((item) =>
    item.kind === 'type_elem' || (item.kind === 'field_declaration' && !item.field('name'))
      ? item.items.slice(0, 1)
      : [],
  );
  const bases = [...basesOf(node), ...clause('extends_type_clause'), ...embedded];
  const contracts = clause('implements_clause').map((each) => typeTerm(reading, each));
  facts.classes[terms.left(classTerm(reading, node))] = {
    name,
    bases: bases.map((base) => typeTerm(reading, base)),
    contracts: contracts.length > 0 ? contracts : undefined,
    members,
    isInterface:
      /^(?:interface_declaration|object_type|trait_item)$/.test(node.kind) ||
      body?.kind === 'interface_type' ||
      undefined,
  };
}

function membersIn(reading: Reading, written: Node): [string, number][] {
  const { semantics, terms } = reading;
  const member =
    written.kind === 'decorated_definition'
      ? (written.items.at(-1) ?? written)
      : written.kind === 'expression_statement'
        ? (written.items[0] ?? written)
        : written;
  const names =
    member.kind === 'assignment' ? member.fields('left') : [...member.fields('name'), ...member.fields('key')];
  if (member.kind === 'field_declaration' && names.length === 0)
    return [[lastName(bareType(member.items[0] ?? member), semantics), typedTerm(reading, member.items[0])]];
  return names.flatMap((name): [string, number][] => {
    const key = name.kind === 'identifier' ? name.text : keyIn(reading, name);
    if (semantics.forms.get(member.kind) === 'class') return [[key, classTerm(reading, member)]];
    if (!isFunction(member, semantics)) {
      const type = member.field('type');
      const value = terms.declared(
        typedTerm(reading, type),
        reading.termOf(member.field('value') ?? member.field('right')),
      );
      return value
        ? [[key, value]]
        : type?.items[0]?.kind === 'function_type' && member.kind === 'property_signature'
          ? [[`-${key}`, 1]]
          : [];
    }
    if (!member.field('body'))
      return [
        [`-${key}`, 1],
        [`(${key}`, typedTerm(reading, resultType(member))],
      ];
    const isSetter =
      member.children.some(({ kind }) => kind === 'set') ||
      decoratorsOf(member).some(({ text }) => /overload$|\.(?:setter|deleter)$/.test(text));
    // TypeScript's `constructor(private store: Store)` declares a field.
    const fields =
      key === 'constructor'
        ? signatureOf(member, semantics).parameters.filter(({ node }) =>
            /^(?:private|protected|public|readonly|@)/.test(node.text),
          )
        : [];
    const isStatic = member.children.some(({ kind }) => kind === 'static');
    return isSetter
      ? []
      : [
          [isStatic ? `+${key}` : key, decoratedTerm(reading, member)],
          ...fields.map(({ target }): [string, number] => [target.text, reading.termOf(target)]),
        ];
  });
}
