import { planFixes } from '../fix/plan.ts';
import { LIMITS } from '../model/limits.ts';
import { outermostFirst } from '../model/span.ts';
import { isPrivate } from '../patterns/holes.ts';
import { anchorsIn, mayMatch } from '../patterns/prefilter.ts';
import { digest } from '../support/hash.ts';
import { oneLine, shorten, withoutLayout } from '../support/text.ts';
import { checkpoint, Stalled } from '../support/time-limit.ts';
import { spanOf } from '../syntax/ast-grep.ts';
import { hollowedBlock, type Region, wholeBlock } from '../syntax/regions.ts';
import type { Block, Source } from '../syntax/source.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import type { Found, MatcherBase } from './detectors/detector.ts';
import { detectionOf } from './detectors/table.ts';
import { hazardOf, type Room } from './hazards.ts';
import type { Hit, Outcome, Scan } from './result.ts';
import type { Search } from './search.ts';
import { findSuppressions, mayHaveSuppressions } from './suppressions.ts';

/** Below this length hollowing saves nothing, and a parse of it all tells of every syntax error. */
const HOLLOW_FROM = 1000;
const LONGEST_IDENTITY = 20_000;

interface Target {
  region: Region;
  matchers: ReadonlySet<MatcherBase>;
}

export function runSearches(
  searches: readonly Search[],
  selected: ReadonlyMap<Block, ReadonlySet<MatcherBase>>,
  source: Source,
  { exhaustive, onSearch }: { exhaustive: boolean; onSearch?(key: string | undefined): void },
  room: Room,
): Outcome {
  const hasDirectives = mayHaveSuppressions(source.text);
  const suppressions = hasDirectives ? findSuppressions(source) : [];
  const isWhole = exhaustive || hasDirectives;
  const targets = [...selected].map(([block, matchers]) => ({ matchers, region: regionOf(block, matchers, isWhole) }));
  const scan: Scan = suppressions.length > 0 ? { suppressions } : {};
  const outcome: Outcome = { scan };

  for (const target of targets) {
    if (target.region.parsed().errors().length === 0) continue;
    const hazard = languageOfGrammar(target.region.grammar).isValid && hazardOf(source.text, room, true);
    if (hazard) return hazard;
    scan.syntaxErrorLine ??= firstErrorLine(target, source);
  }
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
  return outcome;
}

function regionOf(block: Block, matchers: ReadonlySet<MatcherBase>, isWhole: boolean): Region {
  const isLocal = [...matchers].every((matcher) => matcher.isLocal);
  const isWorthIt = !isWhole && isLocal && block.text.length >= HOLLOW_FROM && languageOfGrammar(block.grammar).hollow;
  const anchors =
    isWorthIt &&
    anchorsIn(
      [...matchers].flatMap(({ prefilter }) => prefilter),
      block.text,
    );
  return (anchors && hollowedBlock(block, anchors)) || wholeBlock(block);
}

/** Where valid code only trips the grammar, that matters only if a match could be hidden there. */
function firstErrorLine({ region, matchers }: Target, source: Source): number | undefined {
  const { errors, toFile } = region.parsed();
  const isValid = languageOfGrammar(region.grammar).isValid?.(region.code, region.grammar);
  const error = errors().find(
    (node) => !isValid || [...matchers].some(({ prefilter }) => mayMatch(prefilter, node.text())),
  );
  return error && source.lines().lineAt(toFile(spanOf(error).start));
}

function hitsOf(
  search: Search,
  targets: readonly Target[],
  source: Source,
  onSearch?: (key: string | undefined) => void,
): Hit[] {
  const findAll = (matchers: readonly MatcherBase[]): Found[] => {
    onSearch?.(search.key);
    try {
      return matchers
        .flatMap((matcher) => {
          const regions = matcher.grammar ? targets.filter((each) => each.matchers.has(matcher)) : [undefined];
          return regions.flatMap((target) => detectionOf(matcher.type).find(matcher, source.text, target?.region));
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
  return {
    ...source.lines().locate(found),
    match: shorten(text, LIMITS.matchLength),
    identity: digest(withoutLayout(text.slice(0, LONGEST_IDENTITY)), 12),
    values: Object.fromEntries(
      named.map(([name, capture]) => [name, shorten(oneLine(capture.text.slice(0, 2000)), 200)]),
    ),
  };
}
