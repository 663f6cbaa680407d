import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ForgeError, messageOf, systemCause } from '../model/errors.ts';
import type { Violation } from '../model/violation.ts';
import { isMapping } from '../support/collections.ts';
import { decode } from '../support/encoding.ts';
import { isThere, writeAtomically } from '../support/files.ts';
import { digest } from '../support/hash.ts';
import { joinPath } from '../support/paths.ts';
import { compareText, oneLine, shorten } from '../support/text.ts';
import { pairOff } from './pair-off.ts';

export const BASELINE_FILE = '.forge/baseline.json';
const VERSION = 1;

/** One accepted finding. It has no line number, and none of the code, which could be a secret. */
export interface BaselineEntry {
  file: string;
  id: string;
  key: string;
}

/** The file can be made anew, as nothing in it can be read. */
export class DamagedBaseline extends ForgeError {}

export function entryFor({ file, id, identity }: Violation): BaselineEntry {
  return { file, id, key: digest(identity, 12) };
}

/** For each violation that the baseline accepts, its entry. `exists` tells whether a file is still there. */
export function matchBaseline(
  violations: readonly Violation[],
  entries: readonly BaselineEntry[],
  exists: (file: string) => boolean,
): Map<Violation, BaselineEntry> {
  if (entries.length === 0) return new Map();
  const key = ({ id, key }: BaselineEntry, file: string): string => `${id}\0${key}\0${file}`;
  const listed = new Set(entries.map(({ file }) => file));
  return pairOff(violations, entries, [
    [(each) => key(entryFor(each), each.file), (entry) => key(entry, entry.file)],
    // A renamed file takes its entries along. Only a finding about code can be told again under another name.
    [
      (each) => (listed.has(each.file) || each.column === each.endColumn ? undefined : key(entryFor(each), '')),
      (entry) => (exists(entry.file) ? undefined : key(entry, '')),
    ],
  ]);
}

/** The baseline of the `.forge/` in `home`, with paths from the root. */
export function readBaseline(root: string, home = ''): BaselineEntry[] {
  const file = joinPath(home, BASELINE_FILE);
  if (!isThere(join(root, file))) return [];
  let bytes: Buffer;
  try {
    bytes = readFileSync(join(root, file));
  } catch (error) {
    throw new ForgeError(`${file} cannot be read: ${systemCause(error)}.`, 'Make it a readable file.');
  }
  const entries = parseBaseline(decode(bytes)?.text ?? '\0', file);
  return home === '' ? entries : entries.map((entry) => ({ ...entry, file: joinPath(home, entry.file) }));
}

export function parseBaseline(text: string, file = BASELINE_FILE): BaselineEntry[] {
  const damaged = (cause: string): ForgeError =>
    new DamagedBaseline(`${file} ${cause}.`, 'Restore it from git, or make it anew with `forge baseline`.');
  if (text.trim() === '') return [];
  if (/^<{7} /m.test(text)) throw damaged('has merge-conflict markers');
  let value: unknown;
  try {
    // Deleting the last line by hand, or in a merge, leaves a comma behind.
    value = JSON.parse(text.replace(/,(\s*\]\s*\}\s*)$/, '$1'));
  } catch (error) {
    throw damaged(`is not valid JSON: ${shorten(oneLine(messageOf(error)), 100)}`);
  }
  if (isMapping(value) && typeof value.version === 'number' && value.version > VERSION) {
    throw new ForgeError(`${file} has version ${value.version}, from a newer Forge.`, 'Update forge-health.');
  }
  const isEntry = (entry: unknown): entry is BaselineEntry =>
    isMapping(entry) && [entry.file, entry.id, entry.key].every((field) => typeof field === 'string');
  const findings = isMapping(value) && value.version === VERSION ? value.findings : undefined;
  if (!Array.isArray(findings) || !findings.every(isEntry)) throw damaged('does not have the form of a baseline');
  return findings;
}

/** One sorted line for each entry, so that changes on two branches seldom touch. */
export function writeBaseline(root: string, entries: readonly BaselineEntry[]): void {
  const lines = entries
    .toSorted((a, b) => compareText(a.file, b.file) || compareText(a.id, b.id) || compareText(a.key, b.key))
    .map(
      ({ file, id, key }) =>
        `\n    { "file": ${JSON.stringify(file)}, "id": ${JSON.stringify(id)}, "key": ${JSON.stringify(key)} }`,
    );
  const list = lines.length > 0 ? `[${lines.join(',')}\n  ]` : '[]';
  try {
    writeAtomically(join(root, BASELINE_FILE), `{\n  "version": ${VERSION},\n  "findings": ${list}\n}\n`);
  } catch (error) {
    throw new ForgeError(`${BASELINE_FILE} cannot be written: ${systemCause(error)}.`, 'Make the folder writable.');
  }
}
