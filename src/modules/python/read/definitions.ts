import type { Lines } from '../../../support/lines.ts';
import { descendants, enclosing, type Node, walk } from '../../../syntax/node.ts';
import { codeTokensOf } from '../../../syntax/tokens.ts';
import { hasWord } from '../../../syntax/words.ts';
import { type ModuleFacts, pointOf } from '../../facts.ts';
import { isMainGuard } from './conditions.ts';
import { dottedName, ownerOf, type Survey, usesOf, withOwner } from './survey.ts';

const COMPOUND =
  /^(?:block|(?:if|try|with|for|while|match)_statement|(?:elif|else|except|except_group|finally|case)_clause)$/;
/** Decorators that change a definition without registering it anywhere. */
const PLAIN_DECORATOR =
  /^(?:\w+\.)*(?:dataclass|define|frozen|lru_cache|cache|wraps|total_ordering|(?:async)?contextmanager|overload|final|runtime_checkable|unique|deprecated|singledispatch)\b/;
const HANDLER_DECORATOR =
  /^(?:(?:\w+\.)+(?:route|api_route|get|post|put|patch|delete|websocket|on|on_event|event|command|group|callback|task|tool|function|\w*handler)|shared_task|task|dag|flow|receiver|hookimpl|command|route)\b/;
/** A base class such as `Model`, or a metaclass, may keep a list of its subclasses. */
const REGISTERS = /\bmetaclass\b|\.Model\b|\bBase\b|TestCase\b/;
const SELF = ['self', 'cls'];

/** The names that a module binds, each with its node if it may be dead. */
type Names = Map<string, Node | undefined>;

/**
 * Lists the names that the module binds. Python has no `export`, so only those that could be dead get a place:
 * public functions, classes and constants which the file neither uses itself, nor lists in `__all__`, nor registers.
 */
export function readDefinitions(root: Node, found: Survey, lines: Lines | undefined, facts: ModuleFacts): void {
  const names: Names = new Map();
  const models = modelsIn(found);
  walk(root, (node) => {
    if (node.kind.endsWith('_definition')) bindDefinition(node, models, names, facts);
    else bindTargets(node, names);
    const condition = node.kind === 'if_statement' ? node.field('condition') : undefined;
    if (condition && isMainGuard(condition)) facts.runs = 'program';
    return node === root || node.kind === 'expression_statement' || COMPOUND.test(node.kind);
  });
  for (const { text, parent } of found.declared)
    if (parent?.kind === 'named_expression' && !names.has(text)) names.set(text, undefined);
  for (const [name, node] of names) {
    const isUnused =
      /^[A-Za-z]\w*$/.test(name) && usesOf(found, name).filter(isUse).length === 1 && !hasWord(name, found.prose);
    facts.exports.push(node && lines && isUnused ? { name, at: pointOf(lines, node.start) } : { name });
  }
}

function bindDefinition(node: Node, models: ReadonlySet<Node>, names: Names, facts: ModuleFacts): void {
  const definition = node.field('definition') ?? node;
  const decorators = node.items.filter(({ kind }) => kind === 'decorator').map(({ items }) => dottedName(items[0]));
  if (decorators.some((text) => HANDLER_DECORATOR.test(text))) facts.runs ??= 'handlers';
  const isRegistered =
    !decorators.every((text) => PLAIN_DECORATOR.test(text)) ||
    REGISTERS.test(dottedName(definition.field('superclasses'))) ||
    models.has(definition);
  const name = definition.field('name');
  if (name) names.set(name.text, isRegistered ? undefined : name);
}

function bindTargets(node: Node, names: Names): void {
  const bindAll = (top: Node | undefined): void => {
    for (const { kind, text } of top ? descendants(top) : []) if (kind === 'identifier') names.set(text, undefined);
  };
  if (node.kind === 'for_statement') bindAll(node.field('left'));
  else if (node.kind === 'with_clause' || node.kind === 'case_pattern') bindAll(node);
  else if (node.kind === 'type_alias_statement') bindAll(codeTokensOf(node)[1]);
  for (let value: Node | undefined = node; value?.kind.endsWith('assignment'); value = value.field('right')) {
    const target = value.field('left');
    if (target && /^[A-Z][A-Z\d_]*$/.test(target.text)) names.set(target.text, target);
    else if (target?.kind !== 'attribute' && target?.kind !== 'subscript') bindAll(target);
  }
}

/** The classes that are models by their fields. Their framework keeps a list of them. */
function modelsIn(found: Survey): Set<Node> {
  const isField = ({ parent }: Node): boolean => /^[A-Z]/.test(parent?.field('attribute')?.text ?? '');
  const signs = [
    ...usesOf(found, 'models', 'fields', 'db').filter(isAssignedCall).filter(isField),
    ...usesOf(found, '__tablename__'),
  ];
  const isClass = ({ kind }: Node): boolean => kind === 'class_definition';
  return new Set(signs.flatMap((sign) => enclosing(sign, isClass) ?? []));
}

function isAssignedCall(first: Node): boolean {
  let value = first;
  while (value.parent?.start === first.start && value.parent.kind !== 'assignment') value = value.parent;
  return value.plays('right');
}

/** A method's name where it is defined or called is not that of a function. */
function isUse(name: Node): boolean {
  if (withOwner(name) !== name) return !SELF.includes(ownerOf(name) ?? '');
  const parameters = name.plays('name') ? name.parent?.field('parameters') : undefined;
  return !parameters || !SELF.includes(codeTokensOf(parameters)[1]?.text ?? '');
}
