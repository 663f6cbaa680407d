import type { Span } from '../model/span.ts';

/** A word, a mark or a variable of a pattern or a template, with the white space before it. */
export interface Token {
  gap: string;
  text: string;
  /** Set for a variable. */
  name?: string;
  isSpread?: boolean;
  /** It stands in place of some tokens, as the file spells them. */
  isFromFile?: boolean;
}

export function tokenize(code: string, variables: readonly (Span & { name: string })[]): Token[] {
  const starts = new Map(variables.map((variable) => [variable.start, variable]));
  const tokens: Token[] = [];
  const next = /(\s*)(\w+|[=!]==?|[<>]=|&&|\|\||\?\?|\S)/y;
  for (let found = next.exec(code); found; found = next.exec(code)) {
    const [, gap = '', text = ''] = found;
    const variable = starts.get(found.index + gap.length);
    const written = variable ? code.slice(variable.start, variable.end) : text;
    tokens.push({ gap, text: written, name: variable?.name, isSpread: written.startsWith('$$$') });
    if (variable) next.lastIndex = variable.end;
  }
  return tokens;
}
