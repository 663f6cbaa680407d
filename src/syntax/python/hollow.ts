import type { Edit, Span } from '../../model/span.ts';
import { lastAtOrBefore } from '../../support/collections.ts';

/** A logical line, or a `def` or `class` with its decorators and its body. */
interface Statement extends Span {
  indent: string;
  keyword: string | undefined;
}

const PIECE =
  /#.*|"""[^"\\]*(?:(?:\\[\s\S]|"(?!""))[^"\\]*)*"""|'''[^'\\]*(?:(?:\\[\s\S]|'(?!''))[^'\\]*)*'''|"(?:[^"\\\n]|\\[\s\S])*"|'(?:[^'\\\n]|\\[\s\S])*'|\\\r?\n|[()[\]{}"']|\n([ \t]*)(?=[^\s#])/g;
const OPENING = /@|(?:async +)?def\b|class\b/y;

/**
 * Top-level functions and classes without an anchor go, and so do the methods without one, unless the class has an
 * anchor outside its methods. One in a comment or a plain string does not count.
 */
export function hollow(text: string, anchors: readonly number[]): Edit[] | undefined {
  const found = logicalLines(text);
  if (!found) return undefined;
  const { lines, prose } = found;
  const real = anchors
    .filter((at) => at >= (prose[lastAtOrBefore(prose, at, ({ start }) => start)]?.end ?? 0))
    .sort((a, b) => a - b);
  if (real.length === 0) return [{ start: 0, end: text.length, text: '' }];
  const count = ({ start, end }: Span): number =>
    lastAtOrBefore(real, end - 1, Number) - lastAtOrBefore(real, start - 1, Number);
  const gone = ({ start, end, indent }: Statement): Edit => ({ start, end, text: `${indent}pass\n` });

  return definitionsAmong(lines, text.length).flatMap(({ definition, body }) => {
    if (count(definition) === 0) return gone(definition);
    if (definition.keyword !== 'class') return [];
    const methods = definitionsAmong(body, definition.end).map((method) => method.definition);
    const inMethods = methods.reduce((sum, method) => sum + count(method), 0);
    return inMethods < count(definition) ? [] : methods.filter((method) => count(method) === 0).map(gone);
  });
}

function logicalLines(text: string): { lines: Statement[]; prose: Span[] } | undefined {
  const lineAt = (start: number, indent: string): Statement => {
    OPENING.lastIndex = start + indent.length;
    return { start, end: start, indent, keyword: OPENING.exec(text)?.[0] };
  };
  const lines = /^[^\s#]/.test(text) ? [lineAt(0, '')] : [];
  const prose: Span[] = [];
  let depth = 0;
  for (const { 0: piece, 1: indent, index } of text.matchAll(PIECE)) {
    if (indent !== undefined) {
      if (depth === 0) lines.push(lineAt(index + 1, indent));
    } else if (piece[0] === '#' || (piece.length > 1 && !/[ft]/i.test(text.slice(Math.max(0, index - 2), index)))) {
      prose.push({ start: index + 1, end: index + piece.length - 1 });
    } else if (piece.length === 1) {
      if (piece === '"' || piece === "'") return undefined;
      depth += '([{'.includes(piece) ? 1 : -1;
    }
  }
  return depth === 0 ? { lines, prose } : undefined;
}

/** The definitions among lines, at the indentation of the first. */
function definitionsAmong(lines: readonly Statement[], end: number): { definition: Statement; body: Statement[] }[] {
  const found: { definition: Statement; body: Statement[] }[] = [];
  for (const line of lines) {
    const current = found.at(-1);
    if (current && line.indent.length > (lines[0]?.indent.length ?? 0)) current.body.push(line);
    else if (current?.definition.keyword === '@') current.definition.keyword = line.keyword;
    else {
      if (current) current.definition.end = line.start;
      found.push({ definition: { ...line, end }, body: [] });
    }
  }
  return found.filter(({ definition }) => definition.keyword !== undefined);
}
