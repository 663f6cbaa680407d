import { type KeyPath, PluginError } from '../model/errors.ts';
import type { AstGrepDetector, ContentDetector, PatternDetector, RegexDetector } from '../model/rule.ts';
import { boundNames } from '../patterns/holes.ts';
import { findSlots } from '../patterns/template.ts';
import { patternsIn } from '../scan/detectors/extras.ts';
import { variableFilters } from '../scan/detectors/filters.ts';
import { didYouMean } from '../support/text.ts';

/** Throws a `PluginError` for a variable in `fix` or `filters` that nothing binds. */
export function checkVariables(detector: ContentDetector, fix: string | undefined, owner: KeyPath = []): void {
  if (detector.type === 'formula' || detector.type === 'taint') return;
  if (detector.type === 'flow') {
    for (const end of ['from', 'to', 'unless'] as const) {
      for (const [index, each] of detector[end].entries()) {
        checkVariables(each, end === 'to' ? fix : undefined, ['flow', end, index]);
        checkEnd(each, end, ['flow', end, index]);
      }
    }
    return;
  }
  const bound = new Set(namesBoundBy(detector));
  const check = (name: string, at: KeyPath): void => {
    if (bound.has(name)) return;
    const known =
      bound.size > 0 ? `The rule binds ${[...bound].map((each) => `$${each}`).join(', ')}.` : 'Name it in the pattern.';
    throw new PluginError(
      'PluginParseError',
      at[0] === 'fix' ? at : [...owner, ...at],
      `\`${at[0]}\` uses $${name}, which no pattern binds.${didYouMean(name, bound)} ${known}`,
    );
  };
  for (const { name } of findSlots(fix ?? '')) if (/\D/.test(name)) check(name, ['fix']);
  if (detector.type === 'regex') return;
  if (detector.type === 'pattern' && detector.focus !== undefined) check(detector.focus, ['focus']);
  if (/\$\$\$(?![A-Z_])/.test(fix ?? '')) {
    throw new PluginError(
      'PluginParseError',
      ['fix'],
      '`fix` uses a bare $$$, which captures nothing. Name it, as $$$ARGS, in the pattern and in the fix.',
    );
  }
  for (const [index, filter] of detector.filters.entries()) {
    for (const { variable } of variableFilters(filter)) check(variable, ['filters', index]);
  }
  // ast-grep never sees the spreads of a forgiving pattern, so it would transform an empty text.
  const spread = detector.type === 'pattern' && /\$\$\$\w+/.exec(JSON.stringify(detector.transform ?? ''))?.[0];
  if (spread) {
    throw new PluginError(
      'PluginParseError',
      ['transform'],
      `With \`pattern\`, \`transform\` cannot read ${spread}. Write \`rule: {pattern: …}\`.`,
    );
  }
}

function namesBoundBy(detector: PatternDetector | AstGrepDetector | RegexDetector): string[] {
  if (detector.type === 'regex') return [...detector.regex.matchAll(/\(\?P?<(\w+)>/g)].map(([, name = '']) => name);
  const patterns =
    detector.type === 'pattern'
      ? [...detector.pattern, ...detector.inside, ...(detector.has ?? [])]
      : patternsIn(detector);
  return [...patterns.flatMap(boundNames), ...Object.keys(detector.transform ?? {})];
}

/** Refuses the ends with which a flow could never find anything. */
function checkEnd({ pattern, filters, inside }: PatternDetector, end: string, at: KeyPath): void {
  for (const text of pattern.map((each) => each.trim())) {
    if (end === 'to' && /^[\w$]+\(\)$/.test(text) && !text.startsWith('$'))
      throw new PluginError(
        'PluginPatternError',
        at,
        `No value can reach \`${text}\`, as it has no arguments. Write \`${text.slice(0, -1)}$$$)\`.`,
      );
    if (end === 'unless' && /^\$[A-Z_]\w*$/.test(text) && filters.length + inside.length === 0)
      throw new PluginError(
        'PluginPatternError',
        at,
        `\`unless: ${text}\` would clean every value. Name the call that cleans one, or add a filter.`,
      );
  }
}
