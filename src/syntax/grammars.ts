import { existsSync } from 'node:fs';
import type { DynamicLangRegistrations } from '@ast-grep/napi';
import { messageOf } from '../model/errors.ts';
import { ensure, lazy } from '../support/collections.ts';
import { loadNative, packagePath, requireOwn } from '../support/package.ts';
import type { Language } from './language.ts';
import { LANGUAGES, languageOfGrammar } from './table.ts';

type Registration = DynamicLangRegistrations[string];

export const napi: () => typeof import('@ast-grep/napi') = lazy(() =>
  loadNative('@ast-grep/napi', () => requireOwn('@ast-grep/napi')),
);

/** Each grammar's library, or why there is none. */
const libraries = new Map<string, Registration | Error>();

function libraryOf({ id, grammars, package: name = '' }: Language): Registration | Error {
  return ensure(libraries, id, () => {
    const libraryPath = packagePath(`dist/grammars/${process.platform}-${process.arch}/${id}.so`);
    const extensions = Object.keys(grammars).map((extension) => extension.slice(1));
    try {
      // On a platform for which Forge ships no library, the grammar's own package can build one.
      const registration: Registration = existsSync(libraryPath)
        ? { libraryPath, extensions, languageSymbol: `tree_sitter_${id}`, expandoChar: 'µ' }
        : { ...requireOwn(name) };
      return whyUnloadable(registration.libraryPath) ?? registration;
    } catch (error) {
      return new Error(messageOf(error));
    }
  });
}

/** ast-grep aborts the process on a library that it cannot open, so Node tries first. */
function whyUnloadable(path: string): Error | undefined {
  try {
    process.dlopen({ exports: {} }, path);
    return undefined;
  } catch (error) {
    // A grammar opens, and is then found to be no Node module.
    return /self-register|napi_register_module/.test(messageOf(error)) ? undefined : new Error(messageOf(error));
  }
}

/** A core language always counts: if its grammar is missing, the run fails. */
export function isInstalled(language: Language): boolean {
  return language.tier !== 'optional' || !(libraryOf(language) instanceof Error);
}

/** Only the first registration in a process counts, so it covers every installed grammar. */
export const registerGrammars: () => void = lazy(() => {
  const installed = LANGUAGES.flatMap((language) => {
    const library = language.package ? libraryOf(language) : undefined;
    return !library || library instanceof Error ? [] : [[language.id, library] as const];
  });
  napi().registerDynamicLanguage(Object.fromEntries(installed));
});

/** Throws a `ForgeError` unless ast-grep can parse with this grammar. */
export function loadGrammar(grammar: string): void {
  const language = languageOfGrammar(grammar);
  napi();
  if (!language.package) return;
  loadNative(language.package, () => {
    const library = libraryOf(language);
    if (library instanceof Error) throw library;
    registerGrammars();
  });
}

const versions = new Map<string, string>();

/** Part of every cache key, as an optional grammar is updated apart from Forge. The others are pinned. */
export function grammarVersion(grammar: string): string {
  const language = languageOfGrammar(grammar);
  if (language.tier !== 'optional' || !isInstalled(language)) return '';
  return ensure(versions, grammar, () => String(requireOwn(`${language.package}/package.json`).version));
}
