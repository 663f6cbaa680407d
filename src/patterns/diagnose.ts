import { oneLine, shorten } from '../support/text.ts';
import type { Shape } from '../syntax/syntax.ts';
import { unbalancedBracket } from './brackets.ts';
import type { Reading } from './shape.ts';

const LOWER_CASE_HOLE = /(?<![\w$.])(\$\$\$|\$)([A-Z0-9_]*[a-z]\w*)/;
const HOLE_IN_NAME = /\w\$[A-Z]|^\$[A-Z][A-Z0-9_]*\$/;
const DOTS = /(?<=(?:^|[(,[{])\s*)\.\.\.(?=\s*(?:[),\]}]|$))/m;
const USE_SPREAD = 'Write $$$ for any number of arguments, items or statements.';
const USE_FILTER = 'Use a whole metavariable, and a `filters` entry with `regex` for its text.';

/** Says where a pattern stops being code, and what to do about it. */
export function explainFailure(written: string, parserErrorAt: number): PatternFailure {
  const bracketAt = unbalancedBracket(written);
  const lowerCase = LOWER_CASE_HOLE.exec(written);
  const glued = HOLE_IN_NAME.exec(written);
  const dots = DOTS.exec(written);
  const at =
    bracketAt ?? dots?.index ?? lowerCase?.index ?? glued?.index ?? Math.min(parserErrorAt, written.length - 1);
  const before = written.slice(0, at).split('\n');
  const line = written.includes('\n') ? `line ${before.length}, ` : '';
  const place = `${line}column ${(before.at(-1)?.length ?? 0) + 1} of the pattern`;
  const failure = (): string => {
    if (bracketAt !== undefined) {
      const isOpener = '([{'.includes(written[at] ?? '');
      return `"${written[at]}" at ${place} ${isOpener ? 'is never closed' : 'closes nothing'}. Balance the brackets; $$$ stands for anything between them.`;
    }
    if (dots) return `"..." at ${place} is no hole. ${USE_SPREAD}`;
    if (lowerCase) return `${lowerCase[0]} at ${place} is not a metavariable. ${upperCaseAdvice(lowerCase)}`;
    if (glued) return `a metavariable at ${place} is part of a name. ${USE_FILTER}`;
    const near = shorten(oneLine(written.slice(at)), 24);
    return `it stops being code at ${place}, near "${near}". Write a whole expression, statement, member or clause, and try it with \`forge search\`.`;
  };
  return { failure: failure(), lineOffset: before.length - 1 };
}

/** Finds what is valid code, yet looks like a metavariable that is none. */
export function doubtsAbout(written: string, { shape, literal }: Reading): string[] {
  const inStrings = literal.map(({ start, end, marks }) => {
    const advice =
      marks === '$$$'
        ? USE_FILTER
        : 'In a string, write $$$ for any text, or use `rule: {pattern: …}` if it is meant as it stands.';
    return `${written.slice(start, end)} is plain text here, as it is only a part of a string or a name. ${advice}`;
  });
  const inNames = namesIn(shape).flatMap((name) => {
    const lowerCase = LOWER_CASE_HOLE.exec(name);
    // After a dot it is plainly a member, as in `prisma.$connect()`.
    if (lowerCase && !written.includes(`.${name}`))
      return [`${name} matches only that very name. ${upperCaseAdvice(lowerCase)}`];
    return HOLE_IN_NAME.test(name) ? [`${name} matches only that very name. ${USE_FILTER}`] : [];
  });
  const dots = DOTS.test(written) ? [`"..." matches only those three dots. ${USE_SPREAD}`] : [];
  return [...new Set([...inStrings, ...inNames, ...dots])];
}

function upperCaseAdvice([, marks, name = '']: RegExpExecArray): string {
  return `Metavariables are upper case: write ${marks}${name.toUpperCase()}.`;
}

export function namesIn(shape: Shape): string[] {
  if (shape.type === 'branch') return shape.children.flatMap(namesIn);
  return shape.type === 'token' && /identifier|metavariable/.test(shape.kind ?? '') ? [shape.text] : [];
}

export interface PatternFailure {
  /** The cause and a remedy. */
  failure: string;
  /** The number of lines of the pattern before the cause. */
  lineOffset: number;
}
