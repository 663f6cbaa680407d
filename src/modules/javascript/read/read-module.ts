import type { Source } from '../../../syntax/source.ts';
import { COMPONENT_EXTENSIONS } from '../../../syntax/table.ts';
import { offsetsOf } from '../../../syntax/words.ts';
import { blankOut } from '../../blank-out.ts';
import type { ImportFact, ModuleFacts } from '../../facts.ts';
import { readAliases } from './aliases.ts';
import { readCalls } from './calls.ts';
import { readCommonJsExports } from './commonjs-exports.ts';
import { declarationsOf } from './declarations.ts';
import { guessImports, guessPaths, readCommentImports, readMentions } from './mentions.ts';
import type { Namespaces } from './object-use.ts';
import type { Script } from './script.ts';
import { commentsWith } from './script.ts';
import { readStatements } from './statements.ts';
import { type NameUse, survey } from './survey.ts';

const LONGEST_SETTINGS = 100_000;
const JSDOC_TYPE = /@(?:typedef|callback)\s+(?:\{[^@]*?\}\s*)?([\w$]+)/g;

export function readJavaScript(source: Source, isExhaustive: boolean): ModuleFacts {
  const facts: ModuleFacts = { imports: [], exports: [] };
  const isComponent = COMPONENT_EXTENSIONS.includes(source.suffix);
  const isDeclaration = source.suffix.startsWith('.d.');
  const scripts = source.blocks.map(
    (block): Script => ({ ...block.script(), text: source.text, lines: source.lines(), isExhaustive }),
  );
  const markup = isComponent ? blankOut(source.text, [...source.blocks]) : undefined;
  for (const [at, script] of scripts.entries()) {
    readScript(
      script,
      facts,
      source.suffix,
      isComponent ? blankOut(source.text, source.blocks.slice(at, at + 1)) : undefined,
    );
  }
  // Markup can import too: `<script src>`, and `{#await import('./Chart.svelte')}`.
  if (markup) facts.imports = facts.imports.concat(guessImports(markup), guessPaths(markup));
  // To an importer, a plain script is CommonJS, whose default export is always there.
  const isPlainScript = /^\.(?:js|c[jt]s)$/.test(source.suffix) && !scripts[0]?.record.hasModuleSyntax;
  if (isPlainScript && !facts.open) facts.impliesDefault = true;
  if (isDeclaration) {
    // It may stand for a module with a default export.
    facts.exports.push({ name: 'default' });
    for (const fact of facts.imports) fact.kind ??= 'type';
  }
  // The compiler of a component makes its exports, and `export let` in Svelte is a property.
  if (isComponent) facts.open = true;
  if (isComponent || isDeclaration)
    facts.exports = [...new Set(facts.exports.map(({ name }) => name))].map((name) => ({ name }));
  const [block] = source.blocks;
  const aliases =
    block && !isComponent && !isDeclaration && maySetAliases(source.text) ? readAliases(block.tree()) : [];
  if (aliases.length > 0) facts.aliases = aliases;
  if (source.text.startsWith('#!')) facts.runs = 'program';
  facts.imports.sort((a, b) => a.at[0] - b.at[0] || a.at[1] - b.at[1]);
  return facts;
}

/** Much other code has something called `alias`, but a bundler's settings are short. */
function maySetAliases(text: string): boolean {
  return text.length < LONGEST_SETTINGS && text.includes('alias');
}

/** `markup` is the rest of a component, which can use whatever its scripts import. */
function readScript(script: Script, facts: ModuleFacts, suffix: string, markup: string | undefined): void {
  const [erasesTypes, isDeclaration] = [markup === undefined && /tsx?$/.test(suffix), suffix.startsWith('.d.')];
  const declared = declarationsOf(script, isDeclaration);
  const namespaces: Namespaces = new Map();
  const fromCalls: ModuleFacts = { imports: [], exports: [] };
  readCalls(script, fromCalls, namespaces);
  const imported = script.record.staticImports.flatMap(({ entries }) =>
    entries.map(({ localName }) => localName.value),
  );
  const seen = survey(script, [...imported, ...namespaces.keys()]);
  if (markup !== undefined) for (const [name, use] of seen.uses) addUsesInMarkup(use, name, markup);
  readStatements(script, facts, { seen, declared, namespaces, erasesTypes });
  facts.imports = facts.imports.concat(fromCalls.imports);
  if (fromCalls.importsAnything) facts.importsAnything = true;
  for (const [name, fact] of namespaces) markNamespaceUse(fact, seen.uses.get(name));
  readCommentImports(script, facts);

  const isEsm = script.record.staticExports.length > 0;
  if (isEsm ? seen.setsModuleExports : seen.isCommonJs || declared.assignsToThis) {
    facts.open = true;
    if (!isEsm) readCommonJsExports(script, seen.ownReads, facts);
  }
  if (declared.assignsExport) facts.open = true;
  // A declaration file exports what it declares.
  if (isDeclaration) for (const name of [...declared.types, ...declared.values]) facts.exports.push({ name });
  for (const { value } of erasesTypes ? [] : commentsWith(script, /@(?:typedef|callback)/g)) {
    for (const [, name = ''] of value.matchAll(JSDOC_TYPE)) facts.exports.push({ name, type: true });
  }
  if (declared.modules) facts.declares = [...(facts.declares ?? []), ...declared.modules];
  for (const fact of facts.imports) if (seen.virtualMocks.has(fact.from)) fact.optional = true;
  if (
    seen.asksIfMain ||
    (facts.exports.length === 0 && !seen.setsModuleExports && script.text.includes('process.argv'))
  )
    facts.runs = 'program';
  readMentions(seen.strings, script.lines, facts);
  if (script.errors[0] !== undefined) {
    facts.syntaxErrorLine ??= script.lines.lineAt(script.errors[0]);
    facts.open = true;
    facts.imports = facts.imports.concat(guessImports(script.text), guessPaths(script.text));
  }
}

/** Markup is not parsed, so anything but a plain `name.member` counts as a use of all. */
function addUsesInMarkup(use: NameUse, name: string, markup: string): void {
  for (const at of offsetsOf(name, markup)) {
    const member = /^\??\.([\w$]+)/.exec(markup.slice(at + name.length, at + name.length + 200))?.[1];
    if (member) use.members.add(member);
    else use.isWhole = true;
  }
}

function markNamespaceUse(fact: ImportFact, use: NameUse | undefined): void {
  if (use?.isWhole) fact.whole = true;
  else if (use?.members.size) fact.members = [...use.members];
}
