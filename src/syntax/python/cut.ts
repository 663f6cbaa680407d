import type { Span } from '../../model/span.ts';
import { lastAtOrBefore } from '../../support/collections.ts';
import type { Cut } from '../language.ts';
import { type LogicalLines, logicalLines } from './lines.ts';

type Line = LogicalLines['lines'][number];

/** A `def` or a `class`, with its decorators and its body. */
interface Definition extends Span {
  keyword: string;
  name: string;
  body: Line[];
}

const OPENING = /(@)|(?:async\s+)?(def|class)\s+([\p{ID_Continue}]+)/uy;

/**
 * Functions and classes at the top go unless they hold an anchor, and so do methods, unless their class has an anchor
 * outside its methods. One in a comment or a plain string does not count. What can assign to a global always stays.
 */
export function cut(text: string, anchors: readonly number[]): Cut | undefined {
  const found = logicalLines(text);
  if (!found) return undefined;
  const { lines, prose } = found;
  const isCode = (at: number): boolean => at >= (prose[lastAtOrBefore(prose, at, ({ start }) => start)]?.end ?? 0);
  const real = anchors.filter(isCode);
  if (real.length === 0) return { gaps: [{ start: 0, end: text.length }], names: new Set() };
  for (const { start, indent } of lines) if (text.startsWith('global ', start + indent)) real.push(start);
  real.sort((a, b) => a - b);
  const count = ({ start, end }: Span): number =>
    lastAtOrBefore(real, end - 1, Number) - lastAtOrBefore(real, start - 1, Number);
  const names = new Set<string>();
  const gaps = definitionsAmong(lines, text, text.length).flatMap((definition) => {
    if (count(definition) === 0) {
      names.add(definition.name);
      return [definition];
    }
    const methods = definition.keyword === 'class' ? definitionsAmong(definition.body, text, definition.end) : [];
    const inMethods = methods.reduce((sum, method) => sum + count(method), 0);
    return inMethods < count(definition) ? [] : methods.filter((method) => count(method) === 0);
  });
  return { gaps: gaps.map(({ start, end }) => ({ start, end })), names };
}

/** The definitions among lines, at the indentation of the first. */
function definitionsAmong(lines: readonly Line[], text: string, end: number): Definition[] {
  const found: Definition[] = [];
  for (const line of lines) {
    const current = found.at(-1);
    if (current && line.indent > (lines[0]?.indent ?? 0)) {
      current.body.push(line);
      continue;
    }
    OPENING.lastIndex = line.start + line.indent;
    const [, at, keyword = at ?? '', name = ''] = OPENING.exec(text) ?? [];
    if (current?.keyword === '@') Object.assign(current, { keyword, name });
    else {
      if (current) current.end = line.start;
      found.push({ start: line.start, end, keyword, name, body: [] });
    }
  }
  return found.filter(({ name }) => name !== '');
}
