import type Range from 'semver/classes/range.js';
import { requireOwn, VERSION } from '../support/package.ts';

/** Why this Forge must not run with a `required_version`, as a cause and a remedy. */
export function versionProblem(required: string): string | undefined {
  const VersionRange: typeof Range = requireOwn('semver/classes/range.js');
  let range: Range;
  try {
    // Python's teams write `>=0.2,<1` and `==0.2.1`.
    range = new VersionRange(required.replaceAll(',', ' ').replace('==', '='), { includePrerelease: true });
  } catch {
    return `\`required_version\` cannot be "${required}". Write a range of versions, such as ">=0.2".`;
  }
  if (range.test(VERSION)) return undefined;
  return `These settings need Forge ${required}, and this is ${VERSION}. Install such a version of forge-health.`;
}
