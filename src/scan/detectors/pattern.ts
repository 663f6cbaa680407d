import type { Filter, PatternDetector } from '../../model/rule.ts';
import { eachMatch } from '../../patterns/candidates.ts';
import type { Captures, Match } from '../../patterns/capture.ts';
import { captureOf } from '../../patterns/capture.ts';
import type { CompiledPattern } from '../../patterns/compile.ts';
import type { PatternFailure } from '../../patterns/diagnose.ts';
import { boundNames, isPrivate } from '../../patterns/holes.ts';
import type { Prefilter } from '../../patterns/prefilter.ts';
import { needsAll } from '../../patterns/prefilter.ts';
import { withDeadline } from '../../support/time-limit.ts';
import type { Node } from '../../syntax/node.ts';
import { parameterName } from '../../syntax/semantics.ts';
import { hasKind } from '../../syntax/syntax.ts';
import { languageOfGrammar } from '../../syntax/table.ts';
import type { Compiler, Detection, Found, MatcherBase, Part, Target } from './detector.ts';
import { onePerPlace } from './detector.ts';
import type { Extras } from './extras.ts';
import { extrasOf, patternsIn, rejectionOf, withExtras } from './extras.ts';
import { filterPatterns, guarded, holds, variableFilters } from './filters.ts';
import { loopsIn } from './loops.ts';
import type { Refinements } from './refinements.ts';
import { REFINEMENTS, refiner } from './refinements.ts';

export interface PatternMatcher extends MatcherBase, Refinements {
  pattern: CompiledPattern[];
  filters: Filter[];
  filterPatterns: Record<string, CompiledPattern>;
  focus?: string;
  extras: Extras;
  /** It has extras, and no refinement or filter uses a variable that only they bind. */
  defersExtras: boolean;
}

export const patternDetection: Detection<PatternDetector, PatternMatcher> = {
  parts(detector, compiler) {
    const written = (['pattern', ...REFINEMENTS] as const).flatMap((field) =>
      patternParts(field, detector[field] ?? [], compiler),
    );
    const [field] = Object.keys(extrasOf(detector));
    const check: Part['check'] = (grammar) => extrasFailure(detector, grammar, compiler) ?? { doubts: [] };
    return [
      ...written,
      ...filterParts(detector.filters, compiler),
      ...(field ? [{ at: [field], label: `\`${field}\``, check }] : []),
    ];
  },

  compile(detector, grammar, compiler) {
    if (!grammar) return undefined;
    const compiled = (patterns: readonly string[] = []): CompiledPattern[] => compileAll(patterns, grammar, compiler);
    const pattern = compiled(detector.pattern);
    const refinements = Object.fromEntries(
      REFINEMENTS.map((field) => [field, compiled(detector[field])]),
    ) as Refinements;
    const isImpossible = (['inside', 'has'] as const).some(
      (field) => detector[field]?.length && refinements[field].length === 0,
    );
    if (pattern.length === 0 || isImpossible || extrasFailure(detector, grammar, compiler)) return undefined;
    const { filters, focus } = detector;
    const extras = extrasOf(detector);
    const around = [refinements.inside, refinements.has].filter(({ length }) => length > 0);
    const ofFilters = compileFilters(filters, grammar, compiler);
    // What a filter's pattern matches stands in the file too.
    const within = filters.flatMap((filter) =>
      'pattern' in filter && filter.pattern ? [filter.pattern.flatMap((written) => ofFilters[written] ?? [])] : [],
    );
    return {
      type: 'pattern',
      grammar,
      prefilter: needsAll([pattern, ...around, ...within].map(needsOfAny)),
      loops: Object.keys(extras).length > 0 ? loopsIn(extras.constraints, extras.utils) : undefined,
      pattern,
      ...refinements,
      filters,
      filterPatterns: ofFilters,
      focus,
      extras,
      defersExtras: Object.keys(extras).length > 0 && !needsExtras(detector, extras),
    };
  },

  find(matcher, text, target) {
    if (!target) return [];
    const found = withDeadline(text.length, () => guarded(matcher.filters, text.length, finderFor(matcher, target)));
    return onePerPlace(found, text);
  },

  errorIn: (_, { tree }) => tree().errors()[0]?.start,
};

function needsExtras(detector: PatternDetector, extras: Extras): boolean {
  const own = detector.pattern.flatMap(boundNames);
  const added = [...patternsIn(extras).flatMap(boundNames), ...Object.keys(extras.transform ?? {})];
  const patterns = [...REFINEMENTS.flatMap((field) => detector[field] ?? []), ...filterPatterns(detector.filters)];
  const used = [
    ...patterns.flatMap(boundNames),
    ...detector.filters.flatMap(variableFilters).map(({ variable }) => variable),
  ];
  return used.some((name) => added.includes(name) && !own.includes(name));
}

function needsOfAny(patterns: readonly CompiledPattern[]): Prefilter {
  return patterns.flatMap(({ readings }) => readings.map(({ needs }) => needs));
}

/** Finds all matches, or those at some nodes. */
export function finderFor(matcher: PatternMatcher, target: Target): (only?: readonly Node[]) => Found[] {
  const refine = refiner(matcher, target.tree());
  return (only) => findAll(matcher, target, refine, only);
}

function findAll(
  matcher: PatternMatcher,
  { block, tree }: Target,
  refine: ReturnType<typeof refiner>,
  only?: readonly Node[],
): Found[] {
  const { filters, focus, extras } = matcher;
  const around = { tree, patterns: matcher.filterPatterns };
  const { isScript } = languageOfGrammar(block.grammar);
  const passes = (captures: Captures): boolean => filters.every((filter) => holds(filter, captures, around));
  // Constraints take a second parse, so they come last where they bind nothing for the rest.
  const isHopeless = (match: Match): boolean => matcher.defersExtras && ![...refine(match)].some(passes);
  const found: Found[] = [];
  for (const pattern of matcher.pattern) {
    const hasChoice =
      pattern.holes.some(({ name }) => !isPrivate(name)) ||
      pattern.readings.some(({ shape }) => hasKind(shape, 'sequence'));
    const take = (plain: Match): boolean => {
      const match = isHopeless(plain) ? undefined : withExtras(plain, extras, block);
      for (const captures of match ? refine(match) : []) {
        if (!match || !passes(captures)) continue;
        const identityTail = isScript && focus === undefined ? commentAfter(match) : undefined;
        found.push(focused({ ...match, captures, patterns: [pattern.written], identityTail, tree: tree() }, focus));
        // Each capture that can be the focus is a finding of its own.
        if (focus === undefined) return true;
      }
      return !hasChoice;
    };
    eachMatch(pattern, tree(), take, only);
  }
  // For `return`, the keyword within the statement matches too.
  const starts = new Set(found.flatMap(({ node, start }) => (node?.isNamed ? start : [])));
  return found.filter(({ node, start }) => node?.isNamed !== false || !starts.has(start));
}

/** To ast-grep, a statement without a semicolon ends after its comment, and baselines hold a hash of that text. */
function commentAfter({ node: { kind, source }, end }: Match): string | undefined {
  const isOpen = /_(?:statement|declaration)$/.test(kind) && source[end - 1] !== ';';
  return isOpen ? /^[ \t]*\/\/.*/.exec(source.slice(end, end + 2000))?.[0] : undefined;
}

export function focused(found: Found, focus: string | undefined): Found {
  const whole = focus === undefined ? undefined : found.captures.get(focus);
  if (focus === undefined || !whole) return found;
  // A parameter keeps its type and its default.
  const name = whole.node && parameterName(whole.node);
  const capture = name ? captureOf(name) : whole;
  if (capture.end === capture.start) return { ...found, fixRefusal: `$${focus} captured nothing here` };
  const { end, node = capture.nodes?.().find(({ isComment }) => !isComment) } = capture;
  const isWritten = found.node?.source.slice(capture.start, end) === capture.text;
  const start = capture.nodes && node ? node.start : capture.start;
  const fixRefusal = isWritten ? undefined : `$${focus} is not written out here`;
  const captures = new Map(found.captures).set(focus, capture);
  return { ...found, start, end, node, captures, patterns: [`$${focus}`], fixRefusal };
}

export function patternParts(field: string, patterns: readonly string[], compiler: Compiler): Part[] {
  return patterns.map((written, index) => ({
    at: [field, index],
    label: field === 'pattern' ? 'pattern' : `\`${field}\` pattern`,
    written,
    check: (grammar) => compiler.pattern(written, grammar),
  }));
}

export function filterParts(filters: readonly Filter[], compiler: Compiler): Part[] {
  return filters.flatMap((filter, index) =>
    patternParts('filters', filterPatterns([filter]), compiler).map((part) => ({ ...part, at: ['filters', index] })),
  );
}

export function compileFilters(
  filters: readonly Filter[],
  grammar: string,
  compiler: Compiler,
): Record<string, CompiledPattern> {
  return Object.fromEntries(
    filterPatterns(filters).flatMap((written) =>
      compileAll([written], grammar, compiler).map((each) => [written, each]),
    ),
  );
}

function compileAll(patterns: readonly string[], grammar: string, compiler: Compiler): CompiledPattern[] {
  return patterns.map((written) => compiler.pattern(written, grammar)).filter((each) => 'readings' in each);
}

function extrasFailure(detector: PatternDetector, grammar: string, compiler: Compiler): PatternFailure | null {
  const extras = extrasOf(detector);
  if (Object.keys(extras).length === 0) return null;
  const names = detector.pattern.flatMap(boundNames);
  const rule = { all: [{ pattern: '$_' }, ...names.map((name) => ({ pattern: `$$${name}` }))] };
  return compiler.remember([detector, grammar], () => rejectionOf({ ...extras, rule }, grammar) ?? null);
}
