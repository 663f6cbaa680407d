import { type Entry, SAMPLE_UNIT } from '../model/entry.ts';
import { groupBy, uniqueBy } from '../support/collections.ts';
import { nameOf } from '../support/paths.ts';

/** Whether two entries come from files that have half of their lines in common, as git asks of a renamed file. */
export function haveLikeFiles(a: Entry, b: Entry): boolean {
  return likeness(a, b) >= 0.5;
}

/** For the files that are gone, the present path that each most likely has, and then the second most likely. */
export function lookalikes(gone: readonly Entry[], present: readonly Entry[]): Map<string, string>[] {
  const lines = uniqueBy(present, ({ file }) => file).flatMap((entry) =>
    linesOf(entry).map((line) => ({ line, entry })),
  );
  const byLine = groupBy(lines, ({ line }) => line);
  const ranks = [new Map<string, string>(), new Map<string, string>()];
  for (const then of uniqueBy(gone, ({ file }) => file)) {
    const sharing = new Set(linesOf(then).flatMap((line) => byLine.get(line)?.map(({ entry }) => entry) ?? []));
    const score = (now: Entry): number => likeness(now, then) + Number(nameOf(now.file) === nameOf(then.file));
    const ranked = [...sharing].filter((now) => haveLikeFiles(now, then)).sort((a, b) => score(b) - score(a));
    for (const [at, paths] of ranks.entries()) if (ranked[at]) paths.set(then.file, ranked[at].file);
  }
  return ranks.filter(({ size }) => size > 0);
}

function linesOf({ keys: { sample = '' } = {} }: Entry): string[] {
  return Array.from({ length: sample.length / SAMPLE_UNIT }, (_, at) =>
    sample.slice(at * SAMPLE_UNIT, (at + 1) * SAMPLE_UNIT),
  );
}

function likeness(a: Entry, b: Entry): number {
  const [ours, theirs] = [linesOf(a), linesOf(b)];
  return ours.filter((line) => theirs.includes(line)).length / Math.max(1, ours.length, theirs.length);
}
