import { globs, type PathTest } from '../../../support/globs.ts';
import { joinPath } from '../../../support/paths.ts';

/** Globs as tools write them: relative to a folder, and anchored there. One that cannot be read matches nothing, as in those tools. */
export function globTest(folder: string, patterns: readonly string[]): PathTest {
  const base = folder.replace(/[[\]{}*?]/g, '\\$&');
  try {
    return globs(
      patterns.map((pattern) => `${pattern.startsWith('!') ? '!' : ''}/${joinPath(base, pattern.replace(/^!/, ''))}`),
    );
  } catch {
    return () => false;
  }
}
