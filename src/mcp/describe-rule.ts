import type { ListedRule } from '../pipeline/list-rules.ts';
import type { Answer } from './bounds.ts';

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

function withoutBlanks(fields: object): Answer {
  const isBlank = (value: unknown): boolean =>
    value === undefined || value === false || (Array.isArray(value) && value.length === 0);
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isBlank(value)));
}
