import { lazy } from './collections.ts';
import { globProblem, globs } from './globs.ts';
import { folderOf, nameOf } from './paths.ts';
import { nearMiss } from './text.ts';

const WORD = /[\p{L}\d_-]+/gu;

/**
 * Returns a function that gives, for a glob which selects none of the paths, a near spelling that selects some which its
 * `siblings` do not. A list that is shared between projects names folders that some lack, and that alone is no slip.
 */
export function globCorrector(
  paths: readonly string[],
): (glob: string, siblings: readonly string[]) => string | undefined {
  const wordsIn = (texts: Iterable<string>): string[] => [
    ...new Set([...texts].flatMap((text) => text.match(WORD) ?? [])),
  ];
  const folderWords = lazy(() => wordsIn(new Set(paths.map(folderOf))));
  const fileWords = lazy(() => wordsIn(new Set(paths.map(nameOf))));
  return (written, siblings) => {
    const glob = written.replace(/^!/, '');
    if (paths.some(globs([glob]))) return undefined;
    const respelt = [...glob.matchAll(WORD)].flatMap(({ 0: word, index }) => {
      const [before, after] = [glob.slice(0, index), glob.slice(index + word.length)];
      const isFile = !after.includes('/') && /[.*]/.test(nameOf(glob));
      // The slips in an extension are other extensions.
      if (isFile && after === '' && before.endsWith('.') && word.length < 4) return [];
      return (isFile ? fileWords() : folderWords())
        .filter((other) => isSlipFor(word, other))
        .map((other) => before + other + after);
    });
    const isNamed = globs(siblings.filter((each) => each !== written && !each.startsWith('!')));
    const helps = (candidate: string): boolean => {
      const selects = !globProblem(candidate) && globs([candidate]);
      return selects && paths.some((path) => selects(path) && !isNamed(path));
    };
    const found = [...respelt, ...reshaped(glob)].find(helps);
    return found && written.replace(glob, () => found);
  };
}

/** `dist` is not `list`: a slip keeps the first letter, unless it swaps it with the second. */
function isSlipFor(word: string, other: string): boolean {
  const [a, b] = [word.toLowerCase(), other.toLowerCase()];
  const startsAlike = a[0] === b[0] || (a[0] === b[1] && a[1] === b[0]);
  const differsInDigits = a.replace(/\d/g, '') === b.replace(/\d/g, '') && a !== b;
  return word !== other && startsAlike && !differsInDigits && nearMiss(word, [other]) !== undefined;
}

/** Slips in a glob's form: a list in one text, an extension without its star, a regular expression. */
function reshaped(glob: string): string[] {
  return [
    /^[^{]*[,|]/.test(glob) && `{${glob.split(/\s*[,|]\s*/).join()}}`,
    /^\.[a-z]+$/.test(glob) && `*${glob}`,
    /^\^|\$$|\.\*|\\\./.test(glob) &&
      glob
        .replace(/^\^|\$$/g, '')
        .replace(/(?<=^|\/)\.\*$/, '**')
        .replaceAll('\\.', '.'),
  ].filter((each): each is string => !!each && each !== glob);
}
