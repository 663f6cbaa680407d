import { DISTINCTIVE, type Entry, type KeyName } from '../model/entry.ts';
import { keyOf } from '../support/hash.ts';
import { lookalikes } from './lookalikes.ts';
import { pairOff, type Round } from './pair-off.ts';

// Tells which of today's findings were there before, for the baseline, `--staged` and `--since` alike. Findings and
// former entries are paired one to one, from the strictest likeness to the loosest, so that one more copy is left over
// and it is the one that looks least like the original.

/** What has become of the files that former entries name. */
export interface Files {
  exists(file: string): boolean;
  /** The `name` keys of all that each of these files defines today. */
  namesIn(files: readonly string[]): Promise<Map<string, ReadonlySet<string>>>;
}

type Field = KeyName | 'key' | 'file' | 'scope' | 'follower';
type Pairs = Map<Entry, Entry>;

/** The ways in which two matches are the same: by their tokens, by their identity, or but for the bodies inside. */
const MATCHES: readonly Field[] = ['code', 'key', 'head'];
const SAME_NEIGHBOUR: Field[][] = [
  ['statement', 'near', 'before', 'after'],
  ['statement', 'before', 'after'],
  ['statement', 'before'],
  ['statement', 'follower'],
];
const SAME_STATEMENT: Field[][] = [...SAME_NEIGHBOUR, ['statement', 'after'], ['statement', 'near'], ['statement']];
const ANYWHERE: Field[][] = [...SAME_STATEMENT, ['near'], []];

/** The rounds for each kind of match, at each of some places: what tells equal matches apart, the best first. */
function roundsOf(fields: readonly Field[], places: readonly Field[][]): Field[][] {
  return MATCHES.flatMap((match) => places.map((place) => [...fields, match, ...place]));
}

const IN_PLACE = roundsOf(['file', 'scope'], ANYWHERE);
const RENAMED: Field[][] = [
  ...roundsOf(['file', 'definition'], ANYWHERE),
  ['file', 'opening', 'definition'],
  ['file', 'opening'],
];
const MOVED = roundsOf(['name'], ANYWHERE);
const MOVED_AND_RENAMED: Field[][] = [
  ['definition', 'code'],
  ['definition', 'opening'],
];
const MOVED_AND_EDITED = [...roundsOf(['ownName'], SAME_STATEMENT), ...roundsOf([], SAME_NEIGHBOUR)];
const MOVED_IN_FILE = roundsOf(['file'], SAME_STATEMENT);
const RENAMED_AND_EDITED = roundsOf(['file'], [['near']]);

const NOTHING = keyOf('');

/**
 * For each of today's entries that is old, the former one. Among equals, those that come first in `present` are old.
 * A `silenced` finding keeps the entry that it had, so that this excuses no other.
 */
export async function recognise(
  present: readonly Entry[],
  silenced: readonly Entry[],
  former: readonly Entry[],
  files: Files,
): Promise<Pairs> {
  const pairing = new Pairing(present, former);
  pairing.add(IN_PLACE);
  pairing.addReleased(files);
  pairing.withhold(silenced, IN_PLACE);
  pairing.add(RENAMED);
  const hasLeft = await departures(pairing.candidates(), files);
  pairing.add(MOVED, hasLeft);
  pairing.add(MOVED_AND_RENAMED, (entry) => hasLeft(entry) && !!entry.keys?.definition?.startsWith(DISTINCTIVE));
  pairing.add(MOVED_IN_FILE);
  pairing.add(RENAMED_AND_EDITED, hasLeft);
  followRenames(pairing, files);
  // The entry of a deleted file excuses no definition that may be another.
  pairing.add(MOVED_AND_EDITED, (entry) => hasLeft(entry) && files.exists(entry.file));
  return pairing.pairs;
}

/**
 * Whether these pairs, made from the findings of some files, could differ among those of all. A finding that has left
 * its place may have gone anywhere, so its entry is free for another only if no file has it.
 */
export function needsAllFiles(pairs: Pairs): boolean {
  return [...pairs].some(([now, then]) => now.file !== then.file || (then.keys && now.keys?.name !== then.keys.name));
}

/** Tells whether an entry's definition is no longer in its file. One that is still there cannot have moved. */
async function departures(entries: readonly Entry[], files: Files): Promise<(entry: Entry) => boolean> {
  const origins = entries.filter(({ file, keys }) => keys?.name !== undefined && files.exists(file));
  const names = await files.namesIn([...new Set(origins.map(({ file }) => file))]);
  return ({ file, keys }) => keys?.name !== undefined && !names.get(file)?.has(keys.name);
}

/** Pairs what is left in a file that is gone with what is left in one that had no entries, if they look like one file. */
function followRenames(pairing: Pairing, files: Files): void {
  const isGone = ({ file }: Entry): boolean => !files.exists(file);
  const isUnlisted = ({ file }: Entry): boolean => !pairing.listed.has(file);
  const [gone, unlisted] = [pairing.candidates().filter(isGone), pairing.open().filter(isUnlisted)];
  if (gone.length === 0 || unlisted.length === 0) return;
  for (const paths of lookalikes(gone, unlisted))
    pairing.add([...IN_PLACE, ...RENAMED, ...MOVED_IN_FILE, ...RENAMED_AND_EDITED], isGone, isUnlisted, paths);
  // A definition, or a statement with its neighbour, is a weaker sign, and excuses no other code.
  pairing.add(roundsOf(['scope'], SAME_NEIGHBOUR), isGone, isUnlisted);
  const moves = [...pairing.pairs].filter(([now, then]) => isUnlisted(now) && isGone(then));
  pairing.add(
    [...IN_PLACE, ...RENAMED],
    isGone,
    isUnlisted,
    new Map(moves.map(([now, then]) => [then.file, now.file])),
  );
}

class Pairing {
  readonly pairs: Pairs = new Map();
  /** The files that have former entries. */
  readonly listed: ReadonlySet<string>;
  #present: readonly Entry[];
  #former: readonly Entry[];

  constructor(present: readonly Entry[], former: readonly Entry[]) {
    this.listed = new Set(former.map(({ file }) => file));
    this.#present = present;
    this.#former = former;
  }

  open(): readonly Entry[] {
    return this.#present;
  }

  /** Takes away the entries that these others have. */
  withhold(others: readonly Entry[], rounds: readonly (readonly Field[])[]): void {
    const theirs = new Pairing(others, this.candidates());
    theirs.add(rounds);
    const taken = new Set(theirs.pairs.values());
    this.#former = this.#former.filter((entry) => !taken.has(entry));
  }

  /** The free entries of the rules that still have a finding without one. */
  candidates(): Entry[] {
    const ids = new Set(this.#present.map(({ id }) => id));
    return this.#former.filter(({ id }) => ids.has(id));
  }

  /** Each round names the fields that have to be equal. `paths` has the present paths of renamed files. */
  add(
    rounds: readonly (readonly Field[])[],
    isFree: (former: Entry) => boolean = () => true,
    isOpen: (present: Entry) => boolean = () => true,
    paths: ReadonlyMap<string, string> = new Map(),
  ): void {
    const present = this.#present.filter(isOpen);
    const files = new Set(present.map(({ file }) => file));
    const pathOf = ({ file }: Entry): string => paths.get(file) ?? file;
    const staysInFile = rounds.every((fields) => fields.includes('file'));
    const former = this.candidates().filter(
      (entry) => entry.keys && (!staysInFile || files.has(pathOf(entry))) && isFree(entry),
    );
    const toRound = (fields: readonly Field[]): Round<Entry, Entry> => [
      (entry) => joined(entry, fields, entry.file),
      (entry) => joined(entry, fields, pathOf(entry)),
    ];
    this.#keep(pairOff(present, former, rounds.map(toRound)));
  }

  /** An entry of version 1 has its `key` alone. It goes along to any file without entries when its own is gone. */
  addReleased({ exists }: Files): void {
    const former = this.candidates().filter(({ keys }) => !keys);
    const anywhere = ({ id, key }: Entry): string => `${id}\0${key}`;
    const inFile = (entry: Entry): string => `${anywhere(entry)}\0${entry.file}`;
    const isAboutCode = ({ keys }: Entry): boolean => keys?.statement !== undefined;
    this.#keep(
      pairOff(this.#present, former, [
        [inFile, inFile],
        [
          (entry) => (isAboutCode(entry) && !this.listed.has(entry.file) ? anywhere(entry) : undefined),
          (entry) => (exists(entry.file) ? undefined : anywhere(entry)),
        ],
      ]),
    );
  }

  #keep(pairs: Pairs): void {
    if (pairs.size === 0) return;
    const taken = new Set(pairs.values());
    for (const [now, then] of pairs) this.pairs.set(now, then);
    this.#present = this.#present.filter((entry) => !pairs.has(entry));
    this.#former = this.#former.filter((entry) => !taken.has(entry));
  }
}

/** The values of some fields as one text. Undefined if the entry lacks one of them. */
function joined(entry: Entry, fields: readonly Field[], path: string): string | undefined {
  let text = entry.id;
  for (const field of fields) {
    const value = field === 'file' ? path : fieldOf(entry, field);
    if (value === undefined) return undefined;
    text += `\0${value}`;
  }
  return text;
}

function fieldOf(entry: Entry, field: Exclude<Field, 'file'>): string | undefined {
  if (field === 'key') return entry.key;
  // That nothing follows either of two statements says little about them.
  if (field === 'follower') return entry.keys?.after === NOTHING ? undefined : entry.keys?.after;
  // Code outside every definition has a scope too.
  return field === 'scope' ? (entry.keys?.name ?? '') : entry.keys?.[field];
}
