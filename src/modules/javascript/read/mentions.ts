import type { Lines } from '../../../support/lines.ts';
import { type ImportFact, type ModuleFacts, mentionOf, placeOf } from '../../facts.ts';
import type { Script } from './script.ts';

const PATH_STRING = /['"`]((?:\.\.?|[@~])\/[\w@$[\]()+./-]{1,200}|[\w@./-]{1,200}\.(?:[cm]?[jt]sx?|vue|svelte))['"`?]/g;
const IMPORT_LIKE = /\b(?:from|import|require)\s{0,20}(?:\(\s{0,20})?['"`]([^'"`\s]{1,300})['"`]/g;
const IN_COMMENT = /(?:\{[^{}\n]{0,80}?\bimport\(|@import\s[^'"]{0,500}|^\/\s*<reference\s+path=)['"]([^'"\n]+)['"]/g;

/** Strings that look like the path of a module: a worker, a mock, an entry in a bundler's configuration. */
export function readMentions(code: string, lines: Lines, facts: ModuleFacts): void {
  const seen = new Set(facts.imports.map(({ from }) => from));
  for (const { 0: whole, 1: from = '', index } of code.matchAll(PATH_STRING)) {
    // A real import has been read already, so this one is quoted code.
    if (seen.has(from) || /(?<![\w.])(?:from |import[ (]|require\()$/.test(code.slice(Math.max(0, index - 9), index)))
      continue;
    seen.add(from);
    facts.imports.push(mentionOf(from, placeOf(lines, { start: index, end: index + whole.length })));
  }
}

/** JSDoc types and `/// <reference path>`. */
export function readCommentImports({ comments, lines }: Script, facts: ModuleFacts): void {
  for (const comment of comments) {
    const { value } = comment;
    if (!value.includes('import(') && !value.includes('@import') && !value.includes('<reference')) continue;
    for (const [, path = ''] of value.matchAll(IN_COMMENT)) {
      const from = value.startsWith('/') && !path.startsWith('.') ? `./${path}` : path;
      facts.imports.push({ from, at: placeOf(lines, comment), kind: 'type', whole: true, optional: true });
    }
  }
}

export function guessImports(text: string): ImportFact[] {
  return [...new Set(Array.from(text.matchAll(IMPORT_LIKE), ([, from = '']) => from))].map((from) => mentionOf(from));
}
