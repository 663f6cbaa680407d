import type { Variable } from '../../semantic/scopes.ts';
import { lastName } from '../../syntax/functions.ts';
import { descendants, type Node } from '../../syntax/node.ts';
import { plainText } from '../../syntax/tokens.ts';
import { Op } from '../terms.ts';
import { declaredNames } from './expressions.ts';
import type { Reading } from './reading.ts';
import { classTerm, functionTerm, stringIn } from './reading.ts';
import { TYPE_BODIES, typedTerm, typeTerm } from './types.ts';
import { importTerm, variableTerm } from './variables.ts';

/** What other files can take from this one, as entries. `variables` are all that it declares. */
export function readExports(reading: Reading, variables: readonly Variable[]): [string, number][] {
  const { language, scopes } = reading;
  const { root } = scopes.tree;
  if (language.isScript) return root.items.flatMap((statement) => exportsOfScript(reading, statement));
  if (language.id === 'rust') return itemsOf(reading, root, '');
  const own = variables.filter(
    ({ scope, bindings }) => scope === root && !(language.id === 'go' && bindings[0]?.imported),
  );
  const stars = root.items.flatMap((statement) =>
    /^import_(?:from|decl)/.test(statement.kind)
      ? [...descendants(statement, ({ kind }) => kind.startsWith('import_') && kind !== 'import_spec')]
      : [],
  );
  const types = root.items.flatMap((statement) => (statement.kind === 'type_declaration' ? statement.items : []));
  return [
    ...own.map((variable): [string, number] => [variable.name, variableTerm(reading, variable)]),
    ...types.map((type): [string, number] => [
      type.field('name')?.text ?? '',
      type.kind === 'type_spec' ? classTerm(reading, type) : typeTerm(reading, type.field('type')),
    ]),
    ...stars.flatMap((statement) =>
      reading.semantics.importKinds.includes(statement.kind)
        ? importsAsEntries(reading, statement, '').filter(([key]) => key === '*')
        : [],
    ),
  ];
}

function importsAsEntries(reading: Reading, statement: Node, prefix: string): [string, number][] {
  return reading.scopes
    .importsOf(statement)
    .map((each) => [prefix + (each.local?.name ?? '*'), importTerm(reading, each, statement)]);
}

/** Rust's items, each under its path from the top of the file. */
function itemsOf(reading: Reading, body: Node, prefix: string): [string, number][] {
  const { terms } = reading;
  return body.items.flatMap((item): [string, number][] => {
    if (item.kind === 'use_declaration') return importsAsEntries(reading, item, prefix);
    const name = prefix + (item.field('name')?.text ?? '');
    const inner = item.kind === 'mod_item' ? item.field('body') : undefined;
    if (item.kind === 'mod_item')
      return [[name, terms.named(Op.module, name)], ...(inner ? itemsOf(reading, inner, `${name}::`) : [])];
    if (item.kind === 'function_item') return [[name, functionTerm(reading, item)]];
    if (TYPE_BODIES.test(item.kind)) return [[name, classTerm(reading, item)]];
    return [
      [
        name,
        item.kind === 'type_item'
          ? typeTerm(reading, item.field('type'))
          : /^(?:const|static)_item$/.test(item.kind)
            ? typedTerm(reading, item.field('type'))
            : 0,
      ],
    ];
  });
}

function exportsOfScript(reading: Reading, statement: Node): [string, number][] {
  const { terms, semantics } = reading;
  if (statement.kind === 'expression_statement') {
    const entries: [string, number][] = [];
    for (let node = statement.items[0]; node?.kind === 'assignment_expression'; node = node.items[1]) {
      const target = /^(?:module\.)?exports(?:\.([\w$]+))?$/.exec(plainText(node.items[0] ?? node));
      if (target) entries.push([target[1] ?? '=', reading.termOf(node.items[1])]);
    }
    return entries;
  }
  if (statement.kind !== 'export_statement') return [];
  const has = (token: string): boolean => statement.children.some(({ kind }) => kind === token);
  const [first] = statement.items.filter(({ kind }) => kind !== 'decorator');
  const named = (name: Node): number =>
    reading.types.has(name.text) ? typeTerm(reading, name) : reading.nameTerm(name, name.text);
  if (has('default') || has('='))
    return [
      [
        has('=') ? '=' : 'default',
        first?.kind === 'interface_declaration' ? classTerm(reading, first) : reading.termOf(first),
      ],
    ];
  const specifier = has('from')
    ? stringIn(
        reading,
        statement.items.findLast(({ kind }) => kind === 'string'),
      )
    : undefined;
  const source = specifier === undefined ? 0 : terms.named(Op.module, specifier);
  if (first?.kind === 'namespace_export') return [[lastName(first.items[0] ?? first, semantics), source]];
  if (first?.kind !== 'export_clause')
    return source ? [['*', source]] : declaredNames(statement, semantics).map((name) => [name.text, named(name)]);
  return first.items.map(({ items: [name = first, alias = name] }) => [
    lastName(alias, semantics),
    source ? terms.get(source, lastName(name, semantics)) : named(name),
  ]);
}
