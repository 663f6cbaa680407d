import type { Hotspot } from '../model/insight.ts';
import type { Finding } from '../model/report.ts';
import { groupBy } from '../support/collections.ts';
import type { PathTest } from '../support/globs.ts';
import { compareText } from '../support/text.ts';
import { WEIGHTS } from '../triage/score.ts';
import type { Commit } from './log.ts';

const MOST_LISTED = 5;
const LEAST_SHARE = 0.3;

/** The files that have changed, worst first. `exists` says which files can be partners. */
export function rankHotspots(
  byFile: ReadonlyMap<string, readonly Commit[]>,
  findings: readonly Finding[],
  isRanked: PathTest,
  exists: PathTest,
): Hotspot[] {
  const found = groupBy(findings, ({ file }) => file);
  const ranked = [...byFile]
    .filter(([file]) => isRanked(file))
    .map(([file, own]): Hotspot => {
      const weight = (found.get(file) ?? []).reduce((sum, { severity }) => sum + WEIGHTS[severity], 0);
      return {
        file,
        commits: own.length,
        findings: found.get(file)?.length ?? 0,
        heat: own.length * (1 + weight),
        // Most reports show only the first few.
        get owners() {
          const counts = countsOf([own.map(({ author }) => author)]);
          return largestShares([...counts], own.length).map(([name, share]) => ({ name, share }));
        },
        get changesWith() {
          return partnersOf(file, own, exists);
        },
      };
    });
  return ranked.sort((a, b) => b.heat - a.heat || compareText(a.file, b.file));
}

/** The files that are in a good part of a file's commits. Once is chance. */
export function partnersOf(file: string, own: readonly Commit[], exists: PathTest): Hotspot['changesWith'] {
  const least = Math.max(2, LEAST_SHARE * own.length);
  const often = [...countsOf(own.map(({ files }) => files))].filter(
    ([other, count]) => count >= least && other !== file && exists(other),
  );
  return largestShares(often, own.length).map(([partner, share]) => ({ file: partner, share }));
}

function countsOf(lists: readonly (readonly string[])[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const names of lists) for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

function largestShares(counts: [string, number][], total: number): [string, number][] {
  return counts
    .sort((a, b) => b[1] - a[1] || compareText(a[0], b[0]))
    .slice(0, MOST_LISTED)
    .map(([name, count]) => [name, Math.round((100 * count) / total) / 100]);
}
