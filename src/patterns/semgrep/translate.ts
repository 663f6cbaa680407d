/** A Semgrep pattern in Forge's spelling, at the same offsets. */
export interface Translation {
  text: string;
  /** The types that `($X: T)` gives. */
  types: Record<string, string>;
}

const STRING = String.raw`"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:[^"\\\n]|\\[\s\S])*"|\x60(?:[^\x60\\]|\\[\s\S])*\x60`;
const pieceOf = (comment: string, quote: string): RegExp =>
  new RegExp(
    String.raw`(${comment})|(\w{0,2}(?:${STRING}|${quote}))|<\.\.\.(?!\w*>)|\$\.\.\.[A-Z_][A-Z0-9_]*|\.\.\.>?`,
    'g',
  );
const SINGLE_QUOTED = String.raw`'(?:[^'\\\n]|\\[\s\S])*'`;
const SLASHED = String.raw`(?<![:\\\w])\/\/.*|\/\*[\s\S]*?\*\/`;
const PIECES: Readonly<Record<string, RegExp>> = {
  python: pieceOf('#.*', SINGLE_QUOTED),
  rust: pieceOf(SLASHED, String.raw`'\\?.'`),
  other: pieceOf(SLASHED, SINGLE_QUOTED),
};
const TYPED =
  /(?<=([\s\S]{0,40}))\$([A-Z_][A-Z0-9_]*)(\s*:(?![:=])\s*((?:[^(),\n]|\([^()]*\))+?)\s*)(?=\)(\s*(?:=>|->|[:{])?)|,)/g;

export function translate(written: string, language: string): Translation {
  let openDeep = 0;
  const text = written.replace(
    PIECES[language] ?? (PIECES.other as RegExp),
    (piece, comment?: string, string?: string, at = 0) => {
      if (comment) return piece.replace(/[^\n]/g, ' ');
      if (string) return inString(piece, language);
      if (piece[0] === '$') return `$$$${piece.slice(4)} `;
      if (piece[0] === '<') openDeep++;
      if (piece[0] === '<' || (piece === '...>' && openDeep > 0 && openDeep--)) return piece;
      return isOperator(written.slice(0, at), written.slice(at + 3), language) ? piece : `$$$${piece.slice(3)}`;
    },
  );
  // Other cases may stand beside a pattern's anyway, so Go's `case ...` adds nothing.
  return withoutTypes(
    text.replace(/\bcase +\$\$\$ *$/gm, (found) => ' '.repeat(found.length)),
    language,
  );
}

/** Takes the types out of each `($X: T)`. */
export function withoutTypes(text: string, language: string): Translation {
  const types: Translation['types'] = {};
  const untyped = text.replace(
    TYPED,
    (whole, before: string, name: string, annotation: string, type: string, after?: string) => {
      if (!isTypedVariable(before, after, language)) return whole;
      types[name] = type;
      return `$${name}${' '.repeat(annotation.length)}`;
    },
  );
  return { text: untyped, types };
}

/** The language's own three dots: `...rest` and, in Go, `items...`. */
function isOperator(before: string, after: string, language: string): boolean {
  if (language === 'go') return /^[\w$*[]/.test(after) || (/[\w)\]}]$/.test(before) && /^\s*,?\s*\)/.test(after));
  return /script$/.test(language) && /^[\w$[({]/.test(after) && !/\bfunction\s*$/.test(before);
}

/** Three dots are a hole as all of a string, and anywhere in a template. */
function inString(string: string, language: string): string {
  const isTemplate = language === 'python' ? /^r?f/i.test(string) : language !== 'go' && /^\w*`/.test(string);
  if (!isTemplate && !/^\w*(["'`]+)(?:\.\.\.|\$\.\.\.[A-Z_][A-Z0-9_]*)\1$/.test(string)) return string;
  return string.replace(
    /<\.\.\.(?= )|(?<= )\.\.\.>|(\$\.\.\.[A-Z_][A-Z0-9_]*)|(\.\.\.)|\$[A-Z_][A-Z0-9_]*(?=\$\{|`$)/g,
    (piece, named, bare) => (named ? `$$$${piece.slice(4)}` : bare ? '$$$' : piece),
  );
}

/** Tells `($X: T)` from a parameter with a type. In Python and Go it may also be an argument. */
function isTypedVariable(before: string, after: string | undefined, language: string): boolean {
  const isAlone = /\(\s*$/.test(before) && after !== undefined;
  if (language === 'python') return /[(,]\s*$/.test(before) && !/\b(?:def|lambda)\b[^\n]*$|\{[^}]*$/.test(before);
  const isParameters = /(?:[\w>]|\b(?:function|catch)\b[^()]*)\(\s*$/.test(before) || /=>|->/.test(after ?? '');
  return isAlone && (!isParameters || (language === 'go' && !/\bfunc\b/.test(before)));
}
