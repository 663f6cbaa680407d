import { type ImportKind, isWritten } from '../modules/facts.ts';
import type { SymbolSyntax } from '../modules/module-system.ts';
import { groupBy } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { descendants, type Node } from '../syntax/node.ts';
import { openSource, type Source } from '../syntax/source.ts';
import { suffixOf } from '../syntax/table.ts';
import { exportsOf } from './exports.ts';
import type { Module, ModuleGraph } from './graph.ts';

export interface Outline {
  file: string;
  symbols: OutlineSymbol[];
  imports: OutlineImport[];
  exports: OutlineExport[];
  syntaxErrorLine?: number;
}

interface OutlineSymbol {
  name: string;
  kind: string;
  line: number;
  endLine: number;
  /** The class, type or namespace that holds it. */
  parent?: string;
}

interface OutlineImport {
  specifier: string;
  line: number;
  kind: ImportKind;
  names: string[];
  /** `external` is a package from outside the project. `unresolved` may still be a build output. */
  status: 'resolved' | 'external' | 'unresolved';
  /** The project files that it leads to. */
  resolved: string[];
}

interface OutlineExport {
  /** `*` stands for all that `from` exports. */
  name: string;
  line?: number;
  from?: string;
}

const FUNCTION_VALUES = ['arrow_function', 'function_expression', 'generator_function'];
const TYPE_SHAPES: Record<string, string> = { struct_type: 'struct', interface_type: 'interface' };

/** One file's symbols, imports and exports. Undefined if it is not a module, or was not parsed. */
export function outlineOf(graph: ModuleGraph, file: string): Outline | undefined {
  const module = graph.modules.get(file);
  if (!module?.facts) return undefined;
  const source = openSource(suffixOf(file), readText(graph.workspace, file) ?? '');
  const symbols = symbolsOf(source, module.system.symbols);
  const { isPublic } = module.system.symbols;
  const exports = isPublic
    ? symbols
        .filter(({ name, line, parent }) => !parent && isPublic(name, source.lines().textOf(line)))
        .map(({ name, line }) => ({ name, line }))
    : listExports(graph, module, symbols);
  return { file, symbols, imports: listImports(module), exports, syntaxErrorLine: module.facts.syntaxErrorLine };
}

function listImports({ links }: Module): OutlineImport[] {
  const written = links.filter(({ fact }) => isWritten(fact));
  return [...groupBy(written, ({ fact }) => `${fact.at} ${fact.from}`).values()].flatMap((group) => {
    const [first] = group;
    if (!first) return [];
    const resolved = [...new Set(group.flatMap(({ targets }) => targets))];
    const status =
      resolved.length > 0 ? 'resolved' : first.package === undefined || first.missing ? 'unresolved' : 'external';
    const names = group.flatMap(({ fact }) => (fact.star ? ['*'] : (fact.names ?? [])));
    return {
      specifier: first.fact.from,
      line: first.fact.at[0],
      kind: first.fact.kind ?? 'load',
      names,
      status,
      resolved,
    };
  });
}

function listExports(graph: ModuleGraph, module: Module, symbols: readonly OutlineSymbol[]): OutlineExport[] {
  const lines = new Map(symbols.filter(({ parent }) => parent === undefined).map(({ name, line }) => [name, line]));
  const named = [...exportsOf(graph).own(module)].map(([name, { fact, source }]) => ({
    name,
    line: fact.at?.[0] ?? lines.get(name),
    from: source?.link.fact.from,
  }));
  const stars = module.links
    .filter(({ fact }) => fact.star)
    .map(({ fact }) => ({ name: '*', line: fact.at[0], from: fact.from }));
  return [...named, ...stars];
}

function symbolsOf(source: Source, { kinds, bodies }: SymbolSyntax): OutlineSymbol[] {
  const symbols: OutlineSymbol[] = [];
  for (const block of source.blocks) {
    const pending: [Node, OutlineSymbol | undefined][] = [[block.tree().root, undefined]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [node, holder] = next;
      const declared = kinds[node.kind];
      const symbol = declared ? symbolAt(node, declared, holder, source) : undefined;
      if (symbol) symbols.push(symbol);
      if (bodies.includes(node.kind) || /^(?:function|method|variable|constant)$/.test(declared ?? '')) continue;
      for (const child of node.items.toReversed()) pending.push([child, symbol ?? holder]);
    }
  }
  return symbols;
}

function symbolAt(
  node: Node,
  declared: string,
  holder: OutlineSymbol | undefined,
  source: Source,
): OutlineSymbol | undefined {
  const name = node.field('name') ?? node.field('left') ?? node.field('type');
  if (!name || (declared !== 'impl' && !name.kind.endsWith('identifier'))) return undefined;
  const { line, endLine } = source.lines().locate(node);
  const receiver = node.field('receiver');
  const owner = receiver && [...descendants(receiver)].find(({ kind }) => kind === 'type_identifier');
  return { name: name.text, kind: refine(declared, node, holder), line, endLine, parent: owner?.text ?? holder?.name };
}

function refine(kind: string, node: Node, holder: OutlineSymbol | undefined): string {
  const kindAt = (field: string): string => node.field(field)?.kind ?? '';
  if (kind === 'function' && /^(?:class|impl|trait)$/.test(holder?.kind ?? '')) return 'method';
  if (kind === 'variable' && FUNCTION_VALUES.includes(kindAt('value'))) return 'function';
  return (kind === 'type' && TYPE_SHAPES[kindAt('type')]) || kind;
}
