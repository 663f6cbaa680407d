import type { StaticExport, StaticImport } from 'oxc-parser';
import type { Span } from '../../../model/span.ts';
import { lazy } from '../../../support/collections.ts';
import { type ExportFact, type ImportFact, type ModuleFacts, placeOf, pointOf } from '../../facts.ts';
import type { Namespaces } from './namespace-use.ts';
import type { Script } from './script.ts';
import { usedOnlyAsTypes } from './type-use.ts';

/** Reads `import` and `export` statements from oxc's module record, which costs far less than the syntax tree. */
export function readStatements(script: Script, facts: ModuleFacts, namespaces: Namespaces, erasesTypes: boolean): void {
  const { staticImports, staticExports } = script.record;
  // The test searches the file once for each import.
  const isTested = erasesTypes && staticImports.length <= 500;
  const valuesOf = staticImports.map(({ entries }) =>
    entries.filter(({ isType }) => isTested && !isType).map(({ localName }) => localName.value),
  );
  const onlyTypes = usedOnlyAsTypes(script, valuesOf);
  const excused = excusedLines(script);
  const add = (fact: ImportFact): void => {
    if (excused.has(fact.at[0]) || excused.has(fact.at[2])) fact.optional = true;
    facts.imports.push(fact);
  };

  for (const [index, statement] of staticImports.entries()) {
    const fact = readImport(script, statement, namespaces);
    if (!fact.kind && onlyTypes.has(valuesOf[index] ?? [])) fact.usedAsType = true;
    add(fact);
  }

  // The record lists `import { a } from 'x'; export { a }` as a re-export, at the place of the import.
  const importStarts = new Set(staticImports.map(({ start }) => start));
  const localTypes = lazy(() => (erasesTypes ? typesDeclaredIn(script.code) : new Set<string>()));
  const exported = new Map<string, ExportFact>();
  for (const statement of staticExports) {
    const from = statement.entries[0]?.moduleRequest?.value;
    if (from !== undefined && !importStarts.has(statement.start)) add(readReExport(script, statement, from));
    for (const { exportName, localName, isType, start } of statement.entries) {
      if ((exportName.kind as string) === 'None') continue;
      const name = exportName.name ?? 'default';
      const isListed = localName.start === start && localName.name !== null;
      const type = isType || (isListed && localTypes().has(localName.name ?? ''));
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
    if (kind === 'NamespaceObject') namespaces.set(localName.value, { fact, declarations: 0 });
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
function excusedLines({ comments, lines }: Script): Set<number> {
  const directives = comments.filter(({ value }) => /^\s*@ts-(?:ignore|expect-error)/.test(value));
  return new Set(directives.map(({ end }) => lines.lineAt(end) + 1));
}

/** Names that are declared as a type and never as a value. */
function typesDeclaredIn(code: string): Set<string> {
  const types = new Set(Array.from(code.matchAll(/\b(?:interface|type)\s+([\w$]+)/g), ([, name = '']) => name));
  if (types.size === 0) return types;
  for (const [, name = ''] of code.matchAll(/\b(?:const|let|var|class|function\*?|enum|namespace)\s+([\w$]+)/g)) {
    types.delete(name);
  }
  return types;
}
