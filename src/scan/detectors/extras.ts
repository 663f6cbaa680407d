import type { NapiConfig } from '@ast-grep/napi';
import { messageOf } from '../../model/errors.ts';
import type { Mapping } from '../../model/rule.ts';
import type { PatternFailure } from '../../patterns/compile.ts';
import type { Extras, Match } from '../../patterns/match.ts';
import { oneLine } from '../../support/text.ts';
import { parse } from '../../syntax/ast-grep.ts';

/** A plugin's `constraints`, `utils` and `transform`. Only ast-grep can judge them: see `rejectionOf`. */
export function extrasOf({ constraints, utils, transform }: Partial<Record<keyof Extras, Mapping>>): Extras {
  return { ...(constraints && { constraints }), ...(utils && { utils }), ...(transform && { transform }) } as Extras;
}

/** Why ast-grep does not accept a configuration, if it does not. */
export function rejectionOf(config: NapiConfig, grammar: string): PatternFailure | undefined {
  const empty = parse(grammar, '');
  try {
    empty.find(config);
    return undefined;
  } catch (error) {
    const causes = messageOf(error).split('|->').map(oneLine);
    const cause = causes.slice(-2).join(' ').replace(/\.?$/, '.');
    return {
      failure: `${cause} \`forge parse FILE --ast\` shows the node kinds and fields of real code.`,
      lineOffset: 0,
    };
  }
}

export function addTransformed(match: Match, { transform }: Extras): Match {
  for (const name of Object.keys(transform ?? {})) {
    match.captures.set(name, { start: match.start, end: match.start, text: match.node.getTransformed(name) ?? '' });
  }
  return match;
}
