import type { Notice } from '../model/report.ts';
import type { ContentDetector } from '../model/rule.ts';
import { isContentRule, type Rule } from '../model/rule.ts';
import type { PatternFailure } from '../patterns/diagnose.ts';
import type { Compiler, Part } from '../scan/detectors/detector.ts';
import { variableFilters } from '../scan/detectors/filters.ts';
import { detectorKey, partsOf } from '../scan/search.ts';
import { lineOf } from '../support/document.ts';
import { oneLine, shorten } from '../support/text.ts';
import { isInstalled } from '../syntax/grammars.ts';
import type { Language } from '../syntax/language.ts';
import { grammarsOf } from '../syntax/table.ts';
import type { Breakage } from './breakage.ts';
import { languagesOf } from './scope.ts';

/** Why a rule can never match, if that is so. `hasFiles` tells whether the project has code in a language. */
export function verifyRule(
  rule: Rule,
  compiler: Compiler,
  hasFiles: (language: Language) => boolean,
  notices: Notice[],
): Breakage | undefined {
  const { type } = rule.detector;
  if (rule.reachedFrom || type === 'function' || type === 'escapes') {
    const unfit = (rule.languages ? languagesOf(rule) : []).find(
      ({ id, semantics, isScript }) => !semantics || (type === 'escapes' && !isScript && id !== 'python'),
    );
    const message = `Forge knows nothing of the ${type === 'escapes' ? 'exceptions' : 'functions'} of ${unfit?.id}. Remove that language.`;
    if (unfit)
      return {
        id: 'PluginParseError',
        file: rule.origin.file,
        line: lineOf(rule.origin.lines, ['language']),
        message,
        rule: rule.id,
      };
  }
  if (!isContentRule(rule)) return undefined;
  const { languages, grammar, dialect, detector } = rule;
  // A rule that was flawless once needs no compiled pattern read again, which is most of the cost of loading it.
  const isFlawless = (): boolean => {
    const doubts: Notice[] = [];
    return !firstFlaw(rule, compiler, hasFiles, doubts) && doubts.length === 0;
  };
  const isSettled = languages && languagesOf(rule).every(({ tier }) => tier !== 'optional');
  if (isSettled && compiler.remember([detectorKey(detector), languages, grammar, dialect], isFlawless))
    return undefined;
  return firstFlaw(rule, compiler, hasFiles, notices);
}

function firstFlaw(
  rule: Rule<ContentDetector>,
  compiler: Compiler,
  hasFiles: (language: Language) => boolean,
  notices: Notice[],
): Breakage | undefined {
  const { file, lines } = rule.origin;
  const parts = partsOf(rule.detector, compiler);
  if (parts.length === 0) return undefined;
  const named = rule.languages ? languagesOf(rule) : [];
  const missing = named.find((language) => language.tier === 'optional' && !isInstalled(language));
  if (missing) {
    const message = `The grammar for ${missing.id} is not installed. Install the package ${missing.package} beside forge-health.`;
    return { id: 'PluginParseError', file, line: lineOf(lines, ['language']), message, rule: rule.id };
  }
  const plain = named.find(({ semantics }) => !semantics);
  if (plain && needsMeaning(rule.detector)) {
    const message = `Forge cannot follow values or names in ${plain.id}, only in TypeScript, JavaScript, Python, Go and Rust. Use a plain \`pattern\` there.`;
    return { id: 'PluginPatternError', file, line: lineOf(lines, ['language']), message, rule: rule.id };
  }
  // Some optional grammars accept nearly anything, so they vouch for a pattern only where they will be used.
  const isUsable = (language: Language): boolean =>
    named.length > 0 || language.tier === 'core' || (hasFiles(language) && isInstalled(language));
  const notify = (code: string, message: string): number =>
    notices.push({ code, file, message: `Rule ${rule.id}: ${message}` });
  const checkIn = (part: Part, language: Language): PatternFailure | { doubts: string[] } =>
    firstSuccess(rule.grammar ? [rule.grammar] : grammarsOf(language), part.check);

  for (const part of parts) {
    const result = firstSuccess(languagesOf(rule), (language) =>
      isUsable(language) ? checkIn(part, language) : undefined,
    );
    if ('doubts' in result) {
      for (const doubt of rule.dialect === 'semgrep' ? [] : result.doubts) notify('doubtful-pattern', doubt);
      continue;
    }
    const block = lines[`${part.at.join('.')}.|`] ?? lines[`${part.at[0]}.|`];
    const where = named.length > 0 ? `valid ${named.map(({ id }) => id).join(' or ')}` : 'valid in any language';
    const quoted = part.written === undefined ? '' : ` \`${shorten(oneLine(part.written), 60)}\``;
    const message = `${rule.dialect === 'semgrep' ? `Rule ${rule.id}: ` : ''}The ${part.label}${quoted} is not ${where}: ${result.failure}`;
    return {
      id: 'PluginPatternError',
      file,
      line: block ? block + result.lineOffset : lineOf(lines, part.at),
      message,
      rule: rule.id,
    };
  }
  // TypeScript's own syntax in a rule for both is no mistake: JavaScript cannot have it.
  for (const language of named.filter(
    ({ id }) => named.length > 1 && !(id === 'javascript' && rule.languages?.includes('typescript')),
  )) {
    const main = parts.filter(({ at }) => at[0] === rule.detector.type || rule.dialect === 'semgrep');
    if (main.length > 0 && main.every((part) => 'failure' in checkIn(part, language))) {
      notify(
        'language-skipped',
        `its pattern is not valid ${language.id}, so it finds nothing there. Split the rule by language.`,
      );
    }
  }
  return undefined;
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
