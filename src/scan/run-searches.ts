import { planFixes } from '../fix/plan.ts';
import { LIMITS } from '../model/limits.ts';
import type { TraceStep } from '../model/report.ts';
import type { Span } from '../model/span.ts';
import { outermostFirst } from '../model/span.ts';
import { isPrivate } from '../patterns/holes.ts';
import { lazy } from '../support/collections.ts';
import { digest } from '../support/hash.ts';
import { oneLine, shorten, withoutLayout } from '../support/text.ts';
import { checkpoint, Stalled } from '../support/time-limit.ts';
import type { Block, Source } from '../syntax/source.ts';
import type { Found, MatcherBase, Target } from './detectors/detector.ts';
import { detectionOf } from './detectors/table.ts';
import type { Hit, Outcome, Scan } from './result.ts';
import type { Search } from './search.ts';
import { findNosemgrep, findSuppressions, mayHaveSuppressions } from './suppressions.ts';

const LONGEST_IDENTITY = 20_000;

interface Task extends Target {
  matchers: ReadonlySet<MatcherBase>;
}

export function runSearches(
  searches: readonly Search[],
  selected: ReadonlyMap<Block, ReadonlySet<MatcherBase>>,
  source: Source,
  { exhaustive, onSearch }: { exhaustive: boolean; onSearch?(key: string | undefined): void },
): Outcome {
  const hasDirectives = mayHaveSuppressions(source.text);
  const suppressions = [...(hasDirectives ? findSuppressions(source) : []), ...findNosemgrep(source)];
  const unfollowed: Span[] = [];
  const targets = [...selected].map(([block, matchers]): Task => {
    const tree = exhaustive ? lazy(() => ({ ...block.tree(), isExhaustive: true })) : block.tree;
    return { block, unfollowed, matchers, tree };
  });
  const scan: Scan = suppressions.length > 0 ? { suppressions } : {};
  const outcome: Outcome = { scan };
  const errors = targets.flatMap((target) =>
    [...target.matchers].flatMap((each) => detectionOf(each.type).errorIn?.(each, target) ?? []),
  );
  if (errors.length > 0) scan.syntaxErrorLine = source.lines().lineAt(Math.min(...errors));
  const active = new Set(targets.flatMap(({ matchers }) => [...matchers]));
  for (const search of searches) {
    if (!search.absent && !search.matchers.some((matcher) => !matcher.grammar || active.has(matcher))) continue;
    checkpoint();
    const started = performance.now();
    try {
      const hits = hitsOf(search, targets, source, onSearch);
      if (hits.length > 0) scan.hits = { ...scan.hits, [search.key]: hits.slice(0, LIMITS.findings) };
      if (hits.length > LIMITS.findings) scan.isCut = true;
    } catch (error) {
      if (!(error instanceof Stalled)) throw error;
      outcome.stalled = [...(outcome.stalled ?? []), search.key];
    }
    outcome.times ??= {};
    outcome.times[search.key] = performance.now() - started;
  }
  if (unfollowed[0]) scan.unfollowedLine = source.lines().lineAt(unfollowed[0].start);
  return outcome;
}

function hitsOf(
  search: Search,
  targets: readonly Task[],
  source: Source,
  onSearch?: (key: string | undefined) => void,
): Hit[] {
  const findAll = (matchers: readonly MatcherBase[]): Found[] => {
    onSearch?.(search.key);
    try {
      return matchers
        .flatMap((matcher) => {
          const own = matcher.grammar ? targets.filter((each) => each.matchers.has(matcher)) : [undefined];
          return own.flatMap((target) => detectionOf(matcher.type).find(matcher, source.text, target));
        })
        .sort(outermostFirst);
    } finally {
      onSearch?.(undefined);
    }
  };
  const found = findAll(search.matchers).slice(0, LIMITS.findings + 1);
  if (search.absent) {
    const [trigger] = search.when ? findAll(search.when) : [{ start: 0, end: 0, captures: new Map() }];
    return found.length === 0 && trigger ? [{ ...toHit(trigger, source), identity: '' }] : [];
  }
  const fixes = search.fix === undefined ? undefined : planFixes(search.fix, found, source);
  return found.map((each) => {
    const fix = fixes?.get(each);
    if (typeof fix !== 'object') return { ...toHit(each, source), fixRefusal: fix };
    return { ...toHit(each, source), fix: { ...source.lines().locate(fix), text: fix.text } };
  });
}

function toHit(found: Found, source: Source): Hit {
  const text = source.text.slice(found.start, found.end);
  const named = [...found.captures].filter(([name]) => !isPrivate(name));
  const brief = (code: string): string => `\`${shorten(oneLine(code.slice(0, 200)), 40)}\``;
  const notes = (found.respellings ?? [])
    .filter(({ through, isQuiet }) => through !== 'literal' && !isQuiet)
    .map(({ start, end, written, value = written }) => `${brief(source.text.slice(start, end))} is ${brief(value)}`);
  return {
    ...(notes.length > 0 && { via: [...new Set(notes)].join(', ') }),
    ...source.lines().locate(found),
    ...(found.trace && { trace: found.trace.map((span) => stepAt(span, source)) }),
    match: shorten(text, LIMITS.matchLength),
    identity: digest(withoutLayout((text + (found.identityTail ?? '')).slice(0, LONGEST_IDENTITY)), 12),
    values: Object.fromEntries(
      named.map(([name, capture]) => [name, shorten(oneLine(capture.text.slice(0, 2000)), 200)]),
    ),
  };
}

function stepAt({ start, end }: Span, source: Source): Omit<TraceStep, 'file'> {
  const { line, column } = source.lines().locate({ start, end });
  return { line, column, match: shorten(oneLine(source.text.slice(start, Math.min(end, start + 1000))), 200) };
}
