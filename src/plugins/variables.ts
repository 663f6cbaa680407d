import type { KeyPath } from '../model/errors.ts';
import type { AstGrepDetector, ContentDetector, PatternDetector, RegexDetector, Rule } from '../model/rule.ts';
import { boundNames } from '../patterns/holes.ts';
import { findSlots } from '../patterns/template.ts';
import { patternsIn } from '../scan/detectors/extras.ts';
import { variableFilters } from '../scan/detectors/filters.ts';
import { didYouMean } from '../support/text.ts';
import type { Faults } from './faults.ts';

/** A variable in `fix`, `focus` or `filters` that nothing binds is a fault. */
export function checkVariables(
  detector: ContentDetector,
  fix: string | undefined,
  faults: Faults,
  owner: KeyPath = [],
): void {
  if (detector.type === 'formula' || detector.type === 'taint') return;
  if (detector.type === 'flow') {
    for (const end of ['from', 'to', 'unless'] as const) {
      for (const [index, each] of detector[end].entries()) {
        checkVariables(each, end === 'to' ? fix : undefined, faults, ['flow', end, index]);
        checkEnd(each, end, ['flow', end, index], faults);
      }
    }
    return;
  }
  const bound = new Set(namesBoundBy(detector));
  const check = (name: string, at: KeyPath): void => {
    if (!bound.has(name)) faults.add(at[0] === 'fix' ? at : [...owner, ...at], `\`${at[0]}\` ${unbound(name, bound)}`);
  };
  for (const name of namesIn(fix)) check(name, ['fix']);
  if (detector.type === 'regex') return;
  if (detector.type === 'pattern' && detector.focus !== undefined) check(detector.focus, ['focus']);
  if (/\$\$\$(?![A-Z_])/.test(fix ?? ''))
    faults.add(
      ['fix'],
      '`fix` uses a bare $$$, which captures nothing. Name it, as $$$ARGS, in the pattern and in the fix.',
    );
  for (const [index, filter] of detector.filters.entries()) {
    for (const { variable } of variableFilters(filter)) check(variable, ['filters', index]);
  }
  // ast-grep never sees the spreads of a forgiving pattern, so it would transform an empty text.
  const spread = detector.type === 'pattern' && /\$\$\$\w+/.exec(JSON.stringify(detector.transform ?? ''))?.[0];
  if (spread)
    faults.add(['transform'], `With \`pattern\`, \`transform\` cannot read ${spread}. Write \`rule: {pattern: …}\`.`);
}

/** A variable in `message` that nothing binds is shown as it is written. That is a doubt, as `$HOME` may be meant. */
export function checkMessage({ message, fix, detector }: Rule, faults: Faults): void {
  const ends = detector.type === 'flow' ? [...detector.from, ...detector.to] : [detector];
  const binders = ends.filter((end) => end.type === 'pattern' || end.type === 'rule' || end.type === 'regex');
  const further = binders.flatMap((end) => [
    ...end.when,
    ...('filters' in end ? end.filters.flatMap(variableFilters).flatMap(({ pattern = [] }) => pattern) : []),
  ]);
  const bound = new Set([...binders.flatMap(namesBoundBy), ...further.flatMap(boundNames)]);
  if (detector.type === 'flow') bound.add('SOURCE');
  for (const name of namesIn(message)) {
    if (bound.has(name) || (detector.type === 'regex' && detector.regex.includes(name))) continue;
    const cause =
      binders.length > 0
        ? unbound(name, bound)
        : `uses $${name}, but \`${detector.type}\` binds no variables. Remove it.`;
    faults.doubt('doubtful-message', `its \`message\` ${cause} As plain text it can stand in \`suggestion\`.`);
  }
  for (const [field, text = ''] of Object.entries({ message, fix })) {
    const [, name] = [...text.matchAll(/\$([a-z]\w*)/g)].find(([, word = '']) => bound.has(word.toUpperCase())) ?? [];
    if (name)
      faults.doubt(
        'doubtful-message',
        `its \`${field}\` has $${name}, which is plain text. Did you mean $${name.toUpperCase()}?`,
      );
  }
}

/** `$1` is a group of a regular expression, or a price. */
function namesIn(template = ''): Set<string> {
  return new Set(findSlots(template).flatMap(({ name }) => (/\D/.test(name) ? name : [])));
}

function unbound(name: string, bound: ReadonlySet<string>): string {
  const known =
    bound.size > 0 ? `The rule binds ${[...bound].map((each) => `$${each}`).join(', ')}.` : 'Name it in the pattern.';
  return `uses $${name}, which no pattern binds.${didYouMean(name, bound)} ${known}`;
}

function namesBoundBy(detector: PatternDetector | AstGrepDetector | RegexDetector): string[] {
  if (detector.type === 'regex') return [...detector.regex.matchAll(/\(\?P?<(\w+)>/g)].map(([, name = '']) => name);
  const patterns =
    detector.type === 'pattern'
      ? [
          ...detector.pattern,
          ...detector.inside,
          ...(detector.has ?? []),
          ...patternsIn([detector.constraints, detector.utils]),
        ]
      : patternsIn(detector);
  return [...patterns.flatMap(boundNames), ...Object.keys(detector.transform ?? {})];
}

/** Refuses the ends with which a flow could never find anything. */
function checkEnd({ pattern, filters, inside }: PatternDetector, end: string, at: KeyPath, faults: Faults): void {
  const refuse = (message: string): undefined => faults.add(at, message, 'PluginPatternError');
  for (const text of pattern.map((each) => each.trim())) {
    if (end === 'to' && /^[\w$]+\(\)$/.test(text) && !text.startsWith('$'))
      refuse(`No value can reach \`${text}\`, as it has no arguments. Write \`${text.slice(0, -1)}$$$)\`.`);
    if (end === 'unless' && /^\$[A-Z_]\w*$/.test(text) && filters.length + inside.length === 0)
      refuse(`\`unless: ${text}\` would clean every value. Name the call that cleans one, or add a filter.`);
  }
}
