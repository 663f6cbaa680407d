import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ForgeError, messageOf } from '../model/errors.ts';

/** Both are set by the build. */
declare const FORGE_BUILD: { version: string; id: string } | undefined;

const build = typeof FORGE_BUILD === 'undefined' ? undefined : FORGE_BUILD;

export const VERSION: string = build?.version ?? '0.0.0';

/** Changes with any change to Forge's code, so that no cache outlives the code that filled it. */
export const BUILD_ID: string = build?.id ?? 'source';

const PACKAGE_ROOT = join(import.meta.filename, build ? '../..' : '../../..');

/** The path of a file that ships with Forge. */
export function packagePath(...parts: string[]): string {
  return join(PACKAGE_ROOT, ...parts);
}

/**
 * Loads a dependency at the moment of first use, from Forge's own installation and never from the checked project.
 * The build puts the most used ones into the bundle.
 */
export const requireOwn: NodeJS.Require = createRequire(import.meta.filename);

/** Loads native code. A run cannot do without it, so a failure ends the run, whichever file was being read. */
export function loadNative<V>(name: string, load: () => V): V {
  try {
    return load();
  } catch (error) {
    const cause = messageOf(error).split(/\.\s|\n/)[0];
    throw new ForgeError(
      `The parser ${name} cannot be loaded on ${process.platform}-${process.arch}: ${cause}.`,
      'Install forge-health again on this machine, with its optional dependencies.',
    );
  }
}

/** What another thread or process of Node needs in order to find packages as this one does. */
export function resolutionFlags(): string[] {
  return process.versions.pnp ? ['--require', requireOwn.resolve('pnpapi')] : [];
}
