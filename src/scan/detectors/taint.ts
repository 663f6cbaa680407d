import type { Question, RelayEnd } from '../../flow/marks.ts';
import type { Arrival } from '../../flow/shared.ts';
import type { Formula } from '../../model/formula.ts';
import type { TaintDetector } from '../../model/rule.ts';
import { formulasOf } from '../../model/rule.ts';
import type { Span } from '../../model/span.ts';
import { sameSpan } from '../../model/span.ts';
import type { CompiledPattern } from '../../patterns/compile.ts';
import type { Prefilter } from '../../patterns/prefilter.ts';
import { mayMatch } from '../../patterns/prefilter.ts';
import { agree } from '../../patterns/same-code.ts';
import { modelOf } from '../../semantic/model.ts';
import { languageOfGrammar } from '../../syntax/table.ts';
import type { Tree } from '../../syntax/tree.ts';
import { Evaluator } from '../formula/evaluate.ts';
import { following, isBare, traceOf } from './arrivals.ts';
import type { Detection, Found, MatcherBase } from './detector.ts';
import { asFinding, compileFormulas, formulaParts, prefilterOf } from './formula.ts';

interface TaintMatcher extends MatcherBase {
  detector: TaintDetector;
  sources: Prefilter;
  patterns: Record<string, CompiledPattern>;
}

export const taintDetection: Detection<TaintDetector, TaintMatcher> = {
  parts: (detector, compiler) => formulaParts(formulasOf(detector), detector.leniency, compiler),

  compile(detector, grammar, compiler) {
    if (!grammar || !languageOfGrammar(grammar).semantics) return undefined;
    const patterns = compileFormulas(formulasOf(detector), grammar, detector.leniency, compiler);
    const [sources = [], prefilter = []] = [detector.sources, detector.sinks].map((list) =>
      list.flatMap(({ formula }) => prefilterOf(formula, patterns)),
    );
    return prefilter.length * sources.length === 0
      ? undefined
      : { type: 'taint', grammar, prefilter, detector, sources, patterns };
  },

  mayFind: ({ sources }, text) => mayMatch(sources, text),

  find: (matcher, text, target) =>
    target
      ? following(
          target,
          (work) => work(),
          (ask) => findTaints(matcher, text, target.tree(), ask),
        )
      : [],

  errorIn: (_, { tree }) => tree().errors()[0]?.start,
};

function findTaints(
  { detector, patterns }: TaintMatcher,
  text: string,
  tree: Tree,
  ask: (question: Question) => Arrival[],
): Found[] {
  const model = modelOf(tree);
  const evaluator = new Evaluator(text, tree, patterns, detector.leniency);
  const found = new Map<Span, Found>();
  const marksOf = <S extends { formula: Formula }, M>(
    specs: readonly S[],
    toMark: (range: Found) => M,
  ): (Omit<S, 'formula'> & M & Span)[] =>
    specs.flatMap(({ formula, ...conduct }) =>
      evaluator.ranges(formula).map((range) => {
        const mark = { ...conduct, ...toMark(range), start: range.start, end: range.end };
        found.set(mark, range);
        return mark;
      }),
    );
  const sinks = marksOf(
    detector.sinks,
    (range) => ({ role: 'sink', takes: isBare(range.patterns) ? 'value' : 'operands' }) as const,
  );
  const sources = sinks.length > 0 ? marksOf(detector.sources, () => ({ role: 'source' }) as const) : [];
  if (sources.length === 0) return [];
  const sanitizers = marksOf(detector.sanitizers, () => ({ role: 'sanitizer' }) as const).filter(
    (mark) => !mark.yields || ![...sources, ...sinks].some((other) => sameSpan(other, mark)),
  );
  const ends = detector.propagators.flatMap(({ formula, from, to, ...conduct }) =>
    evaluator.ranges(formula).flatMap(({ captures }): RelayEnd[] => {
      const [giver, taker] = [captures.get(from), captures.get(to)];
      const relay = { ...conduct };
      if (!giver || !taker) return [];
      return [
        { role: 'from', start: giver.start, end: giver.end, isExact: true, relay, other: taker.node },
        { role: 'to', start: taker.start, end: taker.end, isExact: true, relay },
      ];
    }),
  );

  const marks = [...sources, ...sinks, ...sanitizers, ...ends];
  return ask({ marks, sensitive: [], barriers: detector.barriers, isDeep: false }).flatMap(({ sink, taints }) =>
    taints.flatMap((taint) => {
      const [source, end] = [taint.origin && found.get(taint.origin), found.get(sink)];
      if (!source || !end || (detector.unifies && !agree(source.captures, end.captures, model))) return [];
      const place = asFinding(detector.reportsSource ? source : end, text, detector.fixRegex);
      return { ...place, tree, captures: new Map([...source.captures, ...end.captures]), trace: traceOf(taint, end) };
    }),
  );
}
