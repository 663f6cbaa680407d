const TYPE_PARAMETERS = /\b(?:interface|class|type) +[\w$]+ *<[^{;]{0,1000}/g;
const VARIANCE = /(?<=[<,]\s{0,40})(?:in out|in|out)(?= +(?!extends\b)[A-Za-z_$])/g;
const TEMPLATE_TYPE = /\btype +[\w$]+(?:<[^\n]{0,200}>)? =\s{1,40}`(?:[^`\\\n]|\\.){0,500}`/g;
const SIGNATURE = /\n[ \t]+<(?:const |\s*)[A-Z]/g;
const ENDS_A_TYPE =
  /(?:[\])}"']|(?<!=)>|\w(?<!\b(?:extends|as|satisfies|default|return|new|await|yield|else|case|of|in)))$/;

/**
 * Respells valid TypeScript that the grammar rejects, keeping every offset. After such an error the parser can lose
 * its way for the rest of the file.
 */
export function mend(text: string, grammar: string): string {
  const blank = (word: string): string => ' '.repeat(word.length);
  let mended = text.replaceAll('export type *', 'export      *');
  if (/[<,]\s{0,40}(?:in|out) /.test(text))
    mended = mended.replace(TYPE_PARAMETERS, (header) => header.replace(VARIANCE, blank));
  if (text.includes('\\`')) mended = mended.replace(TEMPLATE_TYPE, (type) => type.replace(/\\./g, '__'));
  if (grammar === 'Tsx') return mended;
  // A generic call signature on a new line is taken for type arguments of the line before, unless a semicolon parts them.
  return mended.replace(SIGNATURE, (start, offset: number) => {
    const isSignature =
      ENDS_A_TYPE.test(codeBefore(mended, offset)) && /^[^;`]*?>\(/.test(mended.slice(offset, offset + 1000));
    return isSignature ? `\n;${start.slice(2)}` : start;
  });
}

/** The end of the code before an offset, passing over comments; empty when that is unclear. */
function codeBefore(text: string, offset: number): string {
  let before = text.slice(Math.max(0, offset - 10_000), offset).trimEnd();
  for (;;) {
    const line = before.slice(before.lastIndexOf('\n') + 1);
    const lineComment = /^[^"'`]*?(?=\/\/)/.exec(line)?.[0];
    if (before.endsWith('*/')) before = before.slice(0, Math.max(0, before.lastIndexOf('/**'))).trimEnd();
    else if (lineComment !== undefined) before = before.slice(0, lineComment.length - line.length).trimEnd();
    else return line.includes('//') || /^\s*\*/.test(line) ? '' : line.slice(-12);
  }
}

/** The JavaScript grammar takes no keyword for the name of a JSX attribute. One inside quotes is left alone. */
export function mendAttributes(text: string): string {
  return text.replace(/ (class|for)=(?=["'{$])/g, (whole, name: string, offset: number) => {
    const line =
      text
        .slice(Math.max(0, offset - 500), offset)
        .split('\n')
        .at(-1) ?? '';
    const isQuoted = /["'`]/.test(line.replace(/"[^"]*"|'[^']*'|`[^`]*`/g, ''));
    return isQuoted ? whole : ` ${mendedAttribute(name)}=`;
  });
}

export function mendedAttribute(name: string): string {
  return name.toUpperCase();
}
