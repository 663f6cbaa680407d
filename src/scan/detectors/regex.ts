import { LIMITS } from '../../model/limits.ts';
import type { RegexDetector } from '../../model/rule.ts';
import type { Captures } from '../../patterns/capture.ts';
import { PASS_ALL } from '../../patterns/prefilter.ts';
import { lastAtOrBefore } from '../../support/collections.ts';
import { withinTimeLimit } from '../../support/time-limit.ts';
import { userRegex } from '../../support/user-regex.ts';
import type { Detection, Found, MatcherBase } from './detector.ts';

interface RegexMatcher extends MatcherBase {
  regex: string;
}

export const regexDetection: Detection<RegexDetector, RegexMatcher> = {
  // A regular expression is the same in every language, and is checked when its plugin is read.
  parts: () => [],

  compile: ({ regex }) => ({ type: 'regex', regex, prefilter: PASS_ALL }),

  find: ({ regex }, text) => findRegex(regex, text),
};

export function findRegex(regex: string, text: string): Found[] {
  // With CRLF as one character, `\n` and `^$` mean the same in every file.
  const plain = text.replace(/\r\n?/g, '\n');
  const toFile = plain.length === text.length ? (offset: number): number => offset : offsetsWithCrlf(text);
  const found: Found[] = [];
  withinTimeLimit(text.length, () => {
    for (const result of plain.matchAll(userRegex(regex, 'dgm'))) {
      const { 0: match, index } = result;
      // An expression that can match nothing would otherwise report every character.
      const isLineStart = index < plain.length && (index === 0 || plain[index - 1] === '\n');
      if (match === '' && !isLineStart && userRegex(regex).test('\0')) continue;
      if (match === '' && index === plain.length && plain.endsWith('\n')) continue;
      const span = { start: toFile(index), end: toFile(index + match.length) };
      if (found.push({ ...span, captures: groupsOf(result, toFile) }) > LIMITS.findings) break;
    }
  });
  return found;
}

/** The first nine groups by their numbers, and the named ones. The expression needs the flag `d`. */
export function groupsOf(result: RegExpMatchArray, toFile: (offset: number) => number): Captures {
  const numbered = result.slice(1, 10).map((text, at) => [`${at + 1}`, text, result.indices?.[at + 1]] as const);
  const named = Object.entries(result.groups ?? {}).map(
    ([name, text]) => [name, text, result.indices?.groups?.[name]] as const,
  );
  return new Map(
    [...numbered, ...named].map(([name, text = '', [from, to] = [0, 0]]) => [
      name,
      { start: toFile(from), end: toFile(to), text },
    ]),
  );
}

function offsetsWithCrlf(text: string): (offset: number) => number {
  const lineEnds = Array.from(text.matchAll(/\r\n/g), ({ index }, before) => index - before);
  return (offset) => offset + lastAtOrBefore(lineEnds, offset - 1, Number) + 1;
}
