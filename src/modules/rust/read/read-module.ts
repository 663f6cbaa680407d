import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../../../model/span.ts';
import { kindOf } from '../../../syntax/ast-grep.ts';
import type { Source } from '../../../syntax/source.ts';
import { type ImportFact, type ModuleFacts, mentionOf, placeOf } from '../../facts.ts';
import { fieldText, placeOfNode, skeletonOf } from '../../tree-facts.ts';
import { readPaths, type Scope, usePaths } from './paths.ts';
import { rustGaps } from './skeleton.ts';

/** Attributes that add no items. Any other may be a macro that does. */
const INERT_ATTRIBUTE =
  /^#\[\s*(?:(?:cfg|doc|allow|expect|warn|deny|forbid|inline|cold|must_use|repr|non_exhaustive|deprecated|test|ignore|should_panic|path|macro_use|macro_export|no_mangle|track_caller|serde|error|rustfmt|(?:tokio|actix_web|async_std)::(?:main|test)|(?:async_trait::)?async_trait|(?:tracing::)?instrument|command|clap)\b|derive\((?:\s*(?:\w+::)*(?:Debug|Clone|Copy|Default|PartialEq|Eq|PartialOrd|Ord|Hash|Serialize|Deserialize|Error|Parser|Subcommand|Args|ValueEnum)\s*,?)*\))/;

/** Exports are the items of the file, public or not, as `name` or `inline::name`. The item `*` stands for any. */
export function readRust(source: Source, isExhaustive: boolean): ModuleFacts {
  const facts: ModuleFacts = { imports: [], exports: [] };
  const [block] = source.blocks;
  if (!block) return facts;
  const skeleton = skeletonOf(source, block, isExhaustive ? undefined : rustGaps);
  const { root, spanOf, errorLine: syntaxErrorLine } = skeleton;
  const items = new Set<string>();
  const scopes: Scope[] = [];
  const pending: [SgNode, string, boolean][] = [[root, '', false]];
  for (const [body, scope, isMoved] of pending) {
    const define = (name: string): unknown => items.add(inScope(scope, name));
    let attributes: string[] = [];
    for (const node of body.children()) {
      const kind = kindOf(node);
      if (kind === 'attribute_item') attributes.push(node.text());
      if (kind === 'attribute_item' || kind.endsWith('comment')) continue;
      if (!attributes.every((text) => INERT_ATTRIBUTE.test(text))) define('*');
      const name =
        kind === 'use_declaration' || kind === 'impl_item'
          ? ''
          : ((kind === 'extern_crate_declaration' && fieldText(node, 'alias')) || fieldText(node, 'name')).replace(
              /^r#/,
              '',
            );
      if (name) define(name);
      if (kind === 'use_declaration') for (const { alias } of usePaths(node)) define(alias);
      else if (kind === 'mod_item') {
        const inner = node.field('body');
        if (inner) {
          scopes.push({ name: inScope(scope, name), ...spanOf(inner) });
          pending.push([inner, inScope(scope, name), isMoved || attributes.some((text) => /\bpath\s*=/.test(text))]);
        } else
          facts.imports.push(
            ...declarationsOf(name, attributes, {
              from: name,
              at: placeOfNode(skeleton, node),
              ...(scope && { scope }),
              ...(isMoved && { optional: true }),
            }),
          );
      } else if (kind === 'macro_invocation' || kind === 'expression_statement' || kind === 'foreign_mod_item') {
        define('*');
        facts.importsAnything = true;
        facts.imports = facts.imports.concat(declarationsInMacro(source, spanOf(node), scope));
      }
      attributes = [];
    }
  }

  facts.imports = facts.imports.concat(readPaths(skeleton, scopes)).sort((a, b) => a.at[0] - b.at[0]);
  // `#[macro_export]` puts a macro in the root of the crate, wherever it is written.
  if (source.text.includes('macro_export'))
    for (const [, name] of source.text.matchAll(/\bmacro_rules!\s*(\w+)/g)) items.add(`${name}!`);
  for (const [, path = ''] of source.text.includes('.rs"') ? source.text.matchAll(/"([\w./-]{1,200}\.rs)"/g) : [])
    facts.imports.push(mentionOf(path));
  // Which files a macro declares, or a module within a function, is not known.
  const declared = new Set(facts.imports.map(({ mod }) => mod));
  const others =
    /\bmod\s+\S+\s*;/.test(source.text) &&
    [...source.text.matchAll(/^[ \t]*(?:#\[.*\]\s*)?(?:pub(?:\([^()]*\))?\s+)?mod\s+(\$?\w+)\s*;/gm)].some(
      ([, name]) => !declared.has(name),
    );
  if (others || source.text.includes('automod::')) facts.imports.push({ ...mentionOf('.'), glob: true, isGuess: true });
  facts.exports = [...items].map((name) => ({ name }));
  if (scopes.length > 0) facts.declares = scopes.map(({ name }) => name);

  if (syntaxErrorLine) Object.assign(facts, { open: true, syntaxErrorLine });
  return facts;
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
function declarationsInMacro(source: Source, { start, end }: Span, scope: string): ImportFact[] {
  const text = source.text.slice(start, end);
  // One such as `mods!(a b c)` may declare a module for each word.
  const listed = /^[\w:]+!\s*[({[]([a-z\d_\s,;#]+)[)}\]];?$/.exec(text)?.[1]?.match(/\w+\b(?!#)/g);
  if (listed)
    return listed.map((mod) => ({
      from: mod,
      mod,
      at: placeOf(source.lines(), { start, end }),
      optional: true,
      ...(scope && { scope }),
    }));
  const found = text.matchAll(/(#\[path\s*=\s*"[^"]*"\]\s*(?:pub(?:\([^()]*\))?\s+)?)?\bmod\s+(\w+)\s*;/g);
  return [...found].flatMap(({ 0: whole, 1: attribute, 2: name = '', index }) => {
    const at = placeOf(source.lines(), { start: start + index, end: start + index + whole.length });
    return declarationsOf(name, attribute ? [attribute] : [], {
      from: name,
      at,
      optional: true,
      ...(scope && { scope }),
    });
  });
}
