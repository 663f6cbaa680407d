import { GO } from './go/language.ts';
import { JAVASCRIPT, TYPESCRIPT } from './javascript/language.ts';
import type { Language } from './language.ts';
import { OTHER_LANGUAGES } from './others.ts';
import { PYTHON } from './python/language.ts';
import { RUST } from './rust/language.ts';

export const LANGUAGES: readonly Language[] = [TYPESCRIPT, JAVASCRIPT, PYTHON, RUST, GO, ...OTHER_LANGUAGES];

/** Files whose `<script>` blocks hold TypeScript or JavaScript. */
export const COMPONENT_EXTENSIONS: readonly string[] = ['.vue', '.svelte'];

const BY_GRAMMAR = new Map(
  LANGUAGES.flatMap((language) => Object.values(language.grammars).map((grammar) => [grammar, language] as const)),
);
const GRAMMAR_BY_EXTENSION = new Map(LANGUAGES.flatMap((language) => Object.entries(language.grammars)));

export function languageNamed(name: string): Language | undefined {
  const plain = name.trim().toLowerCase();
  return LANGUAGES.find(({ id, aliases }) => id === plain || aliases.includes(plain));
}

export function languageOfGrammar(grammar: string): Language {
  const language = BY_GRAMMAR.get(grammar);
  if (!language) throw new Error(`no language has the grammar ${grammar}`);
  return language;
}

export function grammarsOf(language: Language): string[] {
  return [...new Set(Object.values(language.grammars))];
}

/** The last extension, in lower case, with its dot; empty if there is none. */
export function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') ? path.slice(dot).toLowerCase() : '';
}

/** All of a path that bears on how its content is read: the extension, with `.d` before it for declaration files. */
export function suffixOf(path: string): string {
  const extension = extensionOf(path);
  return extension.endsWith('ts') && /\.d(\.\w+)?\.[cm]?ts$/.test(path) ? `.d${extension}` : extension;
}

export function grammarOfPath(path: string): string | undefined {
  return GRAMMAR_BY_EXTENSION.get(extensionOf(path));
}

/** Whether the file is code in a language that Forge knows. */
export function isSourcePath(path: string): boolean {
  return grammarOfPath(path) !== undefined || COMPONENT_EXTENSIONS.includes(extensionOf(path));
}

export function isReadByWasm(path: string): boolean {
  const grammar = grammarOfPath(path);
  return grammar !== undefined && languageOfGrammar(grammar).hasWasm === true;
}
