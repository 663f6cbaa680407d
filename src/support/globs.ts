import type Micromatch from 'micromatch';
import { messageOf } from '../model/errors.ts';
import { lazy } from './collections.ts';
import { requireOwn } from './package.ts';

export type PathTest = (path: string) => boolean;

const micromatch = lazy((): typeof Micromatch => requireOwn('micromatch'));
const OPTIONS = { dot: true, noextglob: true, nobrace: true, nonegate: true, posix: true, windows: false };
const expressions = new Map<string, RegExp>();

/**
 * Globs with gitignore's meaning, plus `{a,b}`. The last glob that matches decides, so `!` can take a file back
 * from a folder named earlier. A list that starts with `!` starts from everything when `fromAll` is set.
 */
export function globs(written: readonly string[], fromAll = false): PathTest {
  const steps = written
    .map((glob) => glob.trim())
    .filter(Boolean)
    .map((glob) => ({ selects: !glob.startsWith('!'), expression: toExpression(glob.replace(/^!/, '')) }));
  const initially = fromAll && steps[0]?.selects === false;
  return (path) => steps.findLast(({ expression }) => expression.test(path))?.selects ?? initially;
}

/** ast-grep's `files` and `ignores`: anchored at the root, with a `*` that crosses folders. */
export function astGrepGlobs(written: readonly string[]): PathTest {
  const tests = written
    .flatMap((glob) => expandBraces(glob.replace(/^\.\//, '')))
    .map((glob) => micromatch().makeRe(quote(glob) || '.', { ...OPTIONS, bash: true }));
  return (path) => tests.some((test) => test.test(path));
}

/** Whether a glob spells out an extension, as `*.{js,ts}` does and `src/**` does not. */
export function namesExtension(written: readonly string[], extension: string): boolean {
  return written
    .filter((glob) => !glob.startsWith('!'))
    .flatMap((glob) => expandBraces(glob.trim()))
    .some((glob) => {
      const ending = /\.[^./]*$/.exec(glob)?.[0];
      return ending !== undefined && ending !== '.*' && toExpression(`*${ending}`).test(`a${extension}`);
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

function toExpression(glob: string): RegExp {
  let expression = expressions.get(glob);
  if (!expression) {
    const sources = expandBraces(glob)
      .flatMap(withGitignoreMeaning)
      .map((each) => micromatch().makeRe(quote(each), OPTIONS).source);
    expression = new RegExp(sources.join('|') || '$^', 's');
    expressions.set(glob, expression);
  }
  return expression;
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

/** These characters are plain in a gitignore glob, but not to micromatch. */
function quote(glob: string): string {
  return glob.replace(/\\.|[()|+"$]/gs, (token) => (token.length > 1 ? token : `\\${token}`));
}
