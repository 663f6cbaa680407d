import { packFacts } from '../functions/facts.ts';
import { readFunctions } from '../functions/read/read-functions.ts';
import { readModule } from '../modules/families.ts';
import { readSummary } from '../modules/summary.ts';
import { ensure } from '../support/collections.ts';
import { unlessStalled } from '../support/time-limit.ts';
import { openSource } from '../syntax/source.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import { hazardOf, mayRunLong, type Room } from './hazards.ts';
import { readKeys } from './keys.ts';
import type { Job, Outcome } from './result.ts';
import { runSearches } from './run-searches.ts';
import type { Screened } from './screen.ts';
import { isRuledOut } from './screen.ts';
import type { Search } from './search.ts';
import { type Selector, selectorFor } from './select.ts';
import { storeModule } from './stored-module.ts';
import { mayHaveNosemgrep, mayHaveSuppressions } from './suppressions.ts';

/** What a thread has to know to take jobs. */
export interface ScanSetup {
  /** Indexes into `searches`, by plan. */
  plans: Record<string, number[]>;
  searches: Search[];
  /** Turns off the prefilter, to test that it changes nothing. */
  exhaustive: boolean;
  /** Told when a search starts, and when none runs any more. */
  onSearch?(key: string | undefined): void;
}

/** Content and compiled rules in, plain data out. No syntax node outlives it. */
export function scanFile(job: Job, screened: Screened, setup: ScanSetup, room: Room): Outcome {
  const { text } = screened;
  if (text === undefined) return { obstacle: 'binary' };
  // A process scans the deepest files, for which only reading all at once has a way out when the stack ends.
  const source = openSource(job.suffix, text, !setup.exhaustive && room !== 'process', job.package);
  const { searches: planned, select } = planIn(setup, job.plan ?? '');
  const stalled: string[] = [];
  const isIdle = (search: Search): boolean =>
    unlessStalled(() => isRuledOut(search, text, screened)) ?? stalled.push(search.key) > 0;
  const idle = new Set(planned.filter(isIdle));
  const searches = idle.size > 0 ? planned.filter((search) => !idle.has(search)) : planned;
  const selected = select(source, idle);

  const willParse =
    job.wantsModule ||
    job.wantsFunctions ||
    job.wantsSummary ||
    job.wantsKeys ||
    selected.size > 0 ||
    mayHaveSuppressions(text) ||
    mayHaveNosemgrep(text) ||
    searches.some(({ fix, matchers }) => fix !== undefined && !matchers[0]?.grammar);
  if (willParse && source.blocks.length > 0) {
    const active = [...selected.values()];
    const isScript = source.blocks.some(({ grammar }) => languageOfGrammar(grammar).isScript);
    const needsGrammar = (): boolean =>
      !isScript ||
      searches.some(({ fix }) => fix !== undefined) ||
      active.some((matchers) => [...matchers].some((matcher) => matcher.loops !== undefined)) ||
      source.blocks.some((block) => !block.script().isWhole);
    const hazard = hazardOf(text, room, isScript, needsGrammar);
    if (hazard) return hazard;
    const loops = Math.max(0, ...active.flatMap((matchers) => [...matchers].map((matcher) => matcher.loops ?? 0)));
    if (room !== 'process' && mayRunLong(loops, text)) return { needs: 'process' };
  }
  const outcome: Outcome = job.plan === undefined ? {} : runSearches(searches, selected, source, setup);
  if (stalled.length > 0) outcome.stalled = [...stalled, ...(outcome.stalled ?? [])];
  if (job.wantsModule) outcome.module = storeModule(readModule(source, setup.exhaustive));
  if (job.wantsFunctions) outcome.functions = packFacts(readFunctions(source));
  if (job.wantsSummary) outcome.summary = JSON.stringify(readSummary(source));
  if (job.wantsKeys) outcome.keys = readKeys(source, job.wantsKeys);
  if (outcome.scan && text.includes('<<<<<<< ') && /^<{7} /m.test(text)) outcome.scan.isConflicted = true;
  return outcome;
}

const readied = new WeakMap<Search[], Map<string, { searches: Search[]; select: Selector }>>();

export function planIn(setup: ScanSetup, plan: string): { searches: Search[]; select: Selector } {
  if (!readied.has(setup.searches)) readied.set(setup.searches, new Map());
  return ensure(readied.get(setup.searches) ?? new Map(), plan, () => {
    const searches = (setup.plans[plan] ?? []).map((index) => setup.searches[index] as Search);
    return { searches, select: selectorFor(searches, setup.exhaustive) };
  });
}
