import type { DynamicLangRegistrations, SgNode } from '@ast-grep/napi';
import { contains, type Span } from '../model/span.ts';
import { ensure, lastAtOrBefore, lazy } from '../support/collections.ts';
import { requireOwn } from '../support/package.ts';
import type { Language } from './language.ts';
import { kinds } from './syntax.ts';
import { LANGUAGES, languageOfGrammar } from './table.ts';

const napi = lazy((): typeof import('@ast-grep/napi') => requireOwn('@ast-grep/napi'));
const registrations = new Map<string, DynamicLangRegistrations[string] | undefined>();

function registrationOf(name: string): DynamicLangRegistrations[string] | undefined {
  return ensure(registrations, name, () => {
    try {
      // Spreading reads `libraryPath`, which throws if the library is missing; ast-grep would abort the process.
      return { ...requireOwn(name) };
    } catch {
      return undefined;
    }
  });
}

export function isInstalled(language: Language): boolean {
  return !language.package || registrationOf(language.package) !== undefined;
}

/** Only the first registration in a process counts, so it covers every installed grammar. */
export const registerGrammars: () => void = lazy(() => {
  const installed = LANGUAGES.flatMap((language) => {
    const registration = language.package && registrationOf(language.package);
    return registration ? [[language.id, registration] as const] : [];
  });
  napi().registerDynamicLanguage(Object.fromEntries(installed));
});

export function parse(grammar: string, text: string): SgNode {
  const language = languageOfGrammar(grammar);
  if (language.package) registerGrammars();
  return napi()
    .parse(grammar, language.mend?.(text, grammar) ?? text)
    .root();
}

export function knowsKind(grammar: string, kind: string): boolean {
  if (languageOfGrammar(grammar).package) registerGrammars();
  return napi().kind(grammar, kind) !== 0;
}

/** Finds the smallest named node that holds a span. It remembers children, so many look-ups stay cheap. */
export function locator(root: SgNode): (span: Span) => SgNode {
  const known = new Map<string, { node: SgNode; span: Span }[]>();
  return (span) => {
    for (let node = root, depth = 0; ; depth++) {
      const parent = node;
      const children = ensure(known, `${depth} ${node.id()}`, () =>
        parent.children().map((child) => ({ node: child, span: spanOf(child) })),
      );
      const child = children[lastAtOrBefore(children, span.start, (each) => each.span.start)];
      if (!child?.node.isNamed() || !contains(child.span, span)) return node;
      node = child.node;
    }
  };
}

export function spanOf(node: SgNode): Span {
  const { start, end } = node.range();
  return { start: start.index, end: end.index };
}

export function kindOf(node: SgNode): string {
  return String(node.kind());
}

const NAME_KINDS = ['identifier', 'property_identifier', 'field_identifier', 'type_identifier'];
const errorsByRoot = new WeakMap<SgNode, SgNode[]>();

/** Nodes that the parser could not place, and tokens that it had to make up. */
export function syntaxErrors(root: SgNode, grammar: string): SgNode[] {
  const known = errorsByRoot.get(root);
  if (known) return known;
  const mayBeMadeUp = [...NAME_KINDS, languageOfGrammar(grammar).syntax.bareBlock ?? ''].filter(
    (kind) => kind && knowsKind(grammar, kind),
  );
  const isSmall = { any: [{ not: { pattern: '$_' } }, ...kinds(...mayBeMadeUp)] };
  const errors = root.findAll({ rule: { any: [{ kind: 'ERROR' }, { all: [isSmall, { regex: '^$' }] }] } });
  errorsByRoot.set(root, errors);
  return errors;
}

const versions = new Map<string, string>();

/** Part of every cache key, as an optional grammar is updated apart from Forge. The others are pinned. */
export function grammarVersion(grammar: string): string {
  const language = languageOfGrammar(grammar);
  if (language.tier !== 'optional' || !isInstalled(language)) return '';
  return ensure(versions, grammar, () => String(requireOwn(`${language.package}/package.json`).version));
}
