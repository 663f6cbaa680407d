import type { SgNode } from '@ast-grep/napi';
import { kindOf } from '../../../syntax/ast-grep.ts';
import { lineComments } from '../../../syntax/outline.ts';
import type { Source } from '../../../syntax/source.ts';
import { blankOut } from '../../blank-out.ts';
import { type ImportFact, type ModuleFacts, mentionOf } from '../../facts.ts';
import { nodesByKind, skeletonOf } from '../../tree-facts.ts';
import { readDefinitions } from './definitions.ts';
import { type Binding, markAttributeUse, readImport } from './imports.ts';
import { type Definition, pythonGaps } from './skeleton.ts';
import { readStrings } from './strings.ts';

const IMPORTS = ['import_statement', 'import_from_statement'];
/** Ways to add names to a module that only running it would show. */
const ADDS_NAMES =
  /^[ \t]{0,4}def __getattr__\((?!self|cls)|^__getattr__\b|\bglobals\(\)|\bexec\(|\b(?:global_enum|_convert_?)\b/m;
const OWN_SCOPE = /\b(?:locals|vars)\(\)/;
/** Ways to add modules below a package. */
const ADDS_MODULES =
  /\bsys\.(?:modules|meta_path)\b|\b__path__\s*(?:\+?=[^=]|\.(?:append|extend|insert))|\bdeclare_namespace\b/;
export function readPython(source: Source, isExhaustive: boolean): ModuleFacts {
  const facts: ModuleFacts = { imports: [], exports: [] };
  const [block] = source.blocks;
  if (!block) return facts;
  const plain: Definition[] = [];
  const skeleton = skeletonOf(
    source,
    block,
    isExhaustive ? undefined : (found, text) => pythonGaps(found, text, plain),
  );
  const { root, outline, spanOf } = skeleton;
  const find = nodesByKind(root, outline ? IMPORTS : [...IMPORTS, 'comment']);
  const statements = find(...IMPORTS);
  const bindings: Binding[] = [];
  for (const statement of statements)
    for (const fact of readImport(skeleton, statement, bindings)) facts.imports.push(fact);
  const code = blankOut(source.text, [
    ...(outline ? lineComments(outline, block.text) : find('comment').map(spanOf)),
    ...statements.map(spanOf),
  ]);
  markAttributeUse(code, bindings);
  readDefinitions(skeleton, outline ? plain : [], code, facts);
  const known = new Set(facts.exports.map(({ name }) => name));
  // `global` lets a function bind a name of the module.
  const globals = Array.from(code.matchAll(/global(?<=^[ \t]*global)[ \t]+([\w, ]+)/gm), ([, names = '']) =>
    names.split(/\W+/),
  ).flat();
  for (const name of new Set([
    ...bindings.filter(({ isLocal }) => !isLocal).map(({ variable }) => variable.replace(/\..*/, '')),
    ...globals,
  ])) {
    if (name && !known.has(name)) facts.exports.push({ name, imported: true });
  }
  facts.imports = facts.imports.concat(readStrings(code), listedSubmodules(code, facts));
  if (code.match(/\b__all__\b/g)?.length === 1 && /^__all__\b[^=\n]*=\s*[[(][\w\s,'"]*[\])]\s*$/m.test(code))
    facts.listsExports = true;
  if (/\b(?:import_module|__import__|spec_from_file_location|SourceFileLoader)\(\s*[\w.]+\s*[,)]/.test(code))
    facts.importsAnything = true;
  if (ADDS_MODULES.test(code)) facts.declares = ['*'];
  if (
    facts.declares ||
    (/__getattr__|global|exec\(|_convert/.test(code) && ADDS_NAMES.test(code)) ||
    readsOwnScope(root, code)
  )
    facts.open = true;
  if (/\bsys\.path\s*(?:\.(?:append|insert|extend)\b|\+?=[^=]|\[[^\]\n]*\]\s*=[^=])|\baddsitedir\(/.test(code))
    facts.changesPath = true;
  if (source.text.startsWith('#!') || /(?:\bsys\.argv\b|\.parse_args\()(?<=^\S.*)/m.test(code)) facts.runs = 'program';
  noteError(source, skeleton.errorLine, facts);
  return facts;
}

/** Outside functions and classes, `locals()` is the module's own dictionary. */
function readsOwnScope(root: SgNode, code: string): boolean {
  return (
    OWN_SCOPE.test(code) &&
    root.children().some((node) => !kindOf(node).endsWith('definition') && OWN_SCOPE.test(node.text()))
  );
}

/** A name in `__all__` that the file does not bind is a submodule. */
function listedSubmodules(code: string, { exports }: ModuleFacts): ImportFact[] {
  const listed = /^__all__\b.*?=\s*[[(]([^\])]*)/m.exec(code)?.[1]?.match(/\w+/g) ?? [];
  const bound = new Set(exports.map(({ name }) => name));
  return listed.filter((name) => !bound.has(name)).map((name) => mentionOf(`.${name}`));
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
