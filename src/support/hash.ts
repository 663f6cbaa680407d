import { createHash, hash } from 'node:crypto';

/** A short name for any JSON value. */
export function digest(value: unknown, length = 16): string {
  return hash('sha256', JSON.stringify(value)).slice(0, length);
}

/** The id that git gives this content, so that the index and commits name cache entries without being read. */
export function blobId(bytes: Buffer, algorithm: 'sha1' | 'sha256' = 'sha1'): string {
  return createHash(algorithm).update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

/** Short enough to stand ten to a line, and long enough to tell apart the findings of one rule. */
export function keyOf(text: string): string {
  return hash('sha256', text).slice(0, 6);
}
