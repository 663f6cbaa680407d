import { createRequire } from 'node:module';
import { join } from 'node:path';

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
