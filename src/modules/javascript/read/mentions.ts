import { outermostFirst } from '../../../model/span.ts';
import type { Lines } from '../../../support/lines.ts';
import { type ImportFact, type ModuleFacts, mentionOf, placeOf } from '../../facts.ts';
import { globFor } from './computed-paths.ts';
import type { Script } from './script.ts';
import { commentsWith } from './script.ts';
import type { Survey } from './survey.ts';

const PATH =
  /^((?:\.\.?|[@~]|\/src)\/[\w@$[\]()+./-]{1,200}|[\w@$[\]()+./\x80-\uffff-]{1,200}\.(?:[cm]?[jt]sx?|vue|svelte))(?:\?|$)/;
const GLOB = /^[\w@.][\w@./{},-]*\/[^\s!]*\*[^\s!]*\.(?:[cm]?[jt]sx?|vue|svelte|\{[\w,.]+\})$/;
const GLOB_CALL = /\bimport\.meta\.glob\w*(?:<[^<>]*>)?\(\s*(\[[^\]]*\]|'[^']*'|"[^"]*")/g;
const IMPORT_LIKE = /\b(?:from|import|require)\s{0,20}(?:\(\s{0,20})?['"`]([^'"`\s]{1,300})['"`]/g;
const IN_COMMENT = /(?:\{[^{}\n]{0,80}?\bimport\(|@import\s[^'"]{0,500}|^\/\s*<reference\s+path=)['"]([^'"\n]+)['"]/g;

/** Strings that look like the path of a module: a worker, a mock, an entry in a bundler's configuration. */
export function readMentions(strings: Survey['strings'], lines: Lines, facts: ModuleFacts): void {
  const seen = new Set(facts.imports.map(({ from }) => from));
  for (const string of strings.sort(outermostFirst)) {
    const from = PATH.exec(string.written)?.[1];
    if (from !== undefined && seen.size < seen.add(from).size)
      facts.imports.push(mentionOf(from, placeOf(lines, string)));
    if (!GLOB.test(string.written)) continue;
    const mention = { ...mentionOf(string.written, placeOf(lines, string)), glob: true } as const;
    const glob = string.isComputed && globFor(string.written.replace(/^(?!\.)/, './'));
    if (glob && seen.size < seen.add(glob).size) facts.imports.push({ ...mention, from: glob });
    // One for all the sources is meant for a compiler or a linter.
    else if (!string.isComputed && /^(?:\.\/)?\w[^*/]*\/[^*/]+\//.test(string.written))
      facts.imports.push({ ...mention, from: string.written.replace(/^(?:\.\/)?/, '/'), isSetting: true });
  }
}

/** The same in a text that was not parsed. */
export function guessPaths(text: string): ImportFact[] {
  const paths = Array.from(
    text.matchAll(/['"`]([^'"`\s]{1,300})(?=['"`])/g),
    ([, written = '']) => PATH.exec(written)?.[1] ?? [],
  );
  return [...new Set(paths.flat())].map((from) => mentionOf(from));
}

/** JSDoc types and `/// <reference path>`. */
export function readCommentImports(script: Script, facts: ModuleFacts): void {
  const { lines } = script;
  for (const comment of commentsWith(script, /import\(|@import|<reference/g)) {
    const { value } = comment;
    for (const { 0: whole, 1: path = '', index } of value.matchAll(IN_COMMENT)) {
      const listed = /^@import\s*\{([^{}]*)\}/.exec(whole)?.[1]?.match(/(?<=(?:^|,)[\s*]*)[\w$]+/g);
      const member = /^\)\.([\w$]+)/.exec(value.slice(index + whole.length, index + whole.length + 100))?.[1];
      const members = listed ?? (member && [member]);
      const from = value.startsWith('/') && !path.startsWith('.') ? `./${path}` : path;
      facts.imports.push({
        from,
        at: placeOf(lines, comment),
        kind: 'type',
        ...(members ? { members } : { whole: true }),
        optional: true,
      });
    }
  }
}

export function guessImports(text: string): ImportFact[] {
  const named = new Set(Array.from(text.matchAll(IMPORT_LIKE), ([, from = '']) => from));
  const globs = [...text.matchAll(GLOB_CALL)].flatMap(([, list = '']) => list.match(/(?<=['"])[./@~][^'"]*/g) ?? []);
  return [
    ...[...named].map((from) => mentionOf(from)),
    ...globs.map((from): ImportFact => ({ ...mentionOf(from), glob: true })),
  ];
}
