import type { DynamicLangRegistrations, SgNode } from '@ast-grep/napi';
import type { Span } from '../model/span.ts';
import { ensure, lazy } from '../support/collections.ts';
import { requireOwn } from '../support/package.ts';
import type { Language } from './language.ts';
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
  if (languageOfGrammar(grammar).package) registerGrammars();
  return napi().parse(grammar, text).root();
}

export function spanOf(node: SgNode, offset = 0): Span {
  const { start, end } = node.range();
  return { start: start.index + offset, end: end.index + offset };
}

export function kindOf(node: SgNode): string {
  return String(node.kind());
}

/** Nodes that the parser could not place, and tokens that it had to make up. */
export function syntaxErrors(root: SgNode): SgNode[] {
  const suspects = root.findAll({ rule: { any: [{ kind: 'ERROR' }, { regex: '^$' }] } });
  // Grammars also have nodes that may be empty: a file, a raw string's content.
  return suspects.filter(
    (node) => !/^(program|module|source_file|translation_unit)$|content$|heredoc|raw_text/.test(kindOf(node)),
  );
}
