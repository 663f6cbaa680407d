import type { Notice } from '../model/report.ts';
import type { ContentDetector } from '../model/rule.ts';
import { isContentRule, type Rule } from '../model/rule.ts';
import type { PatternFailure } from '../patterns/diagnose.ts';
import type { Compiler, Part } from '../scan/detectors/detector.ts';
import { variableFilters } from '../scan/detectors/filters.ts';
import { detectorKey, partsOf } from '../scan/search.ts';
import { groupBy } from '../support/collections.ts';
import { lineOf } from '../support/document.ts';
import { oneLine, plural, shorten } from '../support/text.ts';
import { isInstalled } from '../syntax/grammars.ts';
import type { Language } from '../syntax/language.ts';
import { grammarsOf } from '../syntax/table.ts';
import { type Breakage, breakageOf, onePerRule } from './breakage.ts';
import type { Reading } from './dialect.ts';
import { DIALECTS } from './dialects.ts';
import { languagesOf } from './scope.ts';

type LanguageTest = (language: Language) => boolean;

/** Rules that will not run are not compiled. */
export function verifyAll(
  reading: Reading,
  isActive: (id: string) => boolean,
  compiler: Compiler,
  hasFiles: LanguageTest,
): Reading {
  const [broken, notices] = [[...reading.broken], [...reading.notices]];
  const isSound = (rule: Rule): boolean => {
    const flaws = isActive(rule.id) ? verifyRule(rule, compiler, hasFiles, notices) : [];
    broken.push(...flaws);
    return flaws.length === 0;
  };
  const rules = reading.rules.filter(isSound);
  reading.drafts.forEach(isSound);
  // A published pack may have the same extra key in hundreds of files.
  const folded = [...groupBy(notices, ({ message }) => message).values()].flatMap(([first, ...more]) => {
    if (!first || more.length === 0) return first ?? [];
    return { ...first, message: `${first.message} The same goes for ${plural(more.length, 'more rule')}.` };
  });
  return { ...reading, rules, drafts: [], broken: onePerRule(broken), notices: folded };
}

/** Why a rule can never match, if that is so. `hasFiles` tells whether the project has code in a language. */
export function verifyRule(rule: Rule, compiler: Compiler, hasFiles: LanguageTest, notices: Notice[]): Breakage[] {
  const unfit = languageWithoutFunctions(rule);
  if (unfit) return [unfit];
  if (!isContentRule(rule)) return [];
  const { languages, grammar, dialect, detector } = rule;
  // A rule that was flawless once needs no compiled pattern read again, which is most of the cost of loading it.
  const isFlawless = (): boolean => {
    const doubts: Notice[] = [];
    return flawsOf(rule, compiler, hasFiles, doubts).length + doubts.length === 0;
  };
  const isSettled = languages && languagesOf(rule).every(({ tier }) => tier !== 'optional');
  if (isSettled && compiler.remember([detectorKey(detector), languages, grammar, dialect], isFlawless)) return [];
  return flawsOf(rule, compiler, hasFiles, notices);
}

function namedLanguages(rule: Rule): Language[] {
  return rule.languages ? languagesOf(rule) : [];
}

function atLanguage(rule: Rule, id: Breakage['id'], message: string): Breakage {
  return breakageOf(rule, id, lineOf(rule.origin.lines, ['language']), message);
}

function languageWithoutFunctions(rule: Rule): Breakage | undefined {
  const { type } = rule.detector;
  if (!rule.reachedFrom && type !== 'function' && type !== 'escapes') return undefined;
  const unfit = namedLanguages(rule).find(
    ({ id, semantics, isScript }) => !semantics || (type === 'escapes' && !isScript && id !== 'python'),
  );
  const message = `Forge knows nothing of the ${type === 'escapes' ? 'exceptions' : 'functions'} of ${unfit?.id}. Remove that language.`;
  return unfit && atLanguage(rule, 'PluginParseError', message);
}

function unusableLanguage(rule: Rule<ContentDetector>): Breakage | undefined {
  const missing = namedLanguages(rule).find((language) => !isInstalled(language));
  if (missing) {
    const message = `The grammar for ${missing.id} is not installed. Install the package ${missing.package} beside forge-health.`;
    return atLanguage(rule, 'PluginParseError', message);
  }
  const plain = namedLanguages(rule).find(({ semantics }) => !semantics);
  if (!plain || !needsMeaning(rule.detector)) return undefined;
  const message = `Forge cannot follow values or names in ${plain.id}, only in TypeScript, JavaScript, Python, Go and Rust. Use a plain \`pattern\` there.`;
  return atLanguage(rule, 'PluginPatternError', message);
}

function flawsOf(
  rule: Rule<ContentDetector>,
  compiler: Compiler,
  hasFiles: LanguageTest,
  notices: Notice[],
): Breakage[] {
  const parts = partsOf(rule.detector, compiler);
  if (parts.length === 0) return [];
  const unusable = unusableLanguage(rule);
  if (unusable) return [unusable];
  const named = namedLanguages(rule);
  const { isPublished } = DIALECTS[rule.dialect];
  // Some optional grammars accept nearly anything, so they vouch for a pattern only where they will be used.
  const isUsable = (language: Language): boolean =>
    named.length > 0 || language.tier === 'core' || (hasFiles(language) && isInstalled(language));
  const notify = (code: string, message: string): number =>
    notices.push({ code, file: rule.origin.file, message: `Rule ${rule.id}: ${message}` });
  const checkIn = (part: Part, language: Language): PatternFailure | { doubts: string[] } =>
    firstSuccess(rule.grammar ? [rule.grammar] : grammarsOf(language), part.check);

  const flaws = parts.flatMap((part) => {
    const result = firstSuccess(languagesOf(rule), (language) =>
      isUsable(language) ? checkIn(part, language) : undefined,
    );
    if ('failure' in result) return invalidPart(rule, part, result);
    for (const doubt of isPublished ? [] : result.doubts) notify('doubtful-pattern', doubt);
    return [];
  });
  if (flaws.length > 0 || named.length < 2) return flaws;
  const main = parts.filter(({ at }) => at[0] === rule.detector.type || 'leniency' in rule.detector);
  // TypeScript's own syntax in a rule for both is no mistake: JavaScript cannot have it.
  for (const language of named.filter(({ id }) => !(id === 'javascript' && rule.languages?.includes('typescript')))) {
    if (main.length > 0 && main.every((part) => 'failure' in checkIn(part, language)))
      notify(
        'language-skipped',
        `its pattern is not valid ${language.id}, so it finds nothing there. Split the rule by language.`,
      );
  }
  return [];
}

function invalidPart(rule: Rule, { at, label, written }: Part, { failure, lineOffset }: PatternFailure): Breakage {
  const { lines } = rule.origin;
  const block = lines[`${at.join('.')}.|`] ?? lines[`${at[0]}.|`];
  const where = rule.languages ? `valid ${rule.languages.join(' or ')}` : 'valid in any language';
  const quoted = written === undefined ? '' : ` \`${shorten(oneLine(written), 60)}\``;
  // A published file has many rules.
  const subject = DIALECTS[rule.dialect].isPublished ? `Rule ${rule.id}: ` : '';
  const message = `${subject}The ${label}${quoted} is not ${where}: ${failure}`;
  return breakageOf(rule, 'PluginPatternError', block ? block + lineOffset : lineOf(lines, at), message);
}

function needsMeaning(detector: ContentDetector): boolean {
  const filters = 'filters' in detector ? detector.filters.flatMap(variableFilters) : [];
  return detector.type === 'flow' || detector.type === 'taint' || filters.some(({ sensitive }) => sensitive);
}

/** The first result that is no failure, or else the first failure. */
function firstSuccess<T>(
  options: readonly T[],
  check: (option: T) => ReturnType<Part['check']> | undefined,
): ReturnType<Part['check']> {
  let failure: PatternFailure | undefined;
  for (const option of options) {
    const result = check(option);
    if (result && 'doubts' in result) return result;
    failure ??= result;
  }
  return failure ?? { doubts: [] };
}
