import type { Node } from 'oxc-parser';
import type { Span } from '../../../model/span.ts';
import { lastAtOrBefore } from '../../../support/collections.ts';
import { walk } from '../../../syntax/javascript/walk.ts';
import { partsOf, spellingOf, stringValueOf } from './computed-paths.ts';
import { keysOf, propertyOf } from './object-use.ts';
import type { Script } from './script.ts';
import { holdsAny, sightsOf } from './sights.ts';

/** How a script uses one name. Scopes are ignored, which can only find more uses than there are. */
export interface NameUse {
  /** What is read from it by name. */
  members: Set<string>;
  /** It is handed on, or read by a computed name. */
  isWhole: boolean;
  asType: boolean;
  asValue: boolean;
}

/** What one pass over a script finds besides its imports and exports. */
export interface Survey {
  uses: Map<string, NameUse>;
  /** Strings that may be the path of a module. */
  strings: (Span & { written: string; isComputed?: boolean })[];
  hasDecorators: boolean;
  /** It has `module.exports`. */
  setsModuleExports: boolean;
  /** It exports in some way of CommonJS or AMD. */
  isCommonJs: boolean;
  /** What it reads from `exports` or `this`. */
  ownReads: Set<string>;
  /** It asks whether it is the program. */
  asksIfMain: boolean;
  /** Modules that it mocks although they do not exist. */
  virtualMocks: Set<string>;
}

const TYPE_FIELDS = new Set([
  'typeAnnotation',
  'returnType',
  'typeParameters',
  'typeArguments',
  'superTypeArguments',
  'implements',
]);
const LABEL_FIELDS = new Set(['key', 'property', 'label', 'exported', 'id', 'qualifier']);

/** Text without which a statement has nothing that a survey notes, apart from the names. */
const NOTABLE =
  /exports|dirname|\b(?:module|define|mock|doMock|main)\b|@|['"`]\.\.?\/|['"`}]\/src\/|['"`]~\/|\.(?:[cm]?[jt]sx?|vue|svelte)['"`?]/g;

export function survey({ program, text, comments, isExhaustive }: Script, names: Iterable<string>): Survey {
  const found: Survey = {
    uses: new Map(
      Array.from(names, (name) => [name, { members: new Set(), isWhole: false, asType: false, asValue: false }]),
    ),
    strings: [],
    hasDecorators: false,
    setsModuleExports: false,
    isCommonJs: false,
    ownReads: new Set(),
    asksIfMain: false,
    virtualMocks: new Set(),
  };
  const isCode = (at: number): boolean =>
    at >= (comments[lastAtOrBefore(comments, at, ({ start }) => start)]?.end ?? 0);
  const notable = sightsOf(NOTABLE, text).filter(isCode);
  const readsThis = text.includes('exports') ? sightsOf(/\bthis\b/g, text) : [];
  const open = new Map(found.uses);
  const mentionsOpenName = ({ start, end }: Span): boolean => {
    const code = text.slice(start, end);
    for (const [name, { isWhole, asValue }] of open) {
      // Once a name is known to be handed on as a value, its other uses say nothing new.
      if (isWhole && asValue) open.delete(name);
      else if (code.includes(name)) return true;
    }
    return false;
  };
  const isWanted = (statement: Span): boolean =>
    isExhaustive || holdsAny(statement, notable) || holdsAny(statement, readsThis) || mentionsOpenName(statement);
  walk(
    program,
    false,
    (node, outerIsType, parent, field) => {
      const isType = outerIsType || (node.type[0] === 'T' && TYPE_FIELDS.has(field));
      switch (node.type) {
        case 'Identifier':
        case 'JSXIdentifier': {
          const use = found.uses.get(node.name);
          if (use && !isLabel(parent, field)) noteUse(use, parent, field, isType);
          else if (node.name === 'exports' && field !== 'key' && field !== 'property') found.isCommonJs = true;
          return node.type === 'Identifier' && (node.typeAnnotation || node.decorators?.length) ? isType : undefined;
        }
        case 'Literal':
        case 'TemplateElement': {
          const written = node.type === 'Literal' ? node.value : node.value.raw;
          if (typeof written === 'string' && written.length <= 300 && /[./]/.test(written))
            found.strings.push({ start: node.start, end: node.end, written });
          return undefined;
        }
        case 'MemberExpression':
          noteMember(found, node, parent, field);
          break;
        case 'CallExpression':
          noteCall(found, node);
          notePath(found, node, parent);
          break;
        case 'TemplateLiteral':
        case 'BinaryExpression':
          notePath(found, node, parent);
          break;
        case 'Decorator':
          found.hasDecorators = true;
          break;
        case 'ImportDeclaration':
        case 'ExportAllDeclaration':
          return undefined;
        case 'ExportNamedDeclaration':
          return node.source ? undefined : node.exportKind === 'type';
        case 'ExportSpecifier':
          return isType || node.exportKind === 'type';
        case 'TSInterfaceDeclaration':
        case 'TSTypeAliasDeclaration':
          return true;
      }
      return isType;
    },
    isWanted,
  );
  return found;
}

function isLabel(parent: Node, field: string): boolean {
  if (parent.type === 'TSQualifiedName') return field === 'right';
  return parent.type === 'JSXAttribute' || (LABEL_FIELDS.has(field) && !('computed' in parent && parent.computed));
}

function noteUse(use: NameUse, parent: Node, field: string, isType: boolean): void {
  use[isType ? 'asType' : 'asValue'] = true;
  let read: (string | undefined)[] = [undefined];
  if (parent.type === 'TSQualifiedName') read = [parent.right.name];
  else if (parent.type === 'JSXMemberExpression') read = [parent.property.name];
  else if (field === 'object') read = [propertyOf(parent)];
  else if (parent.type === 'VariableDeclarator') read = keysOf(parent.id) ?? read;
  else if (field === 'params') read = [];
  for (const member of read) {
    if (member === undefined) use.isWhole = true;
    else use.members.add(member);
  }
}

function noteMember(found: Survey, node: Node & { type: 'MemberExpression' }, parent: Node, field: string): void {
  const { object } = node;
  const owner =
    object.type === 'Identifier' ? object.name : object.type === 'MemberExpression' ? propertyOf(object) : object.type;
  const isAssigned = parent.type === 'AssignmentExpression' && field === 'left';
  if (owner === 'module' && object.type === 'Identifier' && (node.computed || propertyOf(node) === 'exports')) {
    found.isCommonJs = true;
    found.setsModuleExports ||= !node.computed;
  } else if (owner === 'exports' || owner === 'ThisExpression') {
    if (!isAssigned) found.ownReads.add(propertyOf(node) ?? '');
  } else if (owner === 'require' || owner === 'MetaProperty')
    found.asksIfMain ||= propertyOf(node) === 'main' && field !== 'object';
}

/** A path that is put together from parts. That of an import is read with the import. */
function notePath(found: Survey, node: Node, parent: Node): void {
  const isImported =
    parent.type === 'ImportExpression' ||
    (parent.type === 'CallExpression' && parent.callee.type === 'Identifier' && parent.callee.name === 'require');
  if (parent.type === 'BinaryExpression' || node.end - node.start > 300 || !partsOf(node)) return;
  // What comes before the first known part is some folder.
  const written = spellingOf(node).replace(/^(?:\*+\/)+/, '/');
  if (isImported && !written.startsWith('/')) return;
  if (/\.(?:[cm]?[jt]sx?|vue|svelte)$|^\.\/[^*]+$/.test(written))
    found.strings.push({ start: node.start, end: node.end, written, isComputed: true });
}

function noteCall(found: Survey, { callee, arguments: all }: Node & { type: 'CallExpression' }): void {
  if (callee.type === 'Identifier' && callee.name === 'define') found.isCommonJs = true;
  const [first, , options] = all;
  if (options?.type !== 'ObjectExpression' || !/^(?:mock|doMock)$/.test(propertyOf(callee) ?? '')) return;
  const isVirtual = options.properties.some(
    (each) => each.type === 'Property' && each.key.type === 'Identifier' && each.key.name === 'virtual',
  );
  if (isVirtual) found.virtualMocks.add(stringValueOf(first) ?? '');
}
