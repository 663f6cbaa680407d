import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Entry, KEY_NAMES, type Keys } from '../model/entry.ts';
import { ForgeError, messageOf, systemCause } from '../model/errors.ts';
import { isMapping } from '../support/collections.ts';
import { decode } from '../support/encoding.ts';
import { isThere, writeAtomically } from '../support/files.ts';
import { joinPath } from '../support/paths.ts';
import { compareText, oneLine, shorten } from '../support/text.ts';

export const BASELINE_FILE = '.forge/baseline.json';
const VERSION = 2;
/** Stands for a key that an entry does not have. */
const NO_KEY = '-';

/** An entry as the file has it. One of version 1 has only `file`, `id` and `key`. */
type Written = Omit<Entry, 'keys'> & { keys?: string };

/** The file can be made anew, as nothing in it can be read. */
export class DamagedBaseline extends ForgeError {}

/** The same entry with other paths. */
export function movedEntry(entry: Entry, pathFor: (file: string) => string): Entry {
  const members = entry.cycle && Object.entries(entry.cycle).map(([file, targets]) => [pathFor(file), targets]);
  return { ...entry, file: pathFor(entry.file), cycle: members && Object.fromEntries(members) };
}

/** The baseline of the `.forge/` in `home`, with paths from the root. */
export function readBaseline(root: string, home = ''): Entry[] {
  const file = joinPath(home, BASELINE_FILE);
  if (!isThere(join(root, file))) return [];
  let bytes: Buffer;
  try {
    bytes = readFileSync(join(root, file));
  } catch (error) {
    throw new ForgeError(`${file} cannot be read: ${systemCause(error)}.`, 'Make it a readable file.');
  }
  return parseBaseline(decode(bytes)?.text ?? '\0', home);
}

export function parseBaseline(text: string, home = ''): Entry[] {
  const file = joinPath(home, BASELINE_FILE);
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
  const findings = isMapping(value) && (value.version === 1 || value.version === VERSION) ? value.findings : undefined;
  if (!Array.isArray(findings) || !findings.every(isWritten)) throw damaged('does not have the form of a baseline');
  const entries = findings.map(
    (entry): Entry => ({ ...entry, keys: entry.keys === undefined ? undefined : toKeys(entry.keys) }),
  );
  return home === '' ? entries : entries.map((entry) => movedEntry(entry, (path) => joinPath(home, path)));
}

function isWritten(entry: unknown): entry is Written {
  if (!isMapping(entry)) return false;
  const { file, id, key, keys = '', size = {}, cycle = {} } = entry;
  return (
    [file, id, key, keys].every((field) => typeof field === 'string') &&
    isMapping(size) &&
    Object.values(size).every(Number.isFinite) &&
    isMapping(cycle) &&
    Object.values(cycle).every((targets) => Array.isArray(targets) && targets.every(Number.isInteger))
  );
}

function toKeys(written: string): Keys {
  const values = written.split(' ');
  const keys: Keys = {};
  for (const [at, name] of KEY_NAMES.entries()) if (values[at] !== NO_KEY) keys[name] = values[at];
  return keys;
}

function toLine({ file, id, key, keys, size, cycle }: Entry): string {
  const written: Written = {
    file,
    id,
    key,
    keys: keys && KEY_NAMES.map((name) => keys[name] ?? NO_KEY).join(' '),
    size,
    cycle,
  };
  return JSON.stringify(written, null, 1).replace(/\n */g, ' ');
}

/** One sorted line for each entry, so that changes on two branches seldom touch. */
export function writeBaseline(root: string, entries: readonly Entry[]): void {
  const lines = entries
    .map((entry) => ({ ...entry, line: `\n    ${toLine(entry)}` }))
    .sort((a, b) => compareText(a.file, b.file) || compareText(a.id, b.id) || compareText(a.line, b.line))
    .map(({ line }) => line);
  const list = lines.length > 0 ? `[${lines.join(',')}\n  ]` : '[]';
  try {
    writeAtomically(join(root, BASELINE_FILE), `{\n  "version": ${VERSION},\n  "findings": ${list}\n}\n`);
  } catch (error) {
    throw new ForgeError(`${BASELINE_FILE} cannot be written: ${systemCause(error)}.`, 'Make the folder writable.');
  }
}
