import type { MapSymbol } from '../model/insight.ts';
import { applyEdits, shifted } from '../model/span.ts';
import { oneLine, shorten } from '../support/text.ts';
import type { Node } from '../syntax/node.ts';
import { descendants, enclosing } from '../syntax/node.ts';
import type { Source } from '../syntax/source.ts';
import { familyOf } from './families.ts';

const KINDS: readonly [kind: string, nodes: RegExp][] = [
  [
    'function',
    /^(?:(?:generator_)?function_(?:declaration|definition|item|signature(?:_item)?|expression)|arrow_function)$/,
  ],
  ['macro', /^macro_definition$/],
  ['method', /^method_(?:definition|declaration|elem)$|^abstract_method_signature$/],
  ['class', /^(?:abstract_)?class(?:_declaration|_definition)?$/],
  ['interface', /^interface_declaration$/],
  ['trait', /^trait_item$/],
  ['struct', /^(?:struct|union)_item$/],
  ['enum', /^enum_(?:declaration|item)$/],
  ['type', /^type_(?:alias(?:_declaration)?|spec|item)$/],
  ['namespace', /^internal_module$/],
  ['constant', /^const_(?:spec|item)$/],
  ['variable', /^(?:variable_declarator|var_spec|static_item|assignment|assignment_expression|pair)$/],
];
/** They only hold declarations. */
const GROUPS =
  /^(?:(?:lexical|variable|ambient|type|const|var)_declaration|var_spec_list|expression_statement|decorated_definition|export_statement)$/;
const LONGEST_SIGNATURE = 200;

/** The public names of a file, with the public methods of its types. A pure function of the suffix and the text. */
export function readSummary(source: Source): MapSymbol[] {
  const family = familyOf(source.suffix);
  const symbols = new Map<string, MapSymbol>();
  let defaultName: string | undefined;
  const add = (node: Node, name: string, isMember = false): void => {
    const value = node.field('value') ?? node.field('right');
    const code = value && /function|class/.test(kindOf(value) ?? '') ? value : node;
    const kind =
      node.kind === 'pair' || node.parent?.kind === 'object'
        ? (kindOf(code) ?? 'variable').replace('method', 'function')
        : (kindOf(code) ?? 'variable');
    const doc = docOf(node);
    // Of overloads, the first stands for all.
    if (!symbols.has(name))
      symbols.set(name, {
        name,
        kind: isMember && kind === 'function' ? 'method' : kind,
        line: source.lines().lineAt(node.start),
        signature: withPublicName(signatureOf(node, code), name, name === defaultName),
        ...(doc && { doc }),
      });
    if (!isMember && /class|trait/.test(kind)) addMethods(code, name);
    for (const member of node.field('type')?.kind === 'interface_type' ? (node.field('type')?.items ?? []) : []) {
      const method = member.kind === 'method_elem' ? member.field('name')?.text : undefined;
      if (method && /^\p{Lu}/u.test(method)) add(member, `${name}.${method}`, true);
    }
  };
  const addMethods = (type: Node, owner: string): void => {
    for (const member of declarationsIn(type.field('body'))) {
      const name = member.field('name')?.text ?? '';
      const isHidden =
        family === 'rust'
          ? type.kind === 'impl_item' && !isPub(member)
          : /^[#_](?!_init__)/.test(name) ||
            member.children.some(({ kind, text }) => kind === 'accessibility_modifier' && text !== 'public');
      if (name && !isHidden && /function|method/.test(kindOf(member) ?? '')) add(member, `${owner}.${name}`, true);
    }
  };
  for (const block of source.blocks) {
    const { root } = block.tree();
    const exported = family === 'javascript' ? exportedNames(root) : undefined;
    const byDefault = root.items
      .find(({ kind, children }) => kind === 'export_statement' && children.some((each) => each.kind === 'default'))
      ?.items.at(-1);
    defaultName =
      byDefault && (byDefault.kind === 'identifier' ? byDefault.text : (byDefault.field('name')?.text ?? 'default'));
    const listed =
      family === 'python' ? /^__all__\b[^=\n]*=\s*[[(]([^\])]*)/m.exec(source.text)?.[1]?.match(/\w+/g) : undefined;
    for (const node of declarationsIn(root).flatMap(withInlineModules)) {
      const name = (node.field('name') ?? node.field('left'))?.text ?? '';
      if (family === 'javascript') addOfScript(node, name, exported, add);
      else if (family === 'python' && /^\w+$/.test(name) && kindOf(node)) {
        if (listed ? listed.includes(name) : node.kind === 'assignment' ? /^[A-Z]/.test(name) : !name.startsWith('_'))
          add(node, name);
      } else if (family === 'go') {
        const owner = /(\w+)(?:\[.*\])?\s*\)$/.exec(node.field('receiver')?.text ?? '')?.[1];
        if (/^\p{Lu}/u.test(name) && /^\p{Lu}/u.test(owner ?? name)) add(node, owner ? `${owner}.${name}` : name);
      } else if (node.kind === 'impl_item' && !node.field('trait'))
        addMethods(node, /[\w]+(?=<|$)/.exec(node.field('type')?.text ?? '')?.[0] ?? '');
      else if (family === 'rust' && name && (isPub(node) || isExportedMacro(node)) && kindOf(node)) add(node, name);
    }
  }
  // A type's methods follow it, wherever they are declared.
  const placeOf = ({ name, line }: MapSymbol): number => symbols.get(name.split('.')[0] ?? '')?.line ?? line;
  const isMember = ({ name }: MapSymbol): number => Number(name.includes('.'));
  return [...symbols.values()].sort((a, b) => placeOf(a) - placeOf(b) || isMember(a) - isMember(b));
}

/** Says how to import a declaration where its own text does not. */
function withPublicName(signature: string, name: string, isDefault: boolean): string {
  if (isDefault || name === 'default') return `default ${signature}`;
  return name.includes('.') || signature.split(/[^\p{L}\d_$]+/u).includes(name) ? signature : `${name}: ${signature}`;
}

function addOfScript(
  node: Node,
  name: string,
  exported: ReadonlyMap<string, string> | undefined,
  add: (node: Node, name: string) => void,
): void {
  const statement = enclosing(node, ({ kind }) => kind === 'export_statement');
  const assigned = /^(?:module\.)?exports\.([\w$]+)$/.exec(name)?.[1];
  if (name === 'module.exports') {
    const value = node.field('right');
    for (const entry of value?.kind === 'object' ? value.items : []) {
      const key = (entry.field('name') ?? entry.field('key'))?.text;
      if (key && kindOf(entry) && entry.items.at(-1)?.kind !== 'identifier') add(entry, key);
    }
    if (value && kindOf(value)) add(value, value.field('name')?.text ?? 'default');
  } else if (assigned) add(node, assigned);
  else if (statement && /^[[{]/.test(name))
    for (const each of descendants(node.field('name') ?? node)) {
      const isBound =
        each.kind === 'shorthand_property_identifier_pattern' ||
        (each.kind === 'identifier' && !(each.parent?.kind.endsWith('assignment_pattern') && each.index > 0));
      if (isBound) add(each, each.text);
    }
  else if (kindOf(node) && /^[\w$]*$/.test(name) && (statement || exported?.has(name)))
    add(node, exported?.get(name) ?? (name || 'default'));
}

/** The names that a script exports apart from where it declares them, each with the name that importers see. */
function exportedNames(root: Node): Map<string, string> {
  const names = new Map<string, string>();
  for (const statement of root.items) {
    const [first] = statement.items;
    const isCommon = first?.kind === 'assignment_expression' && first.items[0]?.text === 'module.exports';
    if (statement.kind !== 'export_statement' && !isCommon) continue;
    const value = isCommon ? first.items[1] : first;
    for (const entry of value && /^(?:export_clause|object)$/.test(value.kind) ? value.items : value ? [value] : []) {
      const [a = entry, b = a] = /^(?:export_specifier|pair)$/.test(entry.kind) ? entry.items : [];
      const [local, outer] = entry.kind === 'pair' ? [b, a] : [a, b];
      if (local.kind.endsWith('identifier')) names.set(local.text, outer.text === 'default' ? local.text : outer.text);
    }
  }
  return names;
}

function declarationsIn(body: Node | undefined): Node[] {
  return (body?.items ?? []).flatMap((node) => (GROUPS.test(node.kind) ? declarationsIn(node) : node));
}

function withInlineModules(node: Node): Node[] {
  return node.kind === 'mod_item' && isPub(node)
    ? declarationsIn(node.field('body')).flatMap(withInlineModules)
    : [node];
}

function isExportedMacro({ kind, previous }: Node): boolean {
  let before = previous;
  while (before && (before.isComment || before.kind === 'attribute_item') && !before.text.startsWith('#[macro_export'))
    before = before.previous;
  return kind === 'macro_definition' && before?.kind === 'attribute_item';
}

function kindOf({ kind }: Node): string | undefined {
  return KINDS.find(([, nodes]) => nodes.test(kind))?.[0];
}

function isPub(node: Node): boolean {
  return node.children[0]?.kind === 'visibility_modifier';
}

/** The declaration up to its body. A short value is as telling as a type. */
function signatureOf(node: Node, code: Node): string {
  const value = node.field('value') ?? node.field('right');
  const type = node.kind === 'type_spec' ? node.field('type') : undefined;
  const cut =
    code.field('body')?.start ??
    (node.kind === 'macro_definition' ? node.field('name')?.end : undefined) ??
    (type && /^(?:struct|interface)_/.test(type.kind)
      ? type.children[1]?.start
      : value && value.end - value.start > 60
        ? value.start
        : node.end);
  const keyword = /^(?:lexical|variable|type|const|var)_declaration$/.test(node.parent?.kind ?? '')
    ? `${node.parent?.children[0]?.text} `
    : '';
  const start = node.children.find(({ kind }) => kind !== 'decorator')?.start ?? node.start;
  const comments = [...descendants(node, (each) => each.start < (cut ?? node.end))].filter(
    (each) => each.isComment && each.start >= start && each.end <= (cut ?? node.end),
  );
  const text = applyEdits(
    node.source.slice(start, cut),
    comments.map((each) => ({ ...shifted(each, -start), text: ' ' })),
  );
  return (
    shorten(
      keyword +
        oneLine(text)
          .replace(/(?<=[([<]) | (?=[)\]])|,(?= ?\))/g, '')
          .replace(/\s*(?:=>|[=:;])$/, ''),
      LONGEST_SIGNATURE,
    ) + (code.kind === 'arrow_function' ? ' => …' : '')
  );
}

function docOf(node: Node): string | undefined {
  const first = node.kind.endsWith('_definition') ? node.field('body')?.items[0]?.items[0] : undefined;
  if (first?.kind === 'string' && first.parent?.kind === 'expression_statement')
    return firstLine(first.text.replace(/^\w*("""|'''|["'])|("""|'''|["'])$/g, ''));
  const comments: string[] = [];
  for (
    let top: Node | undefined = node;
    top && comments.length === 0;
    top = GROUPS.test(top.parent?.kind ?? '') ? top.parent : undefined
  ) {
    for (let [after, each] = [top, top.previous]; each; [after, each] = [each, each.previous]) {
      if (
        /\n\s*\n/.test(node.source.slice(each.end - 1, after.start)) ||
        !(each.isComment || /^(?:decorator|attribute_item)$/.test(each.kind))
      )
        break;
      const isOnOwnLine = /(?:^|\n)[ \t]*$/.test(node.source.slice(Math.max(0, each.start - 80), each.start));
      if (
        each.isComment &&
        isOnOwnLine &&
        !/^\/\/!|^\W+(?:[-=*#]{3}|eslint|biome|prettier|forge-ignore|@ts-|go:|nolint|noqa)/.test(each.text)
      )
        comments.unshift(each.text);
    }
  }
  return firstLine(comments.join('\n').replace(/^\s*(?:\/\*+|\/{2,}!?|#+|\*(?!\/))|\*+\/\s*$/gm, ''));
}

function firstLine(text: string): string | undefined {
  const line = text
    .split('\n')
    .map((each) => each.trim())
    .find(Boolean);
  return line && !line.startsWith('@') ? shorten(line, 160) : undefined;
}
