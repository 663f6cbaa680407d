import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ForgeError, systemCause } from '../../model/errors.ts';
import { statOf, writeAtomically } from '../../support/files.ts';
import type { Store } from './transfer.ts';

export async function openStore(address: string): Promise<Store> {
  const [, scheme, bucket, prefix = ''] = /^(s3|r2):\/\/([\w.-]*)(?:\/(.*))?$/.exec(address) ?? [];
  if (scheme && bucket !== undefined) return (await import('./s3.ts')).s3Store(scheme, bucket, prefix);
  if (/^file:\/\/./.test(address)) return folderStore(folderOf(address));
  // The address is not repeated, as a mistaken one may hold a password.
  throw new ForgeError(
    'That is not the address of a shared cache.',
    'Write s3://BUCKET/PREFIX, r2://BUCKET/PREFIX or file:///FOLDER.',
  );
}

function folderOf(address: string): string {
  try {
    return fileURLToPath(address);
  } catch {
    // `file://cache` and `file://./cache` are no URLs of files, but it is plain what they mean.
    return address.slice('file://'.length);
  }
}

function folderStore(folder: string): Store {
  const plainly = async <V>(work: () => V): Promise<V> => {
    try {
      return work();
    } catch (error) {
      throw new Error(systemCause(error));
    }
  };
  return {
    has: async (name) => statOf(join(folder, name))?.isFile() ?? false,
    get: (name) => plainly(() => readFileSync(join(folder, name))),
    put: (name, content) => plainly(() => writeAtomically(join(folder, name), content)),
  };
}
