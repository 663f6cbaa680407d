import type { Source } from '../../../syntax/source.ts';
import { COMPONENT_EXTENSIONS } from '../../../syntax/table.ts';
import { blankOut } from '../../blank-out.ts';
import type { ModuleFacts } from '../../facts.ts';
import { NEEDS_TREE, readCalls } from './calls.ts';
import { readCommonJsExports } from './commonjs-exports.ts';
import { guessImports, readCommentImports, readMentions } from './mentions.ts';
import { markNamespaceUse, type Namespaces } from './namespace-use.ts';
import { parseScript, type Script } from './script.ts';
import { readStatements } from './statements.ts';

const DECLARATION = /\b(?:interface|type|const|let|var|class|function|enum|namespace)\s+([\w$]+)/g;
const JSDOC_TYPE = /@(?:typedef|callback)\s+(?:\{[^@]*?\}\s*)?([\w$]+)/g;
const COMMON_JS =
  /\bmodule\s*(?:\.\s*exports|\[)|(?<![\w$.])exports\s*(?:[.[,)]|=[^=])|\bdefine\s*\(|^this\.[\w$]+\s*=/m;
const VIRTUAL_MOCK = /\.(?:mock|doMock)\(\s*['"]([^'"\n]+)/g;

export function readJavaScript(source: Source): ModuleFacts {
  const facts: ModuleFacts = { imports: [], exports: [] };
  const isComponent = COMPONENT_EXTENSIONS.includes(source.suffix);
  const isDeclaration = source.suffix.startsWith('.d.');
  const scripts = source.blocks.map((block) => parseScript(source, block, NEEDS_TREE));
  for (const script of scripts) readScript(script, facts, !isComponent && /tsx?$/.test(source.suffix));
  // A component may have no script of its own, only `<script src>`.
  readMentions(scripts[0]?.code ?? source.text, source.lines(), facts);

  // Markup can import too: `{#await import('./Chart.svelte')}`.
  if (isComponent)
    facts.imports = facts.imports.concat(
      guessImports(
        blankOut(
          source.text,
          source.blocks.map(({ start, text }) => ({ start, end: start + text.length })),
        ),
      ),
    );
  // To an importer, a plain script is CommonJS, whose default export is always there.
  const isPlainScript = /^\.(?:js|c[jt]s)$/.test(source.suffix) && !scripts[0]?.record.hasModuleSyntax;
  if (isPlainScript && !facts.open) facts.impliesDefault = true;

  if (isDeclaration) {
    // A declaration file exports what it declares, and may stand for a module with a default export.
    for (const [, name = ''] of scripts[0]?.code.matchAll(DECLARATION) ?? []) facts.exports.push({ name });
    facts.exports.push({ name: 'default' });
    for (const fact of facts.imports) fact.kind ??= 'type';
  }
  // The compiler of a component makes its exports, and `export let` in Svelte is a property.
  if (isComponent) facts.open = true;
  if (isComponent || isDeclaration)
    facts.exports = [...new Set(facts.exports.map(({ name }) => name))].map((name) => ({ name }));
  if (
    source.text.startsWith('#!') ||
    /\brequire\.main\s*===?\s*module\b|\bimport\.meta\.main\b/.test(scripts[0]?.code ?? '')
  ) {
    facts.runs = 'program';
  }
  facts.imports.sort((a, b) => a.at[0] - b.at[0] || a.at[1] - b.at[1]);
  return facts;
}

function readScript(script: Script, facts: ModuleFacts, erasesTypes: boolean): void {
  const namespaces: Namespaces = new Map();
  readStatements(script, facts, namespaces, erasesTypes);
  readCalls(script, facts, namespaces);
  markNamespaceUse(script.code, namespaces);
  readCommentImports(script, facts);

  const isEsm = script.record.staticExports.length > 0;
  if (isEsm ? /\bmodule\.exports\b/.test(script.code) : COMMON_JS.test(script.code)) {
    facts.open = true;
    if (!isEsm) readCommonJsExports(script, facts);
  }
  if (/\bexport\s*=/.test(script.code)) facts.open = true;
  for (const { value } of erasesTypes ? [] : script.comments) {
    if (!value.includes('@typedef') && !value.includes('@callback')) continue;
    for (const [, name = ''] of value.matchAll(JSDOC_TYPE)) facts.exports.push({ name, type: true });
  }
  for (const [, name = ''] of script.code.matchAll(/\bdeclare\s+module\s+['"]([^'"\n]+)/g)) {
    facts.declares ??= [];
    facts.declares.push(name);
  }
  if (/\bdeclare\s+global\b/.test(script.code)) facts.declares ??= [];
  if (/\bvirtual:\s*true\b/.test(script.code)) {
    const mocked = new Set(Array.from(script.code.matchAll(VIRTUAL_MOCK), ([, from]) => from));
    for (const fact of facts.imports) if (mocked.has(fact.from)) fact.optional = true;
  }

  if (script.errorOffset !== undefined) {
    facts.syntaxErrorLine ??= script.lines.lineAt(script.errorOffset);
    facts.open = true;
    facts.imports = facts.imports.concat(guessImports(script.text));
  }
}
