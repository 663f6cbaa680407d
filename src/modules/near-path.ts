import type { FileTree } from '../support/file-tree.ts';
import { joinPath, nameOf } from '../support/paths.ts';
import { nearMiss } from '../support/text.ts';

/**
 * Mends slips in a specifier that led to the missing `path`, one segment at a time.
 * `spell` gives the word by which a specifier would name a file, or nothing for a file that it cannot name.
 */
export function respell(
  specifier: string,
  separator: string,
  path: string,
  tree: FileTree,
  spell: (name: string) => string | undefined,
): string | undefined {
  const words = specifier.split(separator);
  const segments = path.split('/');
  let folder = '';
  for (const [index, segment] of segments.entries()) {
    const fromEnd = segments.length - index;
    const known = tree.foldersIn(folder).map(nameOf);
    const files = fromEnd === 1 ? tree.filesIn(folder).flatMap((file) => spell(nameOf(file)) ?? []) : [];
    const meant = known.includes(segment) ? segment : nearMiss(segment, [...files, ...known]);
    if (meant === undefined) return undefined;
    if (meant !== segment) {
      if (words.at(-fromEnd) !== segment) return undefined;
      words[words.length - fromEnd] = meant;
    }
    folder = joinPath(folder, meant);
  }
  const mended = words.join(separator);
  return mended === specifier ? undefined : mended;
}
