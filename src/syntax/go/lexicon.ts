import { endOfLine, endOfMatch, endOfQuoted, type Lexicon } from '../brace-outline.ts';

/** After these keywords, a line end is no semicolon. */
const GOES_ON =
  /(?<=\b(?:case|chan|const|defer|else|for|func|go|goto|if|import|interface|map|package|range|select|struct|switch|type|var))/y;

export const LEXICON: Lexicon = {
  endOfProse(text, at) {
    const mark = text[at];
    if (mark === '`') return text.indexOf('`', at + 1) + 1 || -1;
    if (mark !== '/') return endOfQuoted(text, at);
    if (text[at + 1] === '/') return endOfLine(text, at);
    if (text[at + 1] !== '*') return at + 1;
    const end = text.indexOf('*/', at + 2);
    return end < 0 ? -1 : end + 2;
  },
  endsPart(text, at, last) {
    // A `;` may stand in the header of an `if`, and a statement of its own seldom follows one.
    if (text[at] !== '\n') return false;
    const mark = text[last] ?? '';
    const line = (): string => text.slice(text.lastIndexOf('\n', last) + 1, last);
    if (mark === ':') return /^\s*(?:case\b|default\b)/.test(line());
    if (mark === '+' || mark === '-') return text[last - 1] === mark;
    if (mark === '}' || mark === ')' || mark === ']' || mark === '"' || mark === '`' || mark === "'") return true;
    return /\w/.test(mark) && endOfMatch(GOES_ON, text, last + 1) < 0;
  },
  isBody: () => true,
  vital: /\bimport\b/g,
  structural: /(?:case|default)\b/y,
};
