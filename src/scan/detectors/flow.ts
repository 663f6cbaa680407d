import type { Mark, Question, Sanitizer, Sink, Source } from '../../flow/marks.ts';
import type { Arrival } from '../../flow/shared.ts';
import type { Barriers, Category } from '../../model/flow.ts';
import type { FlowDetector } from '../../model/rule.ts';
import type { Span } from '../../model/span.ts';
import { outermostFirst } from '../../model/span.ts';
import { textIn } from '../../patterns/capture.ts';
import { mayMatch } from '../../patterns/prefilter.ts';
import { modelOf } from '../../semantic/model.ts';
import type { Scopes } from '../../semantic/scopes.ts';
import { sensitiveOffsets } from '../../semantic/sensitive.ts';
import { ensure } from '../../support/collections.ts';
import { argumentsOf, calleeOf } from '../../syntax/functions.ts';
import type { Node } from '../../syntax/node.ts';
import type { Semantics } from '../../syntax/semantics.ts';
import { underlying } from '../../syntax/semantics.ts';
import { languageOfGrammar } from '../../syntax/table.ts';
import { following, isBare, traceOf } from './arrivals.ts';
import { takenApart } from './destructuring.ts';
import type { Detection, Found, MatcherBase, Target } from './detector.ts';
import { guarded } from './filters.ts';
import type { PatternMatcher } from './pattern.ts';
import { finderFor, patternDetection } from './pattern.ts';
import { CONDITIONS } from './request-data/conditions.ts';
import { type End, endsOf } from './request-data/entry.ts';
import { HARMLESS } from './request-data/harmless.ts';
import { SOURCES } from './request-data/sources.ts';

type EndMatcher = PatternMatcher & Pick<End, 'result' | 'keeps'>;
type Finder = ReturnType<typeof finderFor>;

interface FlowMatcher extends MatcherBase {
  from: EndMatcher[];
  sensitive: Category[];
  to: PatternMatcher[];
  unless: EndMatcher[];
  barriers: Barriers;
}

const ENDS = ['from', 'to', 'unless'] as const;

export const flowDetection: Detection<FlowDetector, FlowMatcher> = {
  parts: (detector, compiler) =>
    ENDS.flatMap((end) =>
      detector[end].flatMap((each, index) =>
        patternDetection.parts(each, compiler).map((part) => ({
          ...part,
          at: ['flow', end, index, ...part.at],
          label: part.label === 'pattern' ? `\`${end}\` pattern` : part.label,
        })),
      ),
    ),

  compile(detector, grammar, compiler) {
    if (!grammar || !languageOfGrammar(grammar).semantics) return undefined;
    const { id } = languageOfGrammar(grammar);
    const added = detector.request ? { from: SOURCES[id], unless: HARMLESS[id] } : {};
    const [from = [], to = [], unless = []] = ENDS.map((end) =>
      [...detector[end], ...endsOf(end === 'to' ? [] : added[end])].flatMap((each: End) => {
        const matcher = patternDetection.compile(each, grammar, compiler);
        return matcher ? { ...matcher, result: each.result, keeps: each.keeps } : [];
      }),
    );
    const { sensitive } = detector;
    const barriers = { ...detector.barriers, comparisons: true, indexes: true, records: detector.request };
    if (to.length === 0 || from.length + sensitive.length === 0) return undefined;
    const prefilter = to.flatMap((each) => each.prefilter);
    return { type: 'flow', grammar, prefilter, from, sensitive, to, unless, barriers };
  },

  mayFind: ({ from, sensitive }, text) =>
    from.some((each) => mayMatch(each.prefilter, text)) ||
    (sensitive.length > 0 && sensitiveOffsets(text, sensitive).length > 0),

  find(matcher, text, target) {
    const scopes = target && modelOf(target.tree())?.scopes;
    if (!target || !scopes) return [];
    const filters = ENDS.flatMap((end) => matcher[end]).flatMap((each) => each.filters);
    return following(
      target,
      (work) => guarded(filters, text.length, work),
      (ask) => findFlows(matcher, target, scopes, ask),
    );
  },

  errorIn: (_, { tree }) => tree().errors()[0]?.start,
};

function findFlows(
  { from, sensitive, to, unless, barriers }: FlowMatcher,
  target: Target,
  scopes: Scopes,
  ask: (question: Question) => Arrival[],
): Found[] {
  const finderOf = (matcher: EndMatcher): Finder => {
    const [find, { keeps }] = [finderFor(matcher, target), matcher];
    return keeps
      ? (only) => find(only).filter(({ captures, node }) => CONDITIONS[keeps](captures, scopes, node))
      : find;
  };
  const found = new Map<Span, Found>();
  const marksOf = <M extends Mark>(
    matchers: readonly PatternMatcher[],
    toMark: (each: Found, isFocused: boolean) => Omit<M, keyof Span>,
  ): M[] =>
    matchers.flatMap((matcher) => {
      const find = finderOf(matcher);
      // Unlike the finder, the prefilter also knows the words that `inside` needs.
      const isPossible = scopes.tree.isExhaustive || mayMatch(matcher.prefilter, target.block.wording);
      const all = [...(isPossible ? find() : []), ...(matchers === from ? takenApart(matcher, find, scopes) : [])];
      return all.map((each) => {
        const mark = { ...toMark(each, matcher.focus !== undefined), start: each.start, end: each.end } as M;
        found.set(mark, each);
        return mark;
      });
    });
  // Most files have no source, and a rule has fewer patterns for those.
  const sources = marksOf<Source>(from, (_, isFocused) => ({
    role: 'source',
    isExact: true,
    effect: isFocused ? 'also' : undefined,
  }));
  if (sources.length + sensitive.length === 0) return [];
  const sinks = marksOf<Sink>(to, (each) => ({ role: 'sink', isExact: true, takes: takenBy(each, scopes.semantics) }));
  if (sinks.length === 0) return [];
  const sanitizers = marksOf<Sanitizer>(
    unless.filter(({ focus, result }) => focus !== undefined && result === undefined),
    () => ({ role: 'sanitizer', isExact: true, effect: 'also' }),
  );
  const finders = unless.filter(({ focus }) => focus === undefined).map(finderOf);
  const known = new Map<Node, boolean>();
  const sanitizes = (node: Node): boolean => ensure(known, node, () => finders.some((find) => find([node]).length > 0));

  const marks = [...sources, ...sinks, ...sanitizers];
  const checkedBy = checker(unless, finderOf);
  return ask({ marks, sensitive, sanitizes, checkedBy, barriers, isDeep: true }).flatMap(({ sink, taints }) => {
    const [taint] = taints.toSorted((a, b) => outermostFirst(a.origin ?? sink, b.origin ?? sink));
    const place = found.get(sink);
    if (!place || !taint?.origin) return [];
    const source = textIn(scopes.tree.root.source, taint.origin);
    const captures = new Map([['SOURCE', source], ...(found.get(taint.origin)?.captures ?? []), ...place.captures]);
    return { ...place, captures, trace: traceOf(taint, place) };
  });
}

function checker(unless: readonly EndMatcher[], finderOf: (matcher: EndMatcher) => Finder): Question['checkedBy'] {
  const [ifFalse, ifTrue] = [false, true].map((wanted) => {
    const finders = unless.filter(({ result }) => result === wanted).map(finderOf);
    const known = new Map<Node, Node[]>();
    return (condition: Node): Node[] =>
      ensure(known, condition, () => finders.flatMap((find) => find([condition]).flatMap(({ node }) => node ?? [])));
  });
  return (condition, result) => (result ? ifTrue : ifFalse)?.(condition) ?? [];
}

function takenBy({ node, captures, patterns }: Found, semantics: Semantics): Sink['takes'] {
  if (!node || isBare(patterns)) return 'value';
  const call = underlying(node, semantics);
  const callee = call.kind in semantics.calls ? calleeOf(call, semantics) : undefined;
  // What the pattern spells out is no place for a value: in `db.query($$$)`, that is `db`.
  const hasHole =
    !callee ||
    [...captures.values()].some(
      (each) => each.end > each.start && each.start < callee.end && each.start >= callee.start && each.end < callee.end,
    );
  return hasHole || argumentsOf(call).length === 0 ? 'operands' : 'arguments';
}
