import type { Rule } from '../model/rule.ts';
import { needsTree } from '../model/rule.ts';
import { ensure, lazy } from '../support/collections.ts';
import { isWithin } from '../support/files.ts';
import { namesExtension, type PathTest } from '../support/globs.ts';
import { below } from '../support/paths.ts';
import { isInstalled } from '../syntax/grammars.ts';
import type { Language } from '../syntax/language.ts';
import {
  COMPONENT_EXTENSIONS,
  extensionOf,
  grammarOfPath,
  grammarsOf,
  LANGUAGES,
  languageNamed,
  languageOfGrammar,
} from '../syntax/table.ts';
import { DIALECTS } from './dialects.ts';

/** Which files a rule applies to. */
interface Scope {
  /** The grammars in which the rule reads files with this extension; undefined if it does not apply to them. */
  grammarsFor(extension: string): readonly string[] | undefined;
  /** What a path has to pass besides. Rules with the same globs have the very same test. */
  tests: readonly PathTest[];
  covers: PathTest;
}

const SCRIPT_LANGUAGES = LANGUAGES.filter(({ id }) => id === 'typescript' || id === 'javascript');

/** The languages that a rule names, or else all that it may apply to. */
export function languagesOf({ languages }: Rule): Language[] {
  if (languages) return languages.flatMap((id) => languageNamed(id) ?? []);
  return LANGUAGES.filter(({ tier }) => tier !== 'named');
}

export function scopeOf(rule: Rule): Scope {
  const known = new Map<string, string[] | undefined>();
  const grammarsFor = (extension: string): string[] | undefined =>
    ensure(known, extension, () => grammarsOfRule(rule, extension));
  const tests = testsOf(rule);
  return {
    grammarsFor,
    tests,
    covers: (path) => grammarsFor(extensionOf(path)) !== undefined && tests.every((test) => test(path)),
  };
}

function grammarsOfRule(rule: Rule, extension: string): string[] | undefined {
  const { type } = rule.detector;
  const own = grammarOfPath(extension);
  if (rule.grammar) return own === rule.grammar ? [own] : undefined;
  const isComponent = COMPONENT_EXTENSIONS.includes(extension);
  const present = isComponent ? SCRIPT_LANGUAGES.flatMap(grammarsOf) : own ? [own] : [];
  const languages = languagesOf(rule);
  const isOnCode = needsTree(rule.detector) || type === 'function' || type === 'escapes';
  const crossesOver = (language: Language): boolean =>
    SCRIPT_LANGUAGES.includes(language) &&
    SCRIPT_LANGUAGES.some((each) => languages.includes(each)) &&
    namesExtension(rule.include, extension);
  const covered = present.filter((grammar) => {
    const language = languageOfGrammar(grammar);
    const isNamed = languages.includes(language) && (!isComponent || isOnCode || type === 'imports');
    return isNamed || crossesOver(language);
  });
  const parsable = covered.filter(
    (grammar) => languageOfGrammar(grammar).tier !== 'optional' || isInstalled(languageOfGrammar(grammar)),
  );
  if (isOnCode || type === 'imports') return parsable.length > 0 ? parsable : undefined;
  // A manifest is not in the language that it serves; the detector chooses among them.
  return !rule.languages || covered.length > 0 || type === 'dependencies' ? parsable : undefined;
}

const globTests = new Map<string, PathTest>();

function testsOf({ include, exclude, dialect, detector, origin, home = '', isOffAt }: Rule): PathTest[] {
  const globTest = (written: readonly string[], isWanted: boolean): PathTest =>
    ensure(globTests, JSON.stringify([written, isWanted, dialect, home]), () => {
      const matches = lazy(() => DIALECTS[dialect].globs(written, isWanted));
      return (path) => isWithin(home, path) && matches()(below(home, path)) === isWanted;
    });
  const tests: PathTest[] = [];
  if (home !== '') tests.push((path) => isWithin(home, path));
  if (isOffAt) tests.push((path) => !isOffAt(path));
  if (include.length > 0) tests.push(globTest(include, true));
  if (exclude.length > 0) tests.push(globTest(exclude, false));
  // A regular expression would find itself, and its examples.
  if (
    (detector.type === 'file' || ('absent' in detector && !needsTree(detector))) &&
    !include.some((glob) => glob.includes('.forge'))
  ) {
    tests.push((path) => path !== origin.file && !/(?:^|\/)\.forge\//.test(path));
  }
  return tests;
}
