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
  return (
    word !== other &&
    startsAlike &&
    !differsInDigits &&
    (nearMiss(word, [other]) !== undefined || a === [...b].reverse().join(''))
  );
}

/** Slips in a glob's form: a list in one text, a regular expression, a missing start, and an extension that is missing or alone. */
function reshaped(glob: string): string[] {
  const asGlob = glob
    .replace(/\(([\w|]+)\)/g, (_, choices: string) => `{${choices.replaceAll('|', ',')}}`)
    .replace(/^\^|\$$/g, '')
    .replace(/(?<=^|\/)\.\*$/, '**')
    .replaceAll('\\.', '.');
  const stem = /\/[\w-]+(?:\.[cm]?jsx?)?$/.test(glob) && `${glob.replace(/\.\w+$/, '')}.*`;
  const anywhere = (each: string): string | false =>
    /\/./.test(each) && !each.startsWith('*') && `**/${each.replace(/^[./]*\//, '')}`;
  return [
    asGlob,
    /^[^{]*[,|]/.test(glob) && `{${glob.split(/\s*[,|]\s*/).join()}}`,
    /^\.[a-z]+$/.test(glob) && `*${glob}`,
    stem,
    // A slash at its start says that it is meant for the top alone.
    !glob.startsWith('/') && anywhere(glob),
    stem && anywhere(stem),
  ].filter((each): each is string => !!each && each !== glob);
}
