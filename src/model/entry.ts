import type { Cycle, Size } from './violation.ts';

/**
 * Hashes of a finding's code and of what is around it, all without layout. Their order is that of a baseline's lines.
 *
 * - `code`: the match. `head`: the match without the bodies inside it.
 * - `near`: what stands next to it within its statement, such as the name before a type.
 * - `statement`: the statement around it. `before`, `after`: the statements beside that.
 * - `name`: the qualified name of the definition around it, and `ownName` its last part.
 * - `definition`: that definition without its name.
 * - `opening`: the definition's head and first statement, without its name. Only a match that holds the name has it.
 * - `sample`: a few lines of its file, each by itself, chosen so that a file which is much the same has most of them.
 */
export const KEY_NAMES = [
  'code',
  'head',
  'near',
  'statement',
  'before',
  'after',
  'name',
  'ownName',
  'definition',
  'opening',
  'sample',
] as const;

export type KeyName = (typeof KEY_NAMES)[number];

export type Keys = Partial<Record<KeyName, string>>;

/** Starts the `definition` key of one that is too long to be written twice by chance. */
export const DISTINCTIVE = '+';

/** What a finding is recognised by later. It has no line number, and none of the code, which could be a secret. */
export interface Entry {
  file: string;
  id: string;
  /** A hash of the violation's `identity`. */
  key: string;
  /** Absent in an entry from a baseline of version 1. */
  keys?: Keys;
  size?: Size;
  cycle?: Cycle;
}

/** The length of each line's hash in a `sample`. */
export const SAMPLE_UNIT = 4;
