import { LIMITS } from '../../model/limits.ts';
import type { RegexDetector } from '../../model/rule.ts';
import type { Captures } from '../../patterns/capture.ts';
import { PASS_ALL } from '../../patterns/prefilter.ts';
import { withinTimeLimit } from '../../support/time-limit.ts';
import { userRegex } from '../../support/user-regex.ts';
import type { Detection, Found, MatcherBase } from './detector.ts';

interface RegexMatcher extends MatcherBase {
  regex: string;
}

export const regexDetection: Detection<RegexDetector, RegexMatcher> = {
  // A regular expression is the same in every language, and is checked when its plugin is read.
  parts: () => [],

  compile: ({ regex }) => ({ type: 'regex', regex, prefilter: PASS_ALL, isLocal: true }),

  find({ regex }, text) {
    // With CRLF as one character, `\n` and `^$` mean the same in every file.
    const plain = text.replace(/\r\n?/g, '\n');
    const toFile = plain.length === text.length ? (offset: number): number => offset : offsetsWithCrlf(text);
    const found: Found[] = [];
    withinTimeLimit(text.length, () => {
      for (const result of plain.matchAll(userRegex(regex, 'gm'))) {
        const { 0: match, index } = result;
        const groups = [
          ...result.slice(1, 10).map((value, at) => [`${at + 1}`, value]),
          ...Object.entries(result.groups ?? {}),
        ];
        // An expression that can match nothing would otherwise report every character.
        const isLineStart = index < plain.length && (index === 0 || plain[index - 1] === '\n');
        if (match === '' && !isLineStart && userRegex(regex).test('\0')) continue;
        if (match === '' && index === plain.length && plain.endsWith('\n')) continue;
        const span = { start: toFile(index), end: toFile(index + match.length) };
        const captures: Captures = new Map(groups.map(([name = '', value = '']) => [name, { ...span, text: value }]));
        if (found.push({ ...span, captures }) > LIMITS.findings) break;
      }
    });
    return found;
  },
};

/** For offsets that only ever grow. */
function offsetsWithCrlf(text: string): (offset: number) => number {
  let passed = 0;
  let next = text.indexOf('\r\n');
  return (offset) => {
    for (; next >= 0 && next < offset + passed; next = text.indexOf('\r\n', next + 2)) passed++;
    return offset + passed;
  };
}
