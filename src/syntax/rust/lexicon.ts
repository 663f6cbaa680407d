import { endOfLine, endOfMatch, endOfQuoted, type Lexicon } from '../brace-outline.ts';

const CHARACTER = /'(?:[^\\']|\\(?:u\{\w*\}|x..|.))'/uy;
const IN_COMMENT = /\/\*|\*\//g;
/** After a `}`, these cannot go on with the same expression. */
const STARTS_PART =
  /[ \t\r]*\n\s*(?:#|\/\/[/!]|(?:\/\/.*\s*)*(?:#|(?:let|fn|pub|impl|mod|use|struct|enum|trait|const|static|type|async fn|unsafe (?:fn|impl)|macro_rules|while|loop)\b))/y;
/** The braces of a macro or of a `use`. */
const BEFORE_TOKENS = /(?<=(?:\w!\s*(?:\w+\s*)?|(?:::|\buse)\s*))/y;

export const LEXICON: Lexicon = {
  endOfProse(text, at) {
    const mark = text[at];
    // Any other `'` starts a lifetime.
    if (mark === "'") return Math.max(at + 1, endOfMatch(CHARACTER, text, at));
    if (mark === '"') {
      const hashes = /[r#]/.test(text[at - 1] ?? '')
        ? /\b[bc]?r(#*)$/.exec(text.slice(Math.max(0, at - 260), at))?.[1]
        : undefined;
      if (hashes === undefined) return endOfQuoted(text, at);
      const end = text.indexOf(`"${hashes}`, at + 1);
      return end < 0 ? -1 : end + 1 + hashes.length;
    }
    if (mark !== '/') return -1;
    if (text[at + 1] !== '*') return text[at + 1] === '/' ? endOfLine(text, at) : at + 1;
    IN_COMMENT.lastIndex = at + 2;
    for (let depth = 1; depth > 0; ) {
      const found = IN_COMMENT.exec(text)?.[0];
      if (found === undefined) return -1;
      depth += found === '/*' ? 1 : -1;
    }
    return IN_COMMENT.lastIndex;
  },
  endsPart: (text, at) => text[at] === ';' || (text[at] === '}' && endOfMatch(STARTS_PART, text, at + 1) >= 0),
  isBody: (text, open) => endOfMatch(BEFORE_TOKENS, text, open) < 0,
  group: /(?:#\[[^\]]*\]\s*)*(?:pub(?:\([^()]*\))?\s+)?(?:unsafe\s+)?(?:impl|trait|mod)\b/y,
  continuing: /[^\w#]/y,
  vital: /\*(?=\s*[;,}])(?<=::\s*\*|[{,]\s*\*)/g,
};
