import type { NapiConfig } from '@ast-grep/napi';
import type { AstGrepDetector, Filter, Mapping } from '../../model/rule.ts';
import { unbalancedBracket } from '../../patterns/brackets.ts';
import { fromEnvironment } from '../../patterns/captures.ts';
import type { PatternFailure } from '../../patterns/compile.ts';
import { findHoles, type Hole, replaceHoles } from '../../patterns/holes.ts';
import { PASS_ALL, type Prefilter } from '../../patterns/prefilter.ts';
import { trimmed } from '../../patterns/spelling.ts';
import { isMapping, uniqueBy, valuesOfKey } from '../../support/collections.ts';
import { spanOf } from '../../syntax/ast-grep.ts';
import type { AstRule } from '../../syntax/syntax.ts';
import type { Compiler, Detection, MatcherBase } from './detector.ts';
import { addTransformed, extrasOf, rejectionOf } from './extras.ts';
import { guarded, holds } from './filters.ts';
import { loopsIn } from './loops.ts';
import { placeInFile } from './placing.ts';

interface AstGrepMatcher extends MatcherBase {
  config: NapiConfig;
  holes: Pick<Hole, 'name' | 'marks'>[];
  filters: Filter[];
  patterns: string[];
}

export const astGrepDetection: Detection<AstGrepDetector, AstGrepMatcher> = {
  parts: (detector, compiler) => [
    { at: ['rule'], label: 'rule', check: (grammar) => failureOf(detector, grammar, compiler) ?? { doubts: [] } },
  ],

  compile(detector, grammar, compiler) {
    if (!grammar || failureOf(detector, grammar, compiler)) return undefined;
    const config = configOf(detector);
    const holes = patternsIn(config).flatMap(findHoles);
    return {
      type: 'rule',
      grammar,
      prefilter: prefilterOf(detector.rule, (written) => compiler.pattern(written, grammar)),
      isLocal: false,
      loops: loopsIn([config.rule, config.constraints], config.utils),
      config,
      holes: uniqueBy(holes, ({ name, marks }) => marks + name).map(({ name, marks }) => ({ name, marks })),
      filters: detector.filters,
      patterns: describing(config.rule),
    };
  },

  find(matcher, text, region) {
    if (!region) return [];
    const parsed = region.parsed();
    const found = parsed.root.findAll(matcher.config).map((node) => {
      const captures = new Map(matcher.holes.map(({ name }) => [name, { start: 0, end: 0, text: '' }]));
      for (const [name, capture] of fromEnvironment(node, matcher, parsed.text)) captures.set(name, capture);
      const match = { ...trimmed(parsed.text, spanOf(node)), node, captures };
      return placeInFile(addTransformed(match, matcher.config), parsed, matcher.patterns);
    });
    return guarded(matcher.filters, text.length, () =>
      found.filter(({ captures }) => matcher.filters.every((filter) => holds(filter, captures))),
    );
  },
};

/** Every pattern's text in an ast-grep rule or configuration. */
export function patternsIn(value: unknown): string[] {
  return [...valuesOfKey(value, 'pattern'), ...valuesOfKey(value, 'context')].filter(
    (each) => typeof each === 'string',
  );
}

function configOf(detector: AstGrepDetector): NapiConfig {
  return { ...extrasOf(detector), rule: withNamedWildcards(detector.rule) };
}

/** With its wildcards named, a fix can tell what they matched from what the pattern never mentioned. */
function withNamedWildcards(rule: Mapping): Mapping {
  const { pattern, any } = rule;
  if (typeof pattern !== 'string')
    return Array.isArray(any)
      ? { ...rule, any: any.map((each) => (isMapping(each) ? withNamedWildcards(each) : each)) }
      : rule;
  const isQuoted = (offset: number): boolean => (pattern.slice(0, offset).match(/["'`]/g)?.length ?? 0) % 2 === 1;
  const named = replaceHoles(pattern, ({ marks, name, start, end }) =>
    isQuoted(start) ? pattern.slice(start, end) : marks + name,
  );
  return { ...rule, pattern: named };
}

/** The patterns of which one describes any match as a whole. None if some match may have no such pattern. */
function describing({ pattern, any = [] }: AstRule): string[] {
  if (typeof pattern === 'string') return [pattern.trim()];
  const alternatives = any.map(describing);
  return alternatives.every(({ length }) => length > 0) ? alternatives.flat() : [];
}

function failureOf(detector: AstGrepDetector, grammar: string, compiler: Compiler): PatternFailure | null {
  return compiler.remember([detector, grammar], () => {
    // ast-grep accepts `foo(`, which can never match.
    const open = valuesOfKey(detector, 'pattern').filter(
      (each) => typeof each === 'string' && unbalancedBracket(each) !== undefined,
    );
    const broken = open.map((written) => compiler.pattern(String(written), grammar)).find((each) => 'failure' in each);
    return rejectionOf(configOf(detector), grammar) ?? (broken ? { ...broken, lineOffset: 0 } : null);
  });
}

/** Only the names in the patterns that every match needs: ast-grep's strictness levels are free with the rest. */
function prefilterOf(rule: unknown, compile: (written: string) => ReturnType<Compiler['pattern']>): Prefilter {
  if (!isMapping(rule)) return PASS_ALL;
  const required: Prefilter[] = [
    rule.has,
    rule.inside,
    rule.precedes,
    rule.follows,
    ...(Array.isArray(rule.all) ? rule.all : []),
  ].map((part) => prefilterOf(part, compile));
  if (Array.isArray(rule.any)) required.push(rule.any.flatMap((part) => prefilterOf(part, compile)));
  const compiled = typeof rule.pattern === 'string' ? compile(rule.pattern) : undefined;
  if (compiled && 'readings' in compiled && compiled.exact) {
    required.push(compiled.prefilter.map(({ names }) => ({ names, runs: names.map((name) => `\\b${name}\\b`) })));
  }
  return required.reduce((both, next) => {
    if (both.length * next.length > 64) return both.length === 1 && both[0]?.runs.length === 0 ? next : both;
    return both.flatMap((a) => next.map((b) => ({ names: [...a.names, ...b.names], runs: [...a.runs, ...b.runs] })));
  }, PASS_ALL);
}
