import type { ContentDetector, PatternDetector, Rule } from '../model/rule.ts';
import { needsTree } from '../model/rule.ts';
import { ensure } from '../support/collections.ts';
import { digest } from '../support/hash.ts';
import { isUserRegex } from '../support/user-regex.ts';
import { grammarVersion } from '../syntax/grammars.ts';
import type { Compiler, MatcherBase, Part } from './detectors/detector.ts';
import { patternParts } from './detectors/pattern.ts';
import { detectionOf } from './detectors/table.ts';

/** All that a scan needs of one rule, for one kind of file. Plain JSON, as it crosses threads. */
export interface Search {
  key: string;
  matchers: MatcherBase[];
  absent: boolean;
  /** With `absent`: the file needs a match of one of these. */
  when?: MatcherBase[];
  fix?: string;
  fileHas?: string;
}

/** Names all that decides a rule's matches. A new message, severity or glob leaves the cache valid. */
export function searchKey({ detector, fix, fileHas }: Rule<ContentDetector>, grammars: readonly string[]): string {
  return digest([detectorKey(detector), fix ?? null, fileHas ?? null, grammars, grammars.map(grammarVersion)], 12);
}

const detectorKeys = new WeakMap<ContentDetector, string>();

export function detectorKey(detector: ContentDetector): string {
  return ensure(detectorKeys, detector, () => digest(detector));
}

export function partsOf(detector: ContentDetector, compiler: Compiler): Part[] {
  const own = detectionOf(detector.type).parts(detector, compiler);
  const when = detector.type === 'regex' ? detector.when.filter((each) => !isUserRegex(each)) : detector.when;
  return [...own, ...patternParts('when', when, compiler)];
}

/** Undefined when the rule can find nothing in a file with these grammars. */
export function compileSearch(
  rule: Rule<ContentDetector>,
  grammars: readonly string[],
  compiler: Compiler,
): Search | undefined {
  const { detector, fix } = rule;
  const matchers = matchersOf(detector, grammars, compiler);
  if (matchers.length === 0) return undefined;
  const when = detector.when.flatMap((written) => {
    const asPattern = matchersOf(plainPattern(written), grammars, compiler);
    if (asPattern.length > 0 || detector.type !== 'regex' || !isUserRegex(written)) return asPattern;
    return matchersOf({ ...detector, regex: written }, grammars, compiler);
  });
  return {
    key: searchKey(rule, grammars),
    matchers,
    absent: detector.absent,
    when: detector.when.length > 0 ? when : undefined,
    fix,
    fileHas: rule.fileHas,
  };
}

export function plainPattern(written: string): PatternDetector {
  return {
    type: 'pattern',
    pattern: [written],
    not: [],
    inside: [],
    not_inside: [],
    filters: [],
    absent: false,
    when: [],
  };
}

function matchersOf(detector: ContentDetector, grammars: readonly string[], compiler: Compiler): MatcherBase[] {
  const targets = needsTree(detector) ? grammars : [undefined];
  return targets.flatMap((grammar) => detectionOf(detector.type).compile(detector, grammar, compiler) ?? []);
}
