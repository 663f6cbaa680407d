import type { Outline, Part } from '../outline.ts';
import { type LogicalLines, logicalLines } from './lines.ts';

type Line = LogicalLines['lines'][number];

const GOES_ON = /(?:elif|else|except|finally)\b/y;
const STAR_IMPORT = /from\s[^\n#;]*\*/y;

/** A statement goes with its decorators and its further clauses. Undefined if Python's tokenizer would reject the text. */
export function outline(text: string): Outline | undefined {
  const found = logicalLines(text);
  if (!found) return undefined;
  const { lines, prose } = found;
  const startsWith = (expression: RegExp, { start, indent }: Line): boolean => {
    expression.lastIndex = start + indent;
    return expression.test(text);
  };
  const startOf = (index: number): number => lines[index]?.start ?? text.length;

  const bodiesIn = (from: number, to: number): Part[][] => {
    const own = (lines[from] as Line).indent;
    const bodies: Part[][] = [];
    for (let at = from + 1; at < to; at++) {
      const first = at;
      while (at < to && (lines[at] as Line).indent > own) at++;
      if (at > first) bodies.push(partsIn(first, at));
    }
    return bodies;
  };
  const partsIn = (from: number, to: number): Part[] => {
    const own = lines[from]?.indent ?? 0;
    const parts: Part[] = [];
    for (let next = from; next < to; ) {
      const first = next;
      let head = lines[next++] as Line;
      for (; next < to; next++) {
        const line = lines[next] as Line;
        if (line.indent > own) continue;
        if (text[head.start + head.indent] !== '@' && !startsWith(GOES_ON, line)) break;
        head = line;
      }
      const end = next;
      const line = lines[first] as Line;
      // A line that is out of step has to reach the parser.
      const isStructural = line.indent !== own;
      parts.push({
        start: line.start,
        end: startOf(end),
        isStructural,
        isVital: startsWith(STAR_IMPORT, line),
        bodies: () => bodiesIn(first, end),
      });
    }
    return parts;
  };
  return { parts: partsIn(0, lines.length), prose, needsBodies: true };
}
