import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';

interface Entry {
  /** Milliseconds since the epoch. */
  created: number;
  /** The entries of the two tables. */
  scans: string;
  modules: string;
}

const MOST_BYTES = 450 * 2 ** 20;
const UNSIGNED = '0'.repeat(64);
const HEADER = /^forge-cache-1 ([0-9a-f]{64}) ([0-9a-f]{64})\n$/;
const HEADER_BYTES = 'forge-cache-1 '.length + 64 + 1 + 64 + 1;

/** The checksum and the signature cover the entry's name too, so that one cannot stand in for another. */
export function seal(name: string, entry: Entry, key: string | undefined): Buffer {
  const body = gzipSync(JSON.stringify(entry), { level: 3 });
  return Buffer.concat([
    Buffer.from(`forge-cache-1 ${checksum(name, body)} ${key ? signature(name, body, key) : UNSIGNED}\n`),
    body,
  ]);
}

/** The entry, or why it is rejected. */
export function unseal(name: string, bytes: Buffer, key: string | undefined): Entry | string {
  const [, sum, signed = ''] = HEADER.exec(bytes.toString('latin1', 0, HEADER_BYTES)) ?? [];
  const body = bytes.subarray(HEADER_BYTES);
  if (sum !== checksum(name, body)) return 'it is damaged';
  if (key && !timingSafeEqual(Buffer.from(signed), Buffer.from(signature(name, body, key)))) {
    return signed === UNSIGNED ? 'it is not signed' : 'its signature does not match FORGE_CACHE_KEY';
  }
  try {
    const { created, scans, modules } = JSON.parse(gunzipSync(body, { maxOutputLength: MOST_BYTES }).toString());
    if (typeof created === 'number' && typeof scans === 'string' && typeof modules === 'string')
      return { created, scans, modules };
  } catch {
    // It is rejected below.
  }
  return 'it is damaged';
}

function checksum(name: string, body: Buffer): string {
  return createHash('sha256').update(`${name}\0`).update(body).digest('hex');
}

function signature(name: string, body: Buffer, key: string): string {
  return createHmac('sha256', key).update(`${name}\0`).update(body).digest('hex');
}
