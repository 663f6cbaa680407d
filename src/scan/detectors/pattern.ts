import type { Filter, PatternDetector } from '../../model/rule.ts';
import { contains, outermostFirst, sameSpan, shifted } from '../../model/span.ts';
import type { Captures } from '../../patterns/captures.ts';
import type { CompiledPattern } from '../../patterns/compile.ts';
import { isPrivate } from '../../patterns/holes.ts';
import { type Extras, findMatches, findOtherMatch, type Match } from '../../patterns/match.ts';
import { mayMatch } from '../../patterns/prefilter.ts';
import { ensure, groupBy, lazy, uniqueBy } from '../../support/collections.ts';
import { withoutLayout } from '../../support/text.ts';
import { spanOf } from '../../syntax/ast-grep.ts';
import type { Region } from '../../syntax/regions.ts';
import type { Compiler, Detection, Found, MatcherBase, Part } from './detector.ts';
import { addTransformed, extrasOf, rejectionOf } from './extras.ts';
import { guarded, holds, variableFilters } from './filters.ts';
import { loopsIn } from './loops.ts';
import { placeInFile } from './placing.ts';

const FIELDS = ['pattern', 'not', 'inside', 'not_inside'] as const;
const MOST_RETRIES = 64;

interface PatternMatcher extends MatcherBase, Record<(typeof FIELDS)[number], CompiledPattern[]> {
  filters: Filter[];
  extras: Extras;
}

/** A match, and a way to ask for another binding of its variables at the same place. */
interface Candidate extends Found {
  other(rejected: ReadonlyMap<string, readonly string[]>): Candidate | undefined;
}

export const patternDetection: Detection<PatternDetector, PatternMatcher> = {
  parts(detector, compiler) {
    const written = FIELDS.flatMap((field) => patternParts(field, detector[field], compiler));
    const extras = extrasOf(detector);
    const [field] = Object.keys(extras);
    if (!field) return written;
    const check: Part['check'] = (grammar) =>
      compiler.remember([detector, grammar], () => {
        const [pattern] = compileAll(detector.pattern, grammar, compiler);
        if (!pattern) return { failure: 'its pattern is not valid.', lineOffset: 0 };
        const utils = { ...extras.utils, ...pattern.utils };
        return rejectionOf({ ...extras, rule: { any: pattern.readings }, utils }, grammar) ?? { doubts: [] };
      });
    return [...written, { at: [field], label: `\`${field}\``, check }];
  },

  compile(detector, grammar, compiler) {
    if (!grammar) return undefined;
    const [pattern = [], not = [], inside = [], not_inside = []] = FIELDS.map((field) =>
      compileAll(detector[field], grammar, compiler),
    );
    if (pattern.length === 0 || (inside.length === 0 && detector.inside.length > 0)) return undefined;
    const extras = extrasOf(detector);
    const hasExtras = Object.keys(extras).length > 0;
    if (hasExtras && 'failure' in (this.parts(detector, compiler).at(-1) as Part).check(grammar)) return undefined;
    const prefilter = pattern.flatMap((each) => each.prefilter);
    const isLocal = inside.length + not_inside.length === 0 && !hasExtras;
    return {
      type: 'pattern',
      grammar,
      prefilter,
      isLocal,
      loops: Math.max(
        loopsIn(extras.constraints, extras.utils),
        ...[...pattern, ...not, ...inside, ...not_inside].map(
          ({ gaps }) => gaps.filter(({ after }) => after).length - 1,
        ),
      ),
      pattern,
      not,
      inside,
      not_inside,
      filters: detector.filters,
      extras,
    };
  },

  find(matcher, text, region) {
    if (!region) return [];
    const candidates = search(matcher.pattern, region, matcher.extras);
    if (candidates.length === 0) return [];
    const refine = refinement(matcher, region);
    const kept = guarded(matcher.filters, text.length + candidates.length * 1000, () =>
      candidates.flatMap((candidate) => withFiltersMet(candidate, matcher.filters, refine) ?? []),
    );
    // Two readings, or two patterns of a list, may find one place with and without its semicolon.
    return uniqueBy(kept.sort(outermostFirst), ({ start, end }) => `${start} ${text[end - 1] === ';' ? end - 1 : end}`);
  },
};

export function patternParts(field: string, patterns: readonly string[], compiler: Compiler): Part[] {
  return patterns.map((written, index) => ({
    at: [field, index],
    label: field === 'pattern' ? 'pattern' : `\`${field}\` pattern`,
    written,
    check: (grammar) => compiler.pattern(written, grammar),
  }));
}

function compileAll(patterns: readonly string[], grammar: string, compiler: Compiler): CompiledPattern[] {
  return patterns.map((written) => compiler.pattern(written, grammar)).filter((each) => 'readings' in each);
}

function search(patterns: readonly CompiledPattern[], region: Region, extras: Extras = {}): Candidate[] {
  const possible = patterns.filter(({ prefilter }) => mayMatch(prefilter, region.code));
  if (possible.length === 0) return [];
  const parsed = region.parsed();
  const own = possible.flatMap((pattern) => {
    const toCandidate = (match: Match): Candidate => ({
      ...placeInFile(addTransformed(match, extras), parsed, [pattern.written]),
      other(rejected) {
        // Only between two spreads, or after one in a sequence, does a variable have a choice.
        const hasChoice = pattern.gaps.some(
          ({ after }) => after && (pattern.gaps.length > 1 || pattern.ends.length > 0),
        );
        const other = hasChoice && findOtherMatch(match, parsed.text, pattern, rejected, extras);
        return other ? toCandidate(other) : undefined;
      },
    });
    return findMatches(parsed.root, parsed.text, pattern, extras).map(toCandidate);
  });
  const inIslands = region.islands().flatMap((island) => search(possible, island, extras));
  return [...own.filter((found) => contains(region, found) && hasWholeOperands(found, region)), ...inIslands];
}

/** In `assert!(a && b == c)`, `a && b` is not the left side of `==`. */
function hasWholeOperands({ captures }: Found, region: Region): boolean {
  return [...captures.values()].every((capture) => {
    const parsed =
      capture.isOperand &&
      region
        .islands()
        .find((island) => contains(island, capture))
        ?.parsed();
    if (!parsed || parsed.errors().length > 0) return true;
    const span = shifted(capture, -parsed.toFile(0));
    return sameSpan(spanOf(parsed.locate(span)), span);
  });
}

/** For a match, the captures that it has in each way of meeting `not`, `inside` and `not_inside`. */
function refinement(matcher: PatternMatcher, region: Region): (found: Found) => Captures[] {
  const not = lazy(() => groupBy(search(matcher.not, region), ({ start }) => start));
  const inside = lazy(() => search(matcher.inside, region).sort(outermostFirst));
  const notInside = lazy(() => search(matcher.not_inside, region));
  return (found) => {
    const encloses = (outer: Found): boolean =>
      contains(outer, found) && !sameSpan(outer, found) && agree(outer, found);
    // One unit of slack is a semicolon.
    const isSame = (other: Found): boolean => Math.abs(other.end - found.end) <= 1 && agree(other, found);
    if (not().get(found.start)?.some(isSame) || notInside().some(encloses)) return [];
    if (matcher.inside.length === 0) return [found.captures];
    return inside()
      .filter(encloses)
      .reverse()
      .map(({ captures }) => new Map([...captures, ...found.captures]));
  };
}

/** A variable means the same code in every pattern of a rule. */
function agree(a: Found, b: Found): boolean {
  return [...a.captures].every(([name, { text }]) => {
    const other = isPrivate(name) ? undefined : b.captures.get(name);
    return !other || withoutLayout(other.text) === withoutLayout(text);
  });
}

function withFiltersMet(
  first: Candidate,
  filters: readonly Filter[],
  refine: (found: Found) => Captures[],
): Found | undefined {
  const rejected = new Map<string, string[]>();
  let candidate: Candidate | undefined = first;
  for (let tries = 0; candidate && tries < MOST_RETRIES; tries++) {
    const options = refine(candidate);
    const captures = options.find((each) => filters.every((filter) => holds(filter, each)));
    if (captures) return { ...candidate, captures };
    const failed = options[0] && filters.find((filter) => !holds(filter, options[0] as Captures));
    const [name, ...more] = new Set(failed ? variableFilters(failed).map(({ variable }) => variable) : []);
    const capture = name && more.length === 0 ? candidate.captures.get(name) : undefined;
    if (!name || !capture?.node || capture.text.length > 2000) return undefined;
    ensure(rejected, name, () => []).push(capture.node.text());
    candidate = candidate.other(rejected);
  }
  return undefined;
}
