import type { Span } from '../model/span.ts';

/** A metavariable, as written in a pattern. */
export interface Hole extends Span {
  /** Wildcards such as `$_` and `$$$` get a private name, so that what they matched is known too. */
  name: string;
  marks: '$' | '$$' | '$$$';
}

const PRIVATE_PREFIX = 'FORGE_';
/** Stands for the operand that a fragment such as `.flush()` leaves out. */
export const LEFT_SIDE = `${PRIVATE_PREFIX}LEFT`;
const HOLE = /(?<!\$)(?:(\$\$\$|(?<!\w)\$\$?)([A-Z_][A-Z0-9_]*)|\$\$\$)(?!\w|\$(?!\{))/g;

export function findHoles(pattern: string): Hole[] {
  let wildcards = 0;
  return [...pattern.matchAll(HOLE)].map(({ 0: written, 1: marks = '$$$', 2: name, index: start }) => ({
    name: name && !name.startsWith('_') ? name : privateName(`W${wildcards++}`),
    marks: marks as Hole['marks'],
    start,
    end: start + written.length,
  }));
}

export function privateName(label: string): string {
  return `${PRIVATE_PREFIX}${label}`;
}

export function isPrivate(name: string): boolean {
  return name.startsWith(PRIVATE_PREFIX);
}

/** The names that a pattern binds for messages, filters and fixes. */
export function boundNames(pattern: string): string[] {
  return findHoles(pattern).flatMap(({ name }) => (isPrivate(name) ? [] : [name]));
}

export function replaceHoles(pattern: string, replacement: (hole: Hole) => string): string {
  const holes = findHoles(pattern);
  let next = 0;
  return pattern.replace(HOLE, () => replacement(holes[next++] as Hole));
}
