import type Micromatch from 'micromatch';
import { messageOf } from '../model/errors.ts';
import { ensure, lazy } from './collections.ts';
import { requireOwn } from './package.ts';

export type PathTest = (path: string) => boolean;

const micromatch = lazy((): typeof Micromatch => requireOwn('micromatch'));
const OPTIONS = { dot: true, noextglob: true, nobrace: true, nonegate: true, posix: true, windows: false };
const tests = new Map<string, PathTest>();

/**
 * Globs with gitignore's meaning, plus `{a,b}`. The last glob that matches decides, so `!` can take a file back
 * from a folder named earlier. A list that starts with `!` starts from everything when `fromAll` is set.
 */
export function globs(written: readonly string[], fromAll = false): PathTest {
  const steps = written
    .map((glob) => glob.trim())
    .filter(Boolean)
    .map((glob) => ({ selects: !glob.startsWith('!'), test: testOf(glob.replace(/^!/, '')) }));
  const initially = fromAll && steps[0]?.selects === false;
  return (path) => steps.findLast(({ test }) => test(path))?.selects ?? initially;
}

/** ast-grep's `files` and `ignores`: anchored at the root, with a `*` that crosses folders. */
export function astGrepGlobs(written: readonly string[]): PathTest {
  const expressions = written
    .flatMap((glob) => expandBraces(glob.replace(/^\.\//, '')).flatMap(withRouteFolders))
    .map((glob) => micromatch().makeRe(quote(glob) || '.', { ...OPTIONS, bash: true }));
  return (path) => expressions.some((expression) => expression.test(path));
}

/** Whether a glob spells out an extension, as `*.{js,ts}` does and `src/**` does not. */
export function namesExtension(written: readonly string[], extension: string): boolean {
  return written
    .filter((glob) => !glob.startsWith('!'))
    .flatMap((glob) => expandBraces(glob.trim()))
    .some((glob) => {
      const ending = /\.[^./]*$/.exec(glob)?.[0];
      return ending !== undefined && ending !== '.*' && testOf(`*${ending}`)(`a${extension}`);
    });
}

/** Why a glob cannot be used, if it cannot. */
export function globProblem(glob: string): string | undefined {
  // Matching backtracks once for each star.
  if (glob.length > 1000 || (glob.match(/\*+/g)?.length ?? 0) > 8) return 'it is too long, or has more than 8 stars';
  try {
    globs([glob]);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

function testOf(glob: string): PathTest {
  return ensure(tests, glob, () => {
    const forms = expandBraces(glob).flatMap(withGitignoreMeaning).flatMap(withRouteFolders);
    const expression = lazy(
      () => new RegExp(forms.map((each) => micromatch().makeRe(quote(each), OPTIONS).source).join('|') || '$^', 's'),
    );
    // The expression backtracks at every folder, and plain text rules out most paths far more quickly.
    const texts = [...new Set(forms.map(plainTextOf))];
    // A glob with brackets or escapes may be invalid, and `globProblem` has to learn of that now.
    if (texts.includes('')) expression();
    // Rules share their globs, and ask about one path in turn.
    let latest: { path: string; matches: boolean } | undefined;
    return (path) => {
      if (latest?.path !== path)
        latest = { path, matches: texts.some((text) => path.includes(text)) && expression().test(path) };
      return latest.matches;
    };
  });
}

/** Some text that every path has which matches a glob without braces. */
function plainTextOf(glob: string): string {
  if (/[[\\{]/.test(glob)) return '';
  return glob.split(/[*?/]/).reduce((best, part) => (part.length > best.length && /\w/.test(part) ? part : best), '');
}

function expandBraces(glob: string): string[] {
  if (!glob.includes('{')) return [glob];
  // Each group multiplies the alternatives.
  const alternatives = [...glob.matchAll(/\{[^{}]*/g)].reduce((count, [group]) => count * group.split(',').length, 1);
  if (alternatives > 1000) throw new RangeError('its braces give more than 1000 alternatives');
  return micromatch().braces(glob, { expand: true, keepEscaping: true, keepQuotes: true });
}

function withGitignoreMeaning(written: string): string[] {
  // A backslash before a name is a Windows separator; before punctuation it is an escape.
  const glob = written.replace(/\\(?=\w|\*\*|$)/g, '/').replace(/(?:\*\*\/)+/g, '**/');
  if (/^\.?\/?$/.test(glob)) return glob ? ['**'] : [];
  const body = glob.replace(/^\.?\/+/, '').replace(/\/+$/, '');
  const anchored = /^\.?\//.test(glob) || body.includes('/');
  const base = anchored ? body : `**/${body}`;
  if (base.endsWith('/**')) return [glob.endsWith('/') ? `${base}/*/*` : `${base}/*`];
  return glob.endsWith('/') ? [`${base}/**/*`] : [base, `${base}/**/*`];
}

/** Routers name folders `[id]`, `[...slug]` and `[[lang]]`. Brackets stand for themselves too, and in the last two only so. */
function withRouteFolders(glob: string): string[] {
  if (!glob.includes('[')) return [glob];
  const plain = (text: string): string =>
    text.replace(/\\.|[[\]]/gs, (token) => (token.length > 1 ? token : `\\${token}`));
  const usual = glob.replace(
    /(?<!\\)(?:\[\[[^\]:/]+\]\]|\[\.\.\.[^\]/]+\]|\[\w{2,}-\w{2,}[\w-]*\](?=[/.]|$))/g,
    (name) => (/^\[(?:\w-\w|_)+\]$/.test(name) ? name : plain(name)),
  );
  return [...new Set([usual, plain(glob)])];
}

/** These characters are plain in a gitignore glob, but not to micromatch. */
function quote(glob: string): string {
  return glob.replace(/\\.|[()|+"$]/gs, (token) => (token.length > 1 ? token : `\\${token}`));
}
