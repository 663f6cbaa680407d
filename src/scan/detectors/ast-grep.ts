import type { NapiConfig, SgNode } from '@ast-grep/napi';
import type { AstGrepDetector, Filter, Mapping } from '../../model/rule.ts';
import type { Span } from '../../model/span.ts';
import { sameSpan, shifted, trimmed } from '../../model/span.ts';
import { unbalancedBracket } from '../../patterns/brackets.ts';
import type { CompiledPattern } from '../../patterns/compile.ts';
import type { PatternFailure } from '../../patterns/diagnose.ts';
import { namesIn } from '../../patterns/diagnose.ts';
import { findHoles, type Hole, replaceHoles } from '../../patterns/holes.ts';
import { mayMatch, needsAll, PASS_ALL, type Prefilter } from '../../patterns/prefilter.ts';
import { isMapping, uniqueBy, valuesOfKey } from '../../support/collections.ts';
import { kindOf, spanOf, syntaxErrors } from '../../syntax/ast-grep.ts';
import { locate, type Node, smallestAround } from '../../syntax/node.ts';
import { rawPieces } from '../../syntax/raw-pieces.ts';
import type { Block } from '../../syntax/source.ts';
import type { AstRule } from '../../syntax/syntax.ts';
import { languageOfGrammar } from '../../syntax/table.ts';
import { parseTree } from '../../syntax/tree-sitter.ts';
import type { Compiler, Detection, Found, MatcherBase } from './detector.ts';
import { addTransformed, capturesIn, extrasOf, patternsIn, rejectionOf } from './extras.ts';
import { guarded, holds } from './filters.ts';
import { loopsIn } from './loops.ts';
import { compileFilters, filterParts } from './pattern.ts';

interface AstGrepMatcher extends MatcherBase {
  config: NapiConfig;
  holes: Pick<Hole, 'name' | 'marks'>[];
  filters: Filter[];
  filterPatterns: Record<string, CompiledPattern>;
  patterns: string[];
}

const OPERAND = /_expression$|^(?:call|attribute|subscript|list_splat)$/;

export const astGrepDetection: Detection<AstGrepDetector, AstGrepMatcher> = {
  parts: (detector, compiler) => [
    { at: ['rule'], label: 'rule', check: (grammar) => failureOf(detector, grammar, compiler) ?? { doubts: [] } },
    ...filterParts(detector.filters, compiler),
  ],

  compile(detector, grammar, compiler) {
    if (!grammar || failureOf(detector, grammar, compiler)) return undefined;
    const config = configOf(detector, grammar);
    const holes = patternsIn(config).flatMap(findHoles);
    return {
      type: 'rule',
      grammar,
      prefilter: prefilterOf(detector.rule, (written) => compiler.pattern(written, grammar)),
      loops: loopsIn([config.rule, config.constraints], config.utils),
      config,
      holes: uniqueBy(holes, ({ name, marks }) => marks + name).map(({ name, marks }) => ({ name, marks })),
      filters: detector.filters,
      filterPatterns: compileFilters(detector.filters, grammar, compiler),
      patterns: describing(config.rule),
    };
  },

  find(matcher, text, target) {
    if (!target) return [];
    const { block } = target;
    const found = rawPieces(block).flatMap(({ root, start }) =>
      root.findAll(matcher.config).map((node) => toFound(node, start, matcher, text, block)),
    );
    const around = { tree: block.tree, patterns: matcher.filterPatterns, isExact: true };
    return guarded(matcher.filters, text.length, () =>
      found.filter(({ captures }) => matcher.filters.every((filter) => holds(filter, captures, around))),
    );
  },

  /** Where valid code only trips the grammar, that matters only if a match could be hidden there. */
  errorIn({ prefilter }, { block }) {
    if (!languageOfGrammar(block.grammar).isScript) return block.tree().errors()[0]?.start;
    for (const { root, start, isValid } of rawPieces(block)) {
      const [error] = syntaxErrors(root, block.grammar);
      if (error && (!isValid || mayMatch(prefilter, root.text()))) return start + spanOf(error).start;
    }
    return undefined;
  },
};

/** The compiler's reading of the file is made only if a fix or a filter asks for a node. */
function toFound(raw: SgNode, shift: number, matcher: AstGrepMatcher, text: string, block: Block): Found {
  const nodeAt = (span: Span): Node | undefined => {
    const node = smallestAround(block.tree().root, span, false);
    return sameSpan(trimmed(text, node), span) ? node : undefined;
  };
  const span = trimmed(text, shifted(spanOf(raw), shift));
  const captures = capturesIn(raw, matcher.holes, text, shift, nodeAt);
  addTransformed(captures, raw, matcher.config);
  return {
    ...span,
    captures,
    patterns: matcher.patterns,
    get node() {
      return nodeAt(span) ?? locate(block.tree().root, span, false);
    },
    get fixRefusal() {
      const operands = [raw, ...matcher.holes.flatMap(({ name }) => raw.getMatch(name) ?? [])];
      const isMisread = (each: SgNode): boolean =>
        OPERAND.test(kindOf(each)) && !nodeAt(trimmed(text, shifted(spanOf(each), shift)));
      return operands.some(isMisread)
        ? "ast-grep's grammar misreads the code here, which `pattern` does not"
        : undefined;
    },
  };
}

function configOf(detector: AstGrepDetector, grammar: string): NapiConfig {
  return { ...extrasOf(detector), rule: withNamedWildcards(detector.rule, grammar) };
}

/** With its wildcards named, a fix can tell what they matched from what the pattern never mentioned. */
function withNamedWildcards(rule: Mapping, grammar: string): Mapping {
  const { pattern, any } = rule;
  if (typeof pattern !== 'string')
    return Array.isArray(any)
      ? { ...rule, any: any.map((each) => (isMapping(each) ? withNamedWildcards(each, grammar) : each)) }
      : rule;
  const isQuoted = (offset: number): boolean => (pattern.slice(0, offset).match(/["'`]/g)?.length ?? 0) % 2 === 1;
  const named = replaceHoles(pattern, ({ marks, name, start, end }) =>
    isQuoted(start) ? pattern.slice(start, end) : marks + name,
  );
  // Where ast-grep has to recover from an error, as in `f(a $$$)`, a longer name changes how it does.
  const isClean = (): boolean =>
    parseTree(grammar, pattern.replaceAll('$', languageOfGrammar(grammar).syntax.sigil))
      .errors()
      .every(({ start, end }) => start === end);
  return named !== pattern && isClean() ? { ...rule, pattern: named } : rule;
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
    return rejectionOf(configOf(detector, grammar), grammar) ?? (broken ? { ...broken, lineOffset: 0 } : null);
  });
}

/** Only the names in the patterns that every match needs: ast-grep's strictness levels are free with the rest. */
function prefilterOf(rule: unknown, compile: (written: string) => ReturnType<Compiler['pattern']>): Prefilter {
  if (!isMapping(rule)) return PASS_ALL;
  const parts = [rule.has, rule.inside, rule.precedes, rule.follows, ...(Array.isArray(rule.all) ? rule.all : [])];
  const required = parts.map((part) => prefilterOf(part, compile));
  if (Array.isArray(rule.any)) required.push(rule.any.flatMap((part) => prefilterOf(part, compile)));
  const compiled = typeof rule.pattern === 'string' ? compile(rule.pattern) : undefined;
  if (compiled && 'readings' in compiled) {
    required.push(
      compiled.readings.map(({ shape }) => ({ words: namesIn(shape).filter((name) => /^[A-Za-z_]\w*$/.test(name)) })),
    );
  }
  return needsAll(required);
}
