import type { Edit } from '../../model/span.ts';
import type { Node } from '../node.ts';
import { blanked, closersOf } from '../tokens.ts';

/** Respells what is valid Python but unknown to the grammar. */
export function mend(tokens: readonly Node[]): Edit[] {
  const code = tokens.filter(({ isComment }) => !isComment);
  return [
    outdentedLines(tokens),
    typeDefaults(code),
    lazyImports(code),
    unpackingComprehensions(code),
    bareStars(code),
  ].flat();
}

/** Undefined for a token that has others before it in its line. */
function indentOf({ source, start }: Node): number | undefined {
  let at = start;
  while (source[at - 1] === ' ' || source[at - 1] === '\t') at--;
  return at === 0 || source[at - 1] === '\n' ? start - at : undefined;
}

/**
 * The grammar ends a block at any line that stands further left: also at one in brackets, and at a comment after a
 * decorator. Such a line is joined to the one before it.
 */
function outdentedLines(tokens: readonly Node[]): Edit[] {
  const edits: Edit[] = [];
  const closers = closersOf(tokens);
  /** The first token of the statement, the last token of code, and the index at which the open brackets close. */
  let [statement, previous, closesAt] = [tokens[0] as Node, tokens[0] as Node, -1];
  let isOutdented = false;
  for (const [at, token] of tokens.entries()) {
    const indent = tokens[at - 1]?.kind === 'line_continuation' ? undefined : indentOf(token);
    const isInBrackets = at <= closesAt;
    isOutdented ||= (isInBrackets || statement.kind === '@') && (indent ?? Infinity) < (indentOf(statement) ?? 0);
    if (token.isComment) continue;
    // A definition has to stay on a line of its own.
    const end = isInBrackets ? token.start : token.start - (indent ?? 0) - 1;
    if (isOutdented && end > previous.end) edits.push(blanked({ start: previous.end, end }));
    if (!isInBrackets && indent !== undefined) statement = token;
    [previous, isOutdented, closesAt] = [token, false, Math.max(closesAt, closers.get(at) ?? -1)];
  }
  return edits;
}

/** `lazy import a` is read as two statements, since a space in its place would indent it. */
function lazyImports(tokens: readonly Node[]): Edit[] {
  return tokens.flatMap(({ source, start, end, text }, at) => {
    const keyword = tokens[at + 1];
    const isLazy = text === 'lazy' && ['import', 'from'].includes(keyword?.text ?? '');
    const opensStatement = indentOf(tokens[at] as Node) !== undefined || /^[:;]$/.test(tokens[at - 1]?.kind ?? '');
    return isLazy && opensStatement && source[end] === ' ' ? { start, end: end + 1, text: 'pass;' } : [];
  });
}

/** `[*a for a in b]` and `{**a for a in b}` are read without their stars. */
function unpackingComprehensions(tokens: readonly Node[]): Edit[] {
  const closers = closersOf(tokens);
  return [...closers].flatMap(([open, close]) => {
    const star = tokens[open + 1];
    if (star?.kind !== '*' && star?.kind !== '**') return [];
    return outermostIn(tokens, closers, open, close).some(({ text }) => text === 'for') ? blanked(star) : [];
  });
}

/** Outside brackets, the grammar takes a star only before a name: `a = *[1], 2` is read without it. */
function bareStars(tokens: readonly Node[]): Edit[] {
  const closers = closersOf(tokens);
  return outermostIn(tokens, closers, -1, tokens.length).flatMap((token, at, outer) => {
    const opensItem = /^(?:[,=]|return|yield|in)$/.test(outer[at - 1]?.text ?? '');
    return token.kind === '*' && opensItem && /^[([{]$|^string/.test(outer[at + 1]?.kind ?? '') ? blanked(token) : [];
  });
}

function outermostIn(tokens: readonly Node[], closers: Map<number, number>, open: number, close: number): Node[] {
  const found: Node[] = [];
  for (let at = open + 1; at < close; at = (closers.get(at) ?? at) + 1) found.push(tokens[at] as Node);
  return found;
}

/** In `class A[T = int]`, the default is read as one more parameter. */
function typeDefaults(tokens: readonly Node[]): Edit[] {
  const closers = closersOf(tokens);
  return [...closers].flatMap(([open, close]) => {
    if (tokens[open]?.kind !== '[' || !['class', 'def', 'type'].includes(tokens[open - 2]?.text ?? '')) return [];
    const signs = outermostIn(tokens, closers, open, close).filter(({ kind }) => kind === '=');
    return signs.map(({ start, end }) => ({ start, end, text: ',' }));
  });
}
