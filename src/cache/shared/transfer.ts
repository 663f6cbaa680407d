import { messageOf } from '../../model/errors.ts';
import type { Cache } from '../cache.ts';
import { seal, unseal } from './entry.ts';

/** Where shared entries are kept. Its methods reject with a message that is safe to print. */
export interface Store {
  has(name: string): Promise<boolean>;
  get(name: string): Promise<Buffer>;
  put(name: string, content: Buffer): Promise<void>;
  /** Why "not there" may have meant something else. */
  doubt?: string;
}

export type Restored =
  | { hit: true; name: string; distance: number; ageMs: number; bytes: number }
  | { hit: false; reason: string; isUnreachable: boolean };

const LOOKUPS_AT_ONCE = 16;
const LOOKUP_MS = 4000;

/** Fills the cache from the first of the names that the store has. It never throws: a miss only costs time. */
export async function restore(store: Store, names: readonly string[], cache: Cache): Promise<Restored> {
  try {
    const name = await firstPresent(store, names);
    if (!name)
      return {
        hit: false,
        reason: store.doubt ?? 'there is no entry for this commit or an ancestor',
        isUnreachable: false,
      };
    const bytes = await store.get(name);
    const entry = unseal(name, bytes, process.env.FORGE_CACHE_KEY);
    if (typeof entry === 'string')
      return { hit: false, reason: `the entry is rejected, as ${entry}`, isUnreachable: false };
    cache.scans.absorb(entry.scans);
    cache.modules.absorb(entry.modules);
    return { hit: true, name, distance: names.indexOf(name), ageMs: Date.now() - entry.created, bytes: bytes.length };
  } catch (error) {
    return { hit: false, reason: `the store cannot be used: ${messageOf(error)}`, isUnreachable: true };
  }
}

async function firstPresent(store: Store, names: readonly string[]): Promise<string | undefined> {
  const deadline = Date.now() + LOOKUP_MS;
  // The commit itself and its parent are by far the likeliest.
  for (
    let start = 0, count = 2;
    start < names.length && Date.now() < deadline;
    start += count, count = LOOKUPS_AT_ONCE
  ) {
    const wave = names.slice(start, start + count);
    const present = await Promise.all(wave.map((name) => store.has(name)));
    if (present.includes(true)) return wave[present.indexOf(true)];
  }
  return undefined;
}

/** Stores what this run used. Resolves to the size in bytes, or to why it failed. */
export async function upload(store: Store, name: string, cache: Cache): Promise<number | string> {
  const entry = { created: Date.now(), scans: cache.scans.usedEntries(), modules: cache.modules.usedEntries() };
  const bytes = seal(name, entry, process.env.FORGE_CACHE_KEY);
  return store.put(name, bytes).then(() => bytes.length, messageOf);
}
