// Loads the bundle. Compiling it is a large part of a small run, so V8's compiled form is kept in the user's cache
// folder. That form can crash any other build of Node, so it is made on this machine and named after this very binary.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { leavesRoot, relativePath, removeOld, writeAtomically } from './support/files.ts';
import { BUILD_ID, requireOwn } from './support/package.ts';
import { userCacheFolder } from './support/user-cache.ts';

/** V8 compiles a function when it first runs, so the form grows over the first few runs. */
const RUNS_TO_LEARN_FROM = 3;
const CHECKSUM_BYTES = 20;

const filename = join(import.meta.filename, '../forge.cjs');
const place = placeOfCompiledForm();
const kept = place === undefined ? undefined : readCompiledForm(place);
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: kept?.data });
const bundle = { exports: {} };
script.runInThisContext()(bundle, requireOwn, filename);

export const forge: object = bundle.exports;

/** `isTypical` says whether the run used the code that most runs use, under V8's usual flags. */
export function keepCompiledForm(isTypical: boolean): void {
  const runs = kept?.runs ?? 0;
  if (!isTypical || place === undefined || runs >= RUNS_TO_LEARN_FROM) return;
  try {
    const body = Buffer.concat([Buffer.of(runs + 1), script.createCachedData()]);
    removeOld(join(place, '..'), /^[0-9a-f]{40}$/);
    writeAtomically(place, Buffer.concat([checksum(body), body]), 0o600);
  } catch {
    // Without it, a run only starts a little later.
  }
}

function placeOfCompiledForm(): string | undefined {
  if (process.versions.bun || process.argv.includes('--no-cache')) return undefined;
  try {
    const folder = join(userCacheFolder(), 'compiled');
    // The form is code, so it never comes from the checked folder, nor from FORGE_CACHE_DIR, which may lie there.
    if (!leavesRoot(relativePath(process.cwd(), folder))) return undefined;
    const stamps = [process.execPath, filename].map((path) => {
      const { ino, size, ctimeMs } = statSync(path);
      return [path, ino, size, ctimeMs];
    });
    // A thread may start under other flags of V8 than its process did, and runs other code.
    const flags = process.argv[1]?.endsWith('worker.cjs') ? requireOwn('node:v8').cachedDataVersionTag() : 0;
    const identity = JSON.stringify([BUILD_ID, flags, process.version, stamps, process.env.NODE_OPTIONS]);
    return join(folder, checksum(Buffer.from(identity)).toString('hex'));
  } catch {
    // The user has no home folder.
    return undefined;
  }
}

function readCompiledForm(path: string): { runs: number; data: Buffer } | undefined {
  try {
    const bytes = readFileSync(path);
    const body = bytes.subarray(CHECKSUM_BYTES);
    // V8 does not check the content itself.
    if (!checksum(body).equals(bytes.subarray(0, CHECKSUM_BYTES))) return undefined;
    return { runs: body[0] ?? 0, data: body.subarray(1) };
  } catch {
    // There is none yet.
    return undefined;
  }
}

function checksum(bytes: Buffer): Buffer {
  return createHash('sha1').update(bytes).digest();
}
