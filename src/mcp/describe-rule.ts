import type { ListedRule } from '../operations/list-rules.ts';
import type { Answer } from './bounds.ts';

const SHORT_LIST = 15_000;

/** A rule as `forge rules --format json` lists it. */
export function describeRule({ rule: _rule, files, ...info }: ListedRule): Answer {
  return { ...info, files: files.length };
}

/** Adds what the rule looks for, and where. */
export function explainRule(listed: ListedRule): Answer {
  if (!listed.rule) return describeRule(listed);
  const { message, languages, include, exclude, detector, fix, examples } = listed.rule;
  return {
    ...describeRule(listed),
    ...withoutBlanks({ message, languages, include, exclude, fix }),
    detector: withoutBlanks(detector),
    ...withoutBlanks({ examples: examples.map(({ valid, code, fixed }) => ({ valid, code, fixed })) }),
  };
}

/** As much of each rule as lets all of them fit a short answer. */
export function summariseRules(listed: readonly ListedRule[]): Answer[] {
  const whole = listed.map(explainRule);
  const without = (...fields: string[]): Answer[] =>
    whole.map((rule) => Object.fromEntries(Object.entries(rule).filter(([field]) => !fields.includes(field))));
  const mechanics = ['examples', 'detector', 'include', 'exclude', 'languages', 'message', 'fix', 'url', 'cwe'];
  const forms = [whole, without('examples'), without(...mechanics), without(...mechanics, 'description')];
  return (
    forms.find((form) => JSON.stringify(form).length <= SHORT_LIST) ??
    without(...mechanics, 'description', 'suggestion')
  );
}

function withoutBlanks(fields: object): Answer {
  const isBlank = (value: unknown): boolean =>
    value === undefined || value === false || (Array.isArray(value) && value.length === 0);
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isBlank(value)));
}
