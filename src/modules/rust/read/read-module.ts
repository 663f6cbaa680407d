import type { Lines } from '../../../support/lines.ts';
import type { Node } from '../../../syntax/node.ts';
import type { Source } from '../../../syntax/source.ts';
import { codeTokensOf, occurrencesOf } from '../../../syntax/tokens.ts';
import { errorLineOf, type ImportFact, type ModuleFacts, mentionOf, placeOf } from '../../facts.ts';
import { readPaths, type Scope, usePaths } from './paths.ts';

/** Attributes that add no items. Any other may be a macro that does. */
const INERT_ATTRIBUTE =
  /^#\[\s*(?:(?:cfg|doc|allow|expect|warn|deny|forbid|inline|cold|must_use|repr|non_exhaustive|deprecated|test|ignore|should_panic|path|macro_use|macro_export|no_mangle|track_caller|serde|error|rustfmt|(?:tokio|actix_web|async_std)::(?:main|test)|(?:async_trait::)?async_trait|(?:tracing::)?instrument|command|clap)\b|derive\((?:\s*(?:\w+::)*(?:Debug|Clone|Copy|Default|PartialEq|Eq|PartialOrd|Ord|Hash|Serialize|Deserialize|Error|Parser|Subcommand|Args|ValueEnum)\s*,?)*\))/;

/** The body of a module: the file, or one within it. */
interface Body {
  node: Node;
  scope: string;
  /** `#[path]` says where its modules are. */
  isMoved: boolean;
}

interface Reading {
  facts: ModuleFacts;
  lines: Lines;
  items: Set<string>;
  scopes: Scope[];
  pending: Body[];
}

/** Exports are the items of the file, public or not, as `name` or `inline::name`. The item `*` stands for any. */
export function readRust({ blocks: [block], lines, text }: Source): ModuleFacts {
  const facts: ModuleFacts = { imports: [], exports: [] };
  if (!block) return facts;
  const { root } = block.tree();
  const pending = [{ node: root, scope: '', isMoved: false }];
  const reading: Reading = { facts, lines: lines(), items: new Set(), scopes: [], pending };
  for (const body of pending) readBody(body, reading);
  const { items, scopes } = reading;

  facts.imports = facts.imports.concat(readPaths(root, scopes, lines())).sort((a, b) => a.at[0] - b.at[0]);
  // `#[macro_export]` puts a macro in the root of the crate, wherever it is written.
  if (text.includes('macro_export')) for (const name of macrosIn(root)) items.add(`${name}!`);
  for (const [, path = ''] of text.includes('.rs"') ? text.matchAll(/"([\w./-]{1,200}\.rs)"/g) : [])
    facts.imports.push(mentionOf(path));
  if (hasHiddenModules(root, facts)) facts.imports.push({ ...mentionOf('.'), glob: true, isGuess: true });
  facts.exports = [...items].map((name) => ({ name }));
  if (scopes.length > 0) facts.declares = scopes.map(({ name }) => name);

  const syntaxErrorLine = errorLineOf(lines(), block.tree());
  return syntaxErrorLine ? { ...facts, open: true, syntaxErrorLine } : facts;
}

function readBody(body: Body, reading: Reading): void {
  let attributes: string[] = [];
  for (const node of body.node.items) {
    if (node.kind === 'attribute_item') attributes.push(spellingOf(codeTokensOf(node)));
    else {
      readItem(node, attributes, body, reading);
      attributes = [];
    }
  }
}

function spellingOf(tokens: readonly Node[]): string {
  return tokens.map(({ text }) => text).join('');
}

function readItem(node: Node, attributes: readonly string[], { scope, isMoved }: Body, reading: Reading): void {
  const { facts, lines, items } = reading;
  const define = (name: string): unknown => items.add(inScope(scope, name));
  if (!attributes.every((text) => INERT_ATTRIBUTE.test(text))) define('*');
  const name = (node.field('alias') ?? node.field('name'))?.text.replace(/^r#/, '');
  if (name) define(name);
  const body = node.field('body');
  if (node.kind === 'use_declaration') for (const { alias } of usePaths(node)) define(alias);
  else if (node.kind === 'mod_item' && name && body) {
    const inner = inScope(scope, name);
    reading.scopes.push({ name: inner, start: body.start, end: body.end });
    const hasPath = attributes.some((text) => /\bpath=/.test(text));
    reading.pending.push({ node: body, scope: inner, isMoved: isMoved || hasPath });
  } else if (node.kind === 'mod_item' && name) {
    const plain: ImportFact = { from: name, at: placeOf(lines, node), ...(scope && { scope }) };
    facts.imports.push(...declarationsOf(name, attributes, isMoved ? { ...plain, optional: true } : plain));
  } else if (['macro_invocation', 'expression_statement', 'foreign_mod_item'].includes(node.kind)) {
    define('*');
    facts.importsAnything = true;
    facts.imports = facts.imports.concat(declarationsInMacro(node, scope, lines));
  }
}

function macrosIn(root: Node): string[] {
  return occurrencesOf(root, 'macro_rules', false).flatMap(
    (keyword) => keyword.parent?.items.find(({ start }) => start > keyword.start)?.text.match(/^\w+$/) ?? [],
  );
}

/** Which files a macro declares, or a module within a function, is not known. */
function hasHiddenModules(root: Node, { imports }: ModuleFacts): boolean {
  const declared = new Set(imports.map(({ mod }) => mod));
  const isHidden = (keyword: Node): boolean => {
    const after = keyword.parent?.children.filter(({ start, isComment }) => start > keyword.start && !isComment) ?? [];
    const [name, end] = after[0]?.text === '$' ? after.slice(1) : after;
    return keyword.text === 'mod' && end?.text === ';' && !declared.has(name?.text.replace(/^r#/, ''));
  };
  return (
    occurrencesOf(root, 'mod', false).some(isHidden) ||
    occurrencesOf(root, 'automod', false).some(({ kind }) => kind === 'identifier')
  );
}

export function inScope(scope: string | undefined, name: string): string {
  return scope ? `${scope}::${name}` : name;
}

function declarationsOf(mod: string, attributes: readonly string[], plain: ImportFact): ImportFact[] {
  const paths = attributes.flatMap((text) =>
    /^#\[\s*(?:path|cfg_attr)\b/.test(text) ? (/\bpath\s*=\s*r?#*"([^"]*)"/.exec(text)?.[1] ?? []) : [],
  );
  const isCertain = (text: string): boolean =>
    (INERT_ATTRIBUTE.test(text) && !/cfg\((?:any\(\)|false)\)/i.test(text)) ||
    (/^#\[cfg_attr/.test(text) && !/\bpath\b/.test(text));
  const fact: ImportFact = { ...plain, mod, ...(attributes.every(isCertain) ? {} : { optional: true }) };
  const moved = paths.map((path) => ({ ...fact, from: path === mod ? `./${path}` : path }));
  return moved.length > 0 && !fact.optional ? moved : [...moved, fact];
}

/** Macros such as `cfg_if!` mostly pass their items through, but need not. */
function declarationsInMacro(macro: Node, scope: string, lines: Lines): ImportFact[] {
  const tokens = codeTokensOf(macro);
  const plain = (from: string, first: Node, { end }: Node): ImportFact => ({
    from,
    at: placeOf(lines, { start: first.start, end }),
    optional: true,
    ...(scope && { scope }),
  });
  // One such as `mods!(a b c)` may declare a module for each word.
  const given = tokens.slice(tokens.findIndex(({ kind }) => kind === '!') + 2).map(({ text }) => text);
  if (given.every((text) => /^(?:[a-z\d_#]+|[,;)\]}])$/.test(text)))
    return given.flatMap((text) => text.match(/\w+$/) ?? []).map((mod) => ({ ...plain(mod, macro, macro), mod }));
  return tokens.flatMap((keyword, at) => {
    const [name, end] = [tokens[at + 1], tokens[at + 2]];
    if (keyword.text !== 'mod' || !name || end?.text !== ';') return [];
    const path = /#\[path="[^"]*"\](?=(?:pub(?:\(\w*\))?)?$)/.exec(spellingOf(tokens.slice(Math.max(0, at - 10), at)));
    return declarationsOf(name.text, path ?? [], plain(name.text, keyword, end));
  });
}
