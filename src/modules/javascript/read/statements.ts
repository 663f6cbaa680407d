import type { StaticExport, StaticImport } from 'oxc-parser';
import type { Span } from '../../../model/span.ts';
import { type ExportFact, type ImportFact, type ModuleFacts, placeOf, pointOf } from '../../facts.ts';
import type { Declarations } from './declarations.ts';
import type { Namespaces } from './object-use.ts';
import type { Script } from './script.ts';
import { commentsWith } from './script.ts';
import type { Survey } from './survey.ts';

interface Knowledge {
  seen: Survey;
  declared: Declarations;
  namespaces: Namespaces;
  erasesTypes: boolean;
}

/** Reads `import` and `export` statements from oxc's module record. */
export function readStatements(
  script: Script,
  facts: ModuleFacts,
  { seen, declared, namespaces, erasesTypes }: Knowledge,
): void {
  const { staticImports, staticExports } = script.record;
  // With decorator metadata, the types of a decorated member are kept as values.
  const dropsTypeImports = erasesTypes && !seen.hasDecorators && script.errors.length === 0;
  const excused = excusedLines(script);
  const add = (fact: ImportFact): void => {
    if (excused.has(fact.at[0]) || excused.has(fact.at[2])) fact.optional = true;
    facts.imports.push(fact);
  };

  for (const statement of staticImports) {
    const fact = readImport(script, statement, namespaces);
    const uses = statement.entries.flatMap(({ isType, localName }) =>
      isType ? [] : (seen.uses.get(localName.value) ?? []),
    );
    const isOnlyType = uses.some(({ asType }) => asType) && !uses.some(({ asValue }) => asValue);
    if (!fact.kind && dropsTypeImports && isOnlyType) fact.usedAsType = true;
    for (const { importName, localName } of fact.names ? statement.entries : []) {
      const use = seen.uses.get(localName.value);
      if (importName.name && importName.name !== 'default' && use?.members.size && !use.isWhole)
        fact.reads = [...(fact.reads ?? []), [importName.name, ...use.members]];
    }
    add(fact);
  }

  // The record lists `import { a } from 'x'; export { a }` as a re-export, at the place of the import.
  const importStarts = new Set(staticImports.map(({ start }) => start));
  const isLocalType = (name: string): boolean => erasesTypes && declared.types.has(name) && !declared.values.has(name);
  const exported = new Map<string, ExportFact>();
  for (const statement of staticExports) {
    const from = statement.entries[0]?.moduleRequest?.value;
    if (from !== undefined && !importStarts.has(statement.start)) add(readReExport(script, statement, from));
    for (const { exportName, localName, isType, start } of statement.entries) {
      if ((exportName.kind as string) === 'None') continue;
      const name = exportName.name ?? 'default';
      const isListed = localName.start === start && localName.name !== null;
      const type = isType || (isListed && isLocalType(localName.name ?? ''));
      // Overloads and merged declarations repeat a name.
      const fact = exported.get(name) ?? { name, at: pointOf(script.lines, exportName.start ?? start), type: true };
      if (!type) delete fact.type;
      exported.set(name, fact);
    }
  }
  for (const fact of exported.values()) facts.exports.push(fact);
}

function readImport(script: Script, statement: StaticImport, namespaces: Namespaces): ImportFact {
  const { entries, moduleRequest } = statement;
  const fact: ImportFact = { from: moduleRequest.value, at: placeOf(script.lines, statement) };
  if (entries.length > 0 ? entries.every(({ isType }) => isType) : isEmptyTypeImport(script, statement))
    fact.kind = 'type';
  for (const { importName, localName } of entries) {
    const kind: string = importName.kind;
    if (kind === 'NamespaceObject') namespaces.set(localName.value, fact);
    else if (kind === 'Source') fact.whole = true;
    else {
      fact.names ??= [];
      fact.names.push(importName.name ?? 'default');
    }
  }
  // An attribute such as `type: 'text'` changes what the import gives.
  if (script.text.slice(moduleRequest.end, statement.end).includes('type')) {
    delete fact.names;
    fact.whole = true;
    if (/['"](?:text|bytes|file)['"]/.test(script.text.slice(moduleRequest.end, statement.end))) fact.asText = true;
  }
  return fact;
}

function isEmptyTypeImport({ text }: Script, { start, end }: Span): boolean {
  return /^import\s+type\b/.test(text.slice(start, end));
}

function readReExport(script: Script, statement: StaticExport, from: string): ImportFact {
  const { entries } = statement;
  const fact: ImportFact = { from, at: placeOf(script.lines, statement) };
  if (entries.every(({ isType }) => isType)) fact.kind = 'type';
  const kind = entries[0]?.importName.kind as string;
  if (kind === 'AllButDefault') return { ...fact, star: true };
  fact.as = entries.map(({ exportName }) => exportName.name ?? 'default');
  if (kind !== 'All') fact.names = entries.map(({ importName }) => importName.name ?? 'default');
  return fact;
}

/** Lines on which the author has told the compiler to expect an error. */
function excusedLines(script: Script): Set<number> {
  const { lines } = script;
  const directives = commentsWith(script, /@ts-/g).filter(({ value }) => /^\s*@ts-(?:ignore|expect-error)/.test(value));
  return new Set(directives.map(({ end }) => lines.lineAt(end) + 1));
}
