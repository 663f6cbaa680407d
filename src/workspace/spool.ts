// A program that writes into a pipe stands still whenever Forge is too busy to read. With a file it never does.
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const LOOK_EVERY_MS = 4;
const CHUNK_BYTES = 2 ** 16;

/** A file without a name, which ends with its last descriptor. Undefined where none can be made. */
export function openSpool(): number | undefined {
  try {
    const path = join(tmpdir(), `forge-${randomUUID()}`);
    const descriptor = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return descriptor;
  } catch {
    return undefined;
  }
}

/** Gives `take` the bytes of a spool as they come, until its writer has ended. Then it closes the spool. */
export async function readSpool(spool: number, ended: Promise<unknown>, take: (bytes: Buffer) => void): Promise<void> {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let position = 0;
  const catchUp = (): void => {
    for (let size = 1; size > 0; position += size) {
      size = readSync(spool, chunk, 0, CHUNK_BYTES, position);
      take(chunk.subarray(0, size));
    }
  };
  const timer = setInterval(catchUp, LOOK_EVERY_MS);
  try {
    await ended;
    catchUp();
  } finally {
    clearInterval(timer);
    closeSync(spool);
  }
}
