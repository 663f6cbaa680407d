import { shifted } from '../../model/span.ts';
import type { Match } from '../../patterns/match.ts';
import type { Parsed } from '../../syntax/regions.ts';
import type { Found } from './detector.ts';

/** Moves a match from the offsets of what was parsed to those of the file. */
export function placeInFile(match: Match, { toFile }: Parsed, patterns: readonly string[]): Found {
  // A hollowed text changes only outside matches, so one shift serves the whole match.
  const shift = toFile(match.start) - match.start;
  const captures =
    shift === 0 ? match.captures : new Map([...match.captures].map(([name, each]) => [name, shifted(each, shift)]));
  return { ...shifted(match, shift), captures, patterns };
}
