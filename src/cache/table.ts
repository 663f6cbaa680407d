import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { lazy } from '../support/collections.ts';
import { writeAtomically } from '../support/files.ts';
import { BUILD_ID } from '../support/package.ts';

const MOST_BYTES = 200 * 2 ** 20;

/**
 * JSON values by key, in one file: a checksum, then a line for each entry, the most recently used first.
 * An entry is parsed only when it is asked for. Any trouble with the file makes the table empty, and nothing worse.
 */
export class Table<V> {
  readonly #file: string | undefined;
  readonly #stored: () => Map<string, string>;
  readonly #used = new Map<string, string>();
  #isChanged = false;

  /** Without a file the table lasts for one run. */
  constructor(file: string | undefined) {
    this.#file = file;
    this.#stored = lazy(() => (file ? load(file) : new Map()));
  }

  get(key: string): V | undefined {
    const json = this.getLine(key);
    try {
      return json === undefined ? undefined : JSON.parse(json);
    } catch {
      return undefined;
    }
  }

  set(key: string, value: V): void {
    this.setLine(key, JSON.stringify(value));
  }

  getLine(key: string): string | undefined {
    const line = this.#used.get(key) ?? this.#stored().get(key);
    if (line !== undefined) this.#used.set(key, line);
    return line;
  }

  setLine(key: string, line: string): void {
    if (/[\t\n]/.test(key)) return;
    this.#used.set(key, line);
    this.#isChanged = true;
  }

  /** The entries that this run used, in the form that `absorb` takes. */
  usedEntries(): string {
    return [...this.#used].map(([key, json]) => `${key}\t${json}\n`).join('');
  }

  absorb(entries: string): void {
    for (const [key, json] of fromLines(entries)) if (!this.#stored().has(key)) this.#stored().set(key, json);
    this.#isChanged = true;
  }

  /** Keeps what this run used, and older entries up to `capacity`. Of parallel runs, the last to save wins. */
  save(capacity: number): void {
    if (!this.#file || !this.#isChanged) return;
    const entries = new Map(this.#used);
    for (const [key, json] of this.#stored()) if (entries.size < capacity && !entries.has(key)) entries.set(key, json);
    const file = toFile(entries);
    try {
      writeAtomically(this.#file, file);
      this.#isChanged = false;
    } catch {
      // A cache that cannot be written costs only time.
    }
  }
}

function load(file: string): Map<string, string> {
  try {
    const bytes = readFileSync(file);
    const split = bytes.indexOf('\n');
    const body = bytes.subarray(split + 1);
    return bytes.toString('latin1', 0, split) === checksum(body) ? fromLines(body.toString()) : new Map();
  } catch {
    return new Map();
  }
}

function checksum(body: Buffer): string {
  return createHash('sha1').update(BUILD_ID).update(body).digest('hex');
}

function fromLines(text: string): Map<string, string> {
  const entries = new Map<string, string>();
  for (let start = 0, end = text.indexOf('\n'); end >= 0; start = end + 1, end = text.indexOf('\n', start)) {
    const tab = text.indexOf('\t', start);
    if (tab < 0) break;
    if (tab < end) entries.set(text.slice(start, tab), text.slice(tab + 1, end));
  }
  return entries;
}

/** Written straight into one buffer, as a large table must not be in memory three times. */
function toFile(entries: ReadonlyMap<string, string>): Buffer {
  const start = checksum(Buffer.of()).length + 1;
  let size = 0;
  const kept = [...entries].filter(([key, json]) => {
    const length = Buffer.byteLength(key) + Buffer.byteLength(json) + 2;
    if (size + length > MOST_BYTES) return false;
    size += length;
    return true;
  });
  const file = Buffer.allocUnsafe(start + size);
  let at = start;
  for (const [key, json] of kept) at += file.write(`${key}\t${json}\n`, at);
  file.write(`${checksum(file.subarray(start))}\n`);
  return file;
}
