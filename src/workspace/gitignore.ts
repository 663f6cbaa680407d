import type { Ignore } from 'ignore';
import { ensure } from '../support/collections.ts';
import { requireOwn } from '../support/package.ts';

/**
 * Applies the `.gitignore` files of a tree without git. Paths of folders end in a slash.
 * It judges one path; that an ignored folder hides its content is up to the caller.
 */
export function gitignoreTest(readText: (path: string) => string | undefined): (path: string) => boolean {
  const ignore: typeof import('ignore') = requireOwn('ignore');
  const files = new Map<string, Ignore | undefined>();
  const rulesIn = (folder: string): Ignore | undefined =>
    ensure(files, folder, () => {
      const text = readText(`${folder}.gitignore`);
      return text === undefined ? undefined : ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
    });
  return (path) => {
    // The nearest file with an opinion decides.
    for (let slash = path.length - 1; slash >= 0; ) {
      slash = slash === 0 ? -1 : path.lastIndexOf('/', slash - 1);
      const verdict = rulesIn(path.slice(0, slash + 1))?.test(path.slice(slash + 1));
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  };
}
