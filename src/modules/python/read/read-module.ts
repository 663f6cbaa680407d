import { enclosing, type Node } from '../../../syntax/node.ts';
import type { Source } from '../../../syntax/source.ts';
import { errorLineOf, type ImportFact, type ModuleFacts, mentionOf } from '../../facts.ts';
import { readDefinitions } from './definitions.ts';
import { type Binding, markAttributeUse, readImport } from './imports.ts';
import { readStrings } from './strings.ts';
import { callsOf, contentOf, dottedName, ownerOf, type Survey, survey, usesOf, withOwner } from './survey.ts';

export function readPython(source: Source): ModuleFacts {
  const facts: ModuleFacts = { imports: [], exports: [] };
  const [block] = source.blocks;
  if (!block) return facts;
  const { root } = block.tree();
  const found = survey(root);
  const bindings: Binding[] = [];
  facts.imports = found.imports.flatMap((statement) => readImport(statement, source.lines(), bindings));
  markAttributeUse(found, bindings);
  readDefinitions(root, found, source.suffix === '.pyi' ? undefined : source.lines(), facts);
  const known = new Set(facts.exports.map(({ name }) => name));
  const imported = bindings.filter(({ isLocal }) => !isLocal).map(({ variable }) => variable.replace(/\..*/, ''));
  // `global` lets a function bind a name of the module.
  for (const name of new Set([...imported, ...found.declared.map(({ text }) => text)]))
    if (!known.has(name)) facts.exports.push({ name, imported: true });
  facts.imports = facts.imports.concat(readStrings(found), readExportList(found, facts));
  if (importsAnything(found)) facts.importsAnything = true;
  if (addsModules(found)) facts.declares = ['*'];
  if (facts.declares || addsNames(found)) facts.open = true;
  if (changesPath(found)) facts.changesPath = true;
  if (source.text.startsWith('#!') || readsArguments(found)) facts.runs = 'program';
  noteError(source, errorLineOf(source.lines(), block.tree()), facts);
  return facts;
}

function isAtTop(node: Node): boolean {
  return !enclosing(node, ({ kind }) => kind === 'function_definition' || kind === 'class_definition');
}

/** Whether a name stands in a statement of the file itself, and in no block. */
function isUnconditional(node: Node): boolean {
  return !enclosing(node, ({ kind }) => kind === 'block');
}

function usesOfSys(found: Survey, ...members: string[]): Node[] {
  return usesOf(found, ...members).filter((name) => /(?:^|\.)sys$/.test(ownerOf(name) ?? ''));
}

/** Whether a list is given a value or an element at this place. */
function isChanged(name: Node): boolean {
  const list = withOwner(name);
  const target = list.parent?.kind === 'subscript' && list.plays('value') ? list.parent : list;
  if (target.plays('left')) return target.parent?.kind.endsWith('assignment') ?? false;
  return list.plays('object') && ['append', 'insert', 'extend'].includes(list.parent?.field('attribute')?.text ?? '');
}

/** A name in `__all__` that the file does not bind is a submodule. */
function readExportList(found: Survey, facts: ModuleFacts): ImportFact[] {
  const uses = usesOf(found, '__all__');
  const value = uses.find((name) => name.plays('left') && isUnconditional(name))?.parent?.field('right');
  const list = value?.kind === 'binary_operator' ? value.items[0] : value;
  const listed = list?.kind === 'list' || list?.kind === 'tuple' ? list.items.map(contentOf) : undefined;
  if (uses.length === 1 && list === value && listed && !listed.includes(undefined)) facts.listsExports = true;
  const bound = new Set(facts.exports.map(({ name }) => name));
  return (listed ?? []).flatMap((name) => (name && !bound.has(name) ? mentionOf(`.${name}`) : []));
}

function importsAnything(found: Survey): boolean {
  const calls = callsOf(found, 'import_module', '__import__', 'spec_from_file_location', 'SourceFileLoader');
  return calls.some((call) => /^[\w.]+$/.test(dottedName(call.field('arguments')?.items[0])));
}

/** Whether it has a way to add modules below its package. */
function addsModules(found: Survey): boolean {
  return (
    usesOfSys(found, 'modules', 'meta_path').length > 0 ||
    usesOf(found, '__path__').some(isChanged) ||
    found.names.has('declare_namespace')
  );
}

/** Whether it has a way to add names to itself that only running it would show. */
function addsNames(found: Survey): boolean {
  const isOwnGetter = (name: Node): boolean =>
    name.parent?.kind === 'function_definition' ? isAtTop(name.parent) : name.plays('left') && isAtTop(name);
  return (
    usesOf(found, '__getattr__').some(isOwnGetter) ||
    callsOf(found, 'globals', 'exec').length > 0 ||
    usesOf(found, 'global_enum', '_convert', '_convert_').length > 0 ||
    // Outside functions and classes, `locals()` is the module's own dictionary.
    callsOf(found, 'locals', 'vars').some((call) => isAtTop(call) && call.field('arguments')?.items.length === 0)
  );
}

function changesPath(found: Survey): boolean {
  return usesOfSys(found, 'path').some(isChanged) || callsOf(found, 'addsitedir').length > 0;
}

function readsArguments(found: Survey): boolean {
  return [...usesOfSys(found, 'argv'), ...callsOf(found, 'parse_args')].some(isUnconditional);
}

function noteError(source: Source, line: number | undefined, facts: ModuleFacts): void {
  if (!line) return;
  facts.syntaxErrorLine = line;
  facts.open = true;
  // A `try` around an import may have been lost to the error.
  for (const fact of facts.imports) if (fact.at[1] > 1) fact.optional = true;
  facts.imports = facts.imports.concat(guessImports(source.text));
}

export function guessImports(text: string): ImportFact[] {
  const statements = text.matchAll(/^[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import[ \t]+(\([^()]*\)|.*)/gm);
  return [...statements].flatMap(([, from, list = '']) => {
    const prefix = from === undefined ? '' : from.endsWith('.') ? from : `${from}.`;
    return [...(from ? [from] : []), ...(list.match(/[\w.]+/g) ?? []).map((name) => prefix + name)].map((name) =>
      mentionOf(name),
    );
  });
}
